"""From trees of resource states to the photons that are fused.

Cut down to a star, a state has a centre and some leaves. Fusing a leaf to another state's centre makes the two one
vertex, and fusing two leaves makes an edge. So a vertex is a tree of states, each joined to its parent by its
centre, and the root's centre is the vertex's own photon. A vertex of degree one is just a leaf of its neighbour.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from compile_mbqc.hardware.machine import Hardware
from compile_mbqc.mapping.job import Job, Qubits
from compile_mbqc.results.compiled import Layout, rows

Stub = tuple[str, int]  # a leaf kept for ("pendant", qubit) or for ("remote", the copy that it is fused with)


class Piece(NamedTuple):
    """One QPU's qubits, in the order to build them, without those that are only a leaf."""

    near: dict[int, list[int]]
    stubs: dict[int, list[tuple[int, Stub]]]  # for a qubit, each stub with the step that needs it
    birth: list[int]


@dataclass
class Cells:
    """A mapper's result. A cell is a resource state, or one of the two routes through a state that has two."""

    layer: list[int] = field(default_factory=list)
    site: list[int] = field(default_factory=list)
    qubit: list[int] = field(default_factory=list)
    links: list[tuple[int, int]] = field(default_factory=list)
    stubs: list[tuple[int, Stub]] = field(default_factory=list)
    held: dict[int, int] = field(default_factory=dict)

    def add(self, layer: int, site: int, qubit: int) -> int:
        self.layer.append(layer)
        self.site.append(site)
        self.qubit.append(qubit)
        return len(self.qubit) - 1


def pieces_of(qubits: Qubits, qpus: int) -> list[Piece]:
    stubs: dict[int, list[tuple[int, Stub]]] = defaultdict(list)
    for source, copy in qubits.remote:
        stubs[source].append((qubits.birth[copy], ("remote", copy)))
    pendants = set()
    for qubit, near in enumerate(qubits.near):
        if len(near) == 1 and qubit not in stubs:
            pendants.add(qubit)
            stubs[near[0]].append((qubits.birth[qubit], ("pendant", qubit)))
    pieces = [Piece({}, {}, qubits.birth) for _ in range(qpus)]
    for qubit in qubits.order:
        if qubit not in pendants:
            pieces[qubits.qpu[qubit]].near[qubit] = [u for u in qubits.near[qubit] if u not in pendants]
            pieces[qubits.qpu[qubit]].stubs[qubit] = sorted(stubs.get(qubit, []))
    return pieces


def layout_of(job: Job, qubits: Qubits, mapped: list[Cells], hardware: Hardware) -> Layout:
    """Each QPU's layers count from 0, and remote links have no connection layer yet."""
    cells = _joined(mapped)
    places: dict[tuple[int, ...], int] = {}
    keys = [
        (qubits.qpu[t], layer, *divmod(site, hardware.grid.width)[::-1])
        for layer, site, t in zip(cells.layer, cells.site, cells.qubit, strict=True)
    ]
    state = [places.setdefault(key, len(places)) for key in keys]
    sharers, lane = Counter(state), Counter[int]()
    photons: list[tuple[int, ...]] = []
    for s in state:
        photons.append(hardware.state.star_photons if sharers[s] == 1 else hardware.state.lane_photons[lane[s]])
        lane[s] += 1
    leaves: list[Iterator[int]] = [iter(star[1:]) for star in photons]
    degree = Counter(cell for link in cells.links for cell in link) + Counter(cell for cell, _ in cells.stubs)
    roots = _roots(job, cells, [cell for cell, star in enumerate(photons) if degree[cell] < len(star)])
    parent = _parents(cells, roots)

    def end(cell: int, other: int = -1) -> tuple[int, int]:
        return state[cell], photons[cell][0] if parent[cell] == other else next(leaves[cell])

    own = {qubit: end(cell) for qubit, cell in roots.items()}
    fusions = [(*end(a, b), *end(b, a)) for a, b in cells.links]
    kept = {stub: (state[cell], next(leaves[cell])) for cell, stub in cells.stubs}
    own |= {qubit: photon for (kind, qubit), photon in kept.items() if kind == "pendant"}
    return Layout(
        graph=job.graph,
        dependencies=job.dependencies,
        grid=(hardware.grid.width, hardware.grid.height),
        k_max=hardware.k_max,
        max_link=hardware.max_link,
        resource_state=hardware.state,
        states=rows(list(places), 4),
        vertices=rows([own[v] for v in range(len(job.graph))], 2),
        fusions=rows(fusions, 4),
        remote=rows([(*kept["remote", copy], *own[copy], -1) for _, copy in qubits.remote], 5),
        held=rows([(state[cell], last) for cell, last in cells.held.items()], 2),
    )


def _joined(mapped: list[Cells]) -> Cells:
    cells = Cells()
    for part in mapped:
        first = len(cells.qubit)
        cells.layer += part.layer
        cells.site += part.site
        cells.qubit += part.qubit
        cells.links += [(first + a, first + b) for a, b in part.links]
        cells.stubs += [(first + cell, stub) for cell, stub in part.stubs]
        cells.held |= {first + cell: last for cell, last in part.held.items()}
    return cells


def _roots(job: Job, cells: Cells, with_a_photon_to_spare: list[int]) -> dict[int, int]:
    """A vertex's photon goes in the first state that comes after its basis is known, or else in the last."""
    options: dict[int, list[int]] = defaultdict(list)
    for cell in sorted(with_a_photon_to_spare, key=cells.layer.__getitem__):
        options[cells.qubit[cell]].append(cell)
    known: dict[int, int] = defaultdict(int)
    leaf_layer = {qubit: cells.layer[cell] for cell, (kind, qubit) in cells.stubs if kind == "pendant"}

    def choose(qubit: int) -> int:
        return next((cell for cell in options[qubit] if cells.layer[cell] >= known[qubit]), options[qubit][-1])

    measured: dict[int, int] = {}
    for u, v in job.dependencies.tolist():
        if u not in measured:
            measured[u] = max(known[u], leaf_layer[u] if u in leaf_layer else cells.layer[choose(u)])
        known[v] = max(known[v], measured[u] + 1)
    return {qubit: choose(qubit) for qubit in options}


def _parents(cells: Cells, roots: dict[int, int]) -> dict[int, int]:
    branches = defaultdict(list)
    for a, b in cells.links:
        if cells.qubit[a] == cells.qubit[b]:
            branches[a].append(b)
            branches[b].append(a)
    parent, stack = dict.fromkeys(roots.values(), -1), list(roots.values())
    while stack:
        cell = stack.pop()
        for child in branches[cell]:
            if child not in parent:
                parent[child] = cell
                stack.append(child)
    return parent
