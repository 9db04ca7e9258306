"""From trees of resource states to the photons that are fused.

Cut down to a star, a state has a centre and some leaves. Fusing a leaf to another state's centre makes the two one
qubit, and fusing two leaves makes an edge. So a qubit is a tree of states, each joined to its parent by its centre,
and the root's centre is the qubit's own photon. A qubit of degree one is just a leaf of its neighbour. A mapper gives
the trees; this module picks their roots, and then hands out the photons.
"""

from collections import Counter, defaultdict
from itertools import chain

from compile_mbqc.hardware.machine import Grid, Hardware, ResourceState
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.job import Job, Qubits
from compile_mbqc.mapping.pieces import Use
from compile_mbqc.results.compiled import Layout
from compile_mbqc.results.records import rows

_UNSCHEDULED = -1  # in place of a remote link's connection layer


def layout_of(job: Job, qubits: Qubits, mapped: list[Cells], hardware: Hardware) -> Layout:
    """Join the QPUs' cells in a layout. Each QPU's layers count from 0, and remote links have no connection layer."""
    cells = Cells()
    for part in mapped:
        cells.extend(part)
    states, state_of = _states(cells, qubits, hardware.grid)
    stars = _stars(state_of, hardware.resource_state)
    roots = _roots(job, cells, _with_a_photon_to_spare(cells, stars))
    parent = _parents(cells, roots)
    unused_leaves = [iter(star[1:]) for star in stars]

    def centre(cell: int) -> tuple[int, int]:
        return state_of[cell], stars[cell][0]

    def take_leaf(cell: int) -> tuple[int, int]:
        return state_of[cell], next(unused_leaves[cell])

    fusions = []
    for a, b in cells.links:
        from_a = centre(a) if parent[a] == b else take_leaf(a)
        from_b = centre(b) if parent[b] == a else take_leaf(b)
        fusions.append((*from_a, *from_b))

    own_photon = {qubit: centre(root) for qubit, root in roots.items()}
    leaf_for_copy = {}
    for cell, stub in cells.stubs:
        if stub.use is Use.PENDANT:
            own_photon[stub.partner] = take_leaf(cell)
        else:
            leaf_for_copy[stub.partner] = take_leaf(cell)
    remote = []
    for link in qubits.remote:
        # Fusing two mayors' own photons both joins them and measures them in X.
        sent = leaf_for_copy[link.target] if qubits.is_copy(link) else own_photon[link.source]
        remote.append((*sent, *own_photon[link.target], _UNSCHEDULED))

    return Layout(
        graph=job.graph,
        dependencies=job.dependencies,
        grid=(hardware.grid.width, hardware.grid.height),
        k_max=hardware.k_max,
        max_link=hardware.max_link,
        resource_state=hardware.resource_state,
        states=rows(states, 4),
        vertices=rows([own_photon[v] for v in range(len(job.graph))], 2),
        fusions=rows(fusions, 4),
        remote=rows(remote, 5),
        held=rows([(state_of[cell], last) for cell, last in cells.held.items()], 2),
    )


def _states(cells: Cells, qubits: Qubits, grid: Grid) -> tuple[list[tuple[int, ...]], list[int]]:
    """The rows of `Layout.states`, and each cell's row. Two cells in one place are the lanes of one state."""
    state_at: dict[tuple[int, ...], int] = {}
    state_of = []
    for layer, site, qubit in zip(cells.layer, cells.site, cells.qubit, strict=True):
        y, x = divmod(site, grid.width)
        place = (qubits.qpu[qubit], layer, x, y)
        state_of.append(state_at.setdefault(place, len(state_at)))
    return list(state_at), state_of


def _stars(state_of: list[int], resource_state: ResourceState) -> list[tuple[int, ...]]:
    """Each cell's photons, centre first: the largest star of its state, or one lane if it shares the state."""
    cells_in = Counter(state_of)
    lanes_taken = Counter[int]()
    stars: list[tuple[int, ...]] = []
    for state in state_of:
        if cells_in[state] == 1:
            stars.append(resource_state.star_photons)
        else:
            stars.append(resource_state.lane_photons[lanes_taken[state]])
            lanes_taken[state] += 1
    return stars


def _with_a_photon_to_spare(cells: Cells, stars: list[tuple[int, ...]]) -> list[int]:
    """The cells that could be a root, as their links and stubs leave a photon over."""
    used = Counter(chain.from_iterable(cells.links))
    used.update(cell for cell, _ in cells.stubs)
    return [cell for cell, star in enumerate(stars) if used[cell] < len(star)]


def _roots(job: Job, cells: Cells, candidates: list[int]) -> dict[int, int]:
    """Each qubit's root: its first candidate that comes once its basis is known, so need not wait; or else its last."""
    options: dict[int, list[int]] = defaultdict(list)
    for cell in sorted(candidates, key=cells.layer.__getitem__):
        options[cells.qubit[cell]].append(cell)
    pendant_layer = {stub.partner: cells.layer[cell] for cell, stub in cells.stubs if stub.use is Use.PENDANT}
    basis_known: dict[int, int] = defaultdict(int)  # from this layer on

    def root(qubit: int) -> int:
        for cell in options[qubit]:
            if cells.layer[cell] >= basis_known[qubit]:
                return cell
        return options[qubit][-1]

    # All rows into u come before any out of it, so u's basis is settled when it is first needed here.
    measured: dict[int, int] = {}
    for u, v in job.dependencies.tolist():
        if u not in measured:
            emitted = pendant_layer[u] if u in pendant_layer else cells.layer[root(u)]
            measured[u] = max(basis_known[u], emitted)
        basis_known[v] = max(basis_known[v], measured[u] + 1)
    return {qubit: root(qubit) for qubit in options}


def _parents(cells: Cells, roots: dict[int, int]) -> dict[int, int | None]:
    """Each cell's neighbour on the way to its qubit's root."""
    branches = defaultdict(list)
    for a, b in cells.links:
        if cells.qubit[a] == cells.qubit[b]:
            branches[a].append(b)
            branches[b].append(a)
    parent: dict[int, int | None] = dict.fromkeys(roots.values())
    stack = list(roots.values())
    while stack:
        cell = stack.pop()
        for child in branches[cell]:
            if child not in parent:
                parent[child] = cell
                stack.append(child)
    return parent
