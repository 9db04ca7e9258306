"""Carry out a layout's or a lattice's Pauli measurements on graphs, to find the state that is left.

The state is always a graph state with a Z on some photons. Measuring a photon in Z deletes it, and on outcome 1 puts a
Z on its neighbours. A fusion measures XZ and ZX on two photons that are not neighbours. It deletes both, and
multiplies the state by (-1)^((A + xz)(B + zx)), where A and B are the parities of their neighbourhoods and xz and zx
the outcomes. The term AB toggles the edges between the neighbourhoods, and the linear terms are Zs.

Many shots can be replayed at once: bit i of an outcome, or of a Z, belongs to shot i. No back end uses this module.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from compile_mbqc.results.records import LatticeRecord, LayoutRecord
from hamlets.base.errors import VerificationError


class Shots(NamedTuple):
    """The outcomes of some shots, with one bit for each shot."""

    outcomes: Sequence[int] | Mapping[int, int]  # by the photon's number
    all: int = 1  # has the bit of every shot set


class FinalState(NamedTuple):
    edges: list[tuple[int, int]]  # between vertices
    has_z: list[int]  # for each vertex, the shots that leave it with a Z


def replay(layout: LayoutRecord, shots: Shots | None = None) -> FinalState:
    """What is left after all fusions and Z measurements. Without shots, all outcomes are taken as 0."""
    shots = shots or Shots(defaultdict(int))
    pairs = layout.fused_photons.tolist()
    vertex_photons = layout.vertex_photons.tolist()
    graph_state = _cut_down_states(layout, set(vertex_photons).union(*pairs), shots)
    for a, b in pairs:
        if b in graph_state.near[a]:
            first, second = (divmod(photon, layout.resource_state.photons) for photon in (a, b))
            raise VerificationError(f"photons {first} and {second} are neighbours when they are fused")
        graph_state.fuse(a, b, shots.outcomes[a], shots.outcomes[b])
    return graph_state.on(vertex_photons)


def measure_mayors(
    lattice: LatticeRecord, edges: Iterable[tuple[int, int]], has_z: Sequence[int] = (), all_shots: int = 1
) -> FinalState:
    """What is left of a graph state on the lattice's vertices once its mayors are measured in X, with outcome 0.

    For two neighbours, that is the same as removing their edge and fusing them. An outcome 1 is the same as a Z.
    """
    graph_state = _GraphState(all_shots)
    graph_state.has_z.update(enumerate(has_z))
    for u, v in edges:
        graph_state.near[u].add(v)
        graph_state.near[v].add(u)
    for a, b in lattice.mayors.tolist():
        if b not in graph_state.near[a]:
            raise VerificationError(f"mayors {a} and {b} are not neighbours when they are measured")
        graph_state.near[a].remove(b)
        graph_state.near[b].remove(a)
        graph_state.fuse(a, b, 0, 0)
    return graph_state.on(range(len(lattice.graph)))


class _GraphState:
    def __init__(self, all_shots: int) -> None:
        self.near: dict[int, set[int]] = defaultdict(set)
        self.has_z: dict[int, int] = defaultdict(int)
        self.all_shots = all_shots

    def fuse(self, a: int, b: int, xz: int, zx: int) -> None:
        near, has_z = self.near, self.has_z
        near_a = near.pop(a, set())
        near_b = near.pop(b, set())
        # A Z that is already on a photon flips the outcome of the product that has X there.
        xz ^= has_z.pop(a, 0)
        zx ^= has_z.pop(b, 0)
        for photon in near_a:
            near[photon] ^= near_b
            near[photon].remove(a)
            has_z[photon] ^= zx
        for photon in near_b:
            near[photon] ^= near_a
            near[photon].remove(b)
            has_z[photon] ^= xz
        for photon in near_a & near_b:  # an edge from a photon to itself is a Z
            has_z[photon] ^= self.all_shots

    def on(self, vertex_photons: Sequence[int]) -> FinalState:
        """The state, once only the vertices' photons are left."""
        vertex_of = {photon: v for v, photon in enumerate(vertex_photons)}
        edges = [(vertex_of[a], vertex_of[b]) for a, near in self.near.items() for b in near if a < b]
        return FinalState(edges, [self.has_z[photon] for photon in vertex_photons])


def _cut_down_states(layout: LayoutRecord, kept: set[int], shots: Shots) -> _GraphState:
    """All the resource states, once the photons that are not kept have been measured in Z."""
    graph_state = _GraphState(shots.all)
    size = layout.resource_state.photons
    arcs = [arc for p, q in layout.resource_state.edges for arc in ((p, q), (q, p))]
    for first in range(0, len(layout.states) * size, size):
        for p, q in arcs:
            photon, neighbour = first + p, first + q
            if photon not in kept:
                continue
            if neighbour in kept:
                graph_state.near[photon].add(neighbour)
            else:
                graph_state.has_z[photon] ^= shots.outcomes[neighbour]
    return graph_state
