"""Carry out a layout's measurements on graphs, to find the state that is left. No back end uses this.

The state is always a graph state with a Z on some photons. Measuring a photon in Z deletes it, and on outcome 1 puts a
Z on its neighbours. A fusion measures XZ and ZX on two photons that are not neighbours. It deletes both, and
multiplies the state by (-1)^((A + xz)(B + zx)), where A and B are the parities of their neighbourhoods and xz and zx
the outcomes. The term AB toggles the edges between the neighbourhoods, and the linear terms are Zs.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from compile_mbqc.results.records import LayoutRecord
from hamlets.base.errors import VerificationError

Photon = tuple[int, int]  # a resource state, and the photon's number in it


class FinalState(NamedTuple):
    edges: list[tuple[int, int]]  # between vertices
    needs_z: set[int]  # the vertices that the outcomes leave with a Z


def fused_photons(layout: LayoutRecord) -> list[tuple[Photon, Photon]]:
    """The pairs of `fusions`, and then those of `remote`."""
    fusions = layout.fusions.tolist() + layout.remote.tolist()
    return [((s, p), (t, q)) for s, p, t, q, *_ in fusions]


def replay(
    layout: LayoutRecord,
    fusion_outcomes: Sequence[tuple[int, int]] | None = None,
    z_outcomes: Mapping[Photon, int] | None = None,
) -> FinalState:
    """What is left after all fusions and Z measurements. Without outcomes, all are taken as 0."""
    pairs = fused_photons(layout)
    vertex_of = {(state, photon): v for v, (state, photon) in enumerate(layout.vertices.tolist())}
    kept = set(vertex_of).union(*pairs)
    graph_state = _cut_down_states(layout, kept, z_outcomes)
    for (a, b), (xz, zx) in zip(pairs, fusion_outcomes or [(0, 0)] * len(pairs), strict=True):
        graph_state.fuse(a, b, xz, zx)
    edges = [(vertex_of[a], vertex_of[b]) for a, near in graph_state.near.items() for b in near if a < b]
    return FinalState(edges, {vertex_of[a] for a in graph_state.has_z if a in vertex_of})


class _GraphState:
    def __init__(self) -> None:
        self.near: dict[Photon, set[Photon]] = defaultdict(set)
        self.has_z: set[Photon] = set()

    def fuse(self, a: Photon, b: Photon, xz: int, zx: int) -> None:
        near = self.near
        if b in near[a]:
            raise VerificationError(f"photons {a} and {b} are neighbours when they are fused")
        near_a = near.pop(a)
        near_b = near.pop(b, set())
        for photon in near_a:
            near[photon] ^= near_b
            near[photon].remove(a)
        for photon in near_b:
            near[photon] ^= near_a
            near[photon].remove(b)
        self.has_z ^= near_a & near_b  # an edge from a photon to itself is a Z
        # A Z that is already on a photon flips the outcome of the product that has X there.
        if xz ^ (a in self.has_z):
            self.has_z ^= near_b
        if zx ^ (b in self.has_z):
            self.has_z ^= near_a


def _cut_down_states(layout: LayoutRecord, kept: set[Photon], z_outcomes: Mapping[Photon, int] | None) -> _GraphState:
    """All the resource states, once the photons that are not kept have been measured in Z."""
    graph_state = _GraphState()
    arcs = [arc for p, q in layout.resource_state.edges for arc in ((p, q), (q, p))]
    for state in range(len(layout.states)):
        for p, q in arcs:
            photon = (state, p)
            if photon not in kept:
                continue
            neighbour = (state, q)
            if neighbour in kept:
                graph_state.near[photon].add(neighbour)
            elif z_outcomes is not None and z_outcomes[neighbour]:
                graph_state.has_z ^= {photon}
    return graph_state
