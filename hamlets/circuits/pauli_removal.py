"""Absorb a program's Pauli measurements into its graph, where that makes it smaller.

A vertex that is measured in Z is deleted. Local complementation turns a measurement in Y into one in Z, and a pivot
with a neighbour does the same for X (Hein, Eisert and Briegel, 2004). Both can add more edges than the deletion takes
away, so the removal that leaves the fewest vertices and edges always goes next. The search goes on past removals that
do not pay, as they may open the way to others that do, and the smallest program on the way is the result.

Removing a vertex can also lengthen the feed-forward, which keeps more vertices alive at once. So the search is made
only where Pauli measurements are so many that long runs of them can collapse.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from hamlets.circuits.cliffords import X, Y, Z, correction_with, measured_pauli, measurement_with
from hamlets.circuits.feed_forward import FeedForward, outcomes_that_matter
from hamlets.circuits.local_graph import LocalGraph
from hamlets.model.graph import from_edges
from hamlets.model.program import Origin, Program, program_on

# These were set by trial, on QASMBench, the generators and 400 random circuits of up to 20 qubits.
_LEAST_SHARE = 0.4  # of the vertices; with fewer Pauli measurements, removal moved Bell pairs and depth either way
_MOST_VERTICES = 3000  # the search of a dense Clifford circuit takes seconds at this size
_MOST_DOMAIN_GROWTH = 1.2  # at 1.5, the peak of `xxz:8,3` rose by half
_MOST_DOMAIN_GROWTH_ON_THE_WAY = 30  # a deep Clifford circuit's domains swell before they collapse; 4 was too little
_MOST_PARTNERS = 4  # tried for a pivot, those of lowest degree; 8 found hardly more than 3
_MOST_NEIGHBOURS = 200  # not tuned: it bounds the time that one complementation or pivot takes


class _Removal(NamedTuple):
    growth: int  # in vertices and edges together
    vertex: int
    partner: int  # the other end of the pivot, or the vertex itself if there is none


def fewer_pauli_measurements(program: Program) -> Program:
    """A program that does the same with fewer vertices and edges in all, or else this very program."""
    paulis = _removable(program)
    if not paulis:
        return program
    asked_for = program.origin is None  # a pattern comes here only at the user's wish
    if len(program) > _MOST_VERTICES or not (asked_for or len(paulis) > _LEAST_SHARE * len(program)):
        return program
    removals = _best_removals(_Reduction(program, paulis))
    if not removals:
        return program
    reduction = _Reduction(program, paulis)
    for removal in removals:
        reduction.remove(removal)
    reduction.thin_edges()
    return reduction.finish()


def _size(program: Program) -> int:
    return len(program) + len(program.edges)


def _wire_starts(program: Program) -> set[int]:
    """An ancilla's first vertex is kept like an input, so that the program can be compared with its circuit."""
    return {*program.inputs, *(program.origin.ancillas if program.origin else ())}


def _removable(program: Program) -> dict[int, int]:
    """The vertices that may go, each with the Pauli that it is measured in."""
    starts = _wire_starts(program)
    paulis = {v: pauli for v, m in program.measurements.items() if v not in starts and (pauli := measured_pauli(m))}
    if program.origin is None:  # a circuit's program is deterministic, but a user's pattern need not be
        for v in outcomes_that_matter(program, paulis):
            del paulis[v]
    return paulis


class _Reduction:
    """A program part of the way through its removals. Vertices keep their numbers until the end."""

    def __init__(self, program: Program, paulis: dict[int, int]) -> None:
        self.program = program
        self.paulis = dict(paulis)
        self.starts = _wire_starts(program)
        self.graph = LocalGraph(program)
        self.feed_forward = FeedForward(program, paulis)
        self.most_signals = _MOST_DOMAIN_GROWTH_ON_THE_WAY * (self.feed_forward.size + len(program))

    def best_removal(self, u: int) -> _Removal | None:
        """The cheapest way to remove u, if there is any."""
        if u not in self.paulis:
            return None
        spare_signals = self.most_signals - self.feed_forward.size
        if self.feed_forward.most_added_by_removing(u) > spare_signals:
            return None
        neighbours = self.graph.neighbours
        axis = self._axis(u)
        if axis != Z and len(neighbours[u]) > _MOST_NEIGHBOURS:
            return None
        if axis == X:
            partners = sorted((len(neighbours[v]), v) for v in neighbours[u] - self.starts)[:_MOST_PARTNERS]
            return min((self._by_pivot(u, v) for degree, v in partners if degree <= _MOST_NEIGHBOURS), default=None)
        added = self.graph.edges_added_by_complement(u) if axis == Y else 0
        return _Removal(added - len(neighbours[u]) - 1, u, u)

    def _by_pivot(self, u: int, v: int) -> _Removal:
        """The pivot hands v's edges to u, and they go with it."""
        return _Removal(self.graph.edges_added_by_pivot(u, v) - len(self.graph.neighbours[v]) - 1, u, v)

    def _axis(self, u: int) -> int:
        return abs(self.graph.gates[u].image(self.paulis[u]))

    def remove(self, removal: _Removal) -> None:
        u = removal.vertex
        if self._axis(u) == X:
            self.graph.pivot(u, removal.partner)
        elif self._axis(u) == Y:
            self.graph.complement(u)
        self.graph.delete(u, outcome=self.graph.gates[u].image(self.paulis.pop(u)) == -Z)
        self.feed_forward.remove(u)

    def thin_edges(self) -> None:
        """Complement and pivot wherever that takes edges away, as the order of the removals leaves some to chance."""
        graph = self.graph
        free = {v for v, near in graph.neighbours.items() if len(near) <= _MOST_NEIGHBOURS} - self.starts
        for u in sorted(free):
            if graph.edges_added_by_complement(u) < 0:
                graph.complement(u)
            for v in sorted(graph.neighbours[u] & free):
                if graph.edges_added_by_pivot(u, v) < 0:
                    graph.pivot(u, v)
                    break

    def finish(self) -> Program:
        """The program of the vertices that are left, in their order. A circuit's are labelled by their new numbers."""
        program, gates = self.program, self.graph.gates
        number = {v: i for i, v in enumerate(self.graph.neighbours)}

        def domains(v: int) -> list[tuple[int, ...]]:
            return [tuple(sorted(number[u] for u in domain)) for domain in self.feed_forward.domains(v)]

        measurements = {}
        for v, measurement in program.measurements.items():
            if v in number:
                adapt, flip = domains(v)
                measurements[number[v]] = measurement_with(gates[v], measurement._replace(adapt=adapt, flip=flip))
        outputs = {}
        for v, correction in program.outputs.items():
            x, z = domains(v)
            outputs[number[v]] = correction_with(gates[v], correction._replace(x=x, z=z))

        origin = program.origin
        if origin is not None:
            readout = tuple(None if v is None else number[v] for v in origin.readout)
            origin = Origin(origin.circuit, tuple(number[v] for v in origin.ancillas), readout)
        labels = range(len(number)) if origin else tuple(program.labels[v] for v in number)
        edges = [(number[u], number[v]) for u, near in self.graph.neighbours.items() for v in near if u < v]
        inputs = tuple(number[v] for v in program.inputs)
        return program_on(from_edges(labels, edges), inputs, measurements, outputs, origin)


def _best_removals(reduction: _Reduction) -> list[_Removal]:
    """Make the cheapest removal again and again, and return those up to the smallest program."""
    most_growth = _size(reduction.program)
    most_signals = _MOST_DOMAIN_GROWTH * reduction.feed_forward.size
    made: list[_Removal] = []
    growth = least_growth = best_count = 0
    for removal in _cheapest_first(reduction):
        growth += removal.growth
        if growth > most_growth:
            break
        made.append(removal)
        if growth < least_growth and reduction.feed_forward.size <= most_signals:
            least_growth, best_count = growth, len(made)
    return made[:best_count]


def _cheapest_first(reduction: _Reduction) -> Iterator[_Removal]:
    """Make each removal and then yield it. One is costed again when its vertex's edges change, and when it comes up."""
    queue: list[_Removal] = []
    latest: dict[int, _Removal | None] = {}

    def cost(u: int) -> None:
        latest[u] = removal = reduction.best_removal(u)
        if removal is not None:
            heapq.heappush(queue, removal)

    for u in reduction.paulis:
        cost(u)
    while queue:
        removal = heapq.heappop(queue)
        if removal is not latest[removal.vertex]:
            continue
        if removal != reduction.best_removal(removal.vertex):
            cost(removal.vertex)
            continue
        changed = reduction.graph.neighbours[removal.vertex] | reduction.graph.neighbours[removal.partner]
        reduction.remove(removal)
        yield removal
        for u in changed:
            cost(u)
