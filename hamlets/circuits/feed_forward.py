"""A program's feed-forward while Pauli measurements are taken out of it.

Taking a measurement out fixes its outcome at 0. Its signal is then the parity of the signals that flip it, and these
stand in for it wherever it is read. That keeps what the program does only if both outcomes lead to the same result.
They do if the Pauli operator by which the signal changes the program is a stabilizer of the graph state, apart from
factors that are themselves measured.
"""

from collections.abc import Collection
from typing import NamedTuple

from hamlets.circuits.cliffords import X, Z, measured_pauli
from hamlets.model.angles import quarter_turns
from hamlets.model.measurements import pauli_domains
from hamlets.model.program import Program

_TURNS_OVER = {"XY": (Z,), "YZ": (X,), "XZ": (X, Z)}  # the factors of the Pauli that flips an outcome in each plane


class _Place(NamedTuple):
    """One of a vertex's two domains: `adapt` and `flip` of a measurement, or `x` and `z` of a correction."""

    vertex: int
    which: int


class FeedForward:
    """Every vertex's domains. Only the measurements in `paulis` can be taken out."""

    def __init__(self, program: Program, paulis: Collection[int]) -> None:
        self._measurements = program.measurements
        self._given = {v: (m.adapt, m.flip) for v, m in program.measurements.items()}
        self._given |= {v: (correction.x, correction.z) for v, correction in program.outputs.items()}
        self._editable: dict[int, list[set[int]]] = {}  # made on demand, as most of a large program is left alone
        self._readers: dict[int, set[_Place]] = {u: set() for u in paulis}
        self.size = 0  # the signals in all domains together
        for v, domains in self._given.items():
            for which, domain in enumerate(domains):
                self.size += len(domain)
                for u in domain:
                    if u in self._readers:
                        self._readers[u].add(_Place(v, which))

    def domains(self, v: int) -> list[set[int]]:
        if v not in self._editable:
            self._editable[v] = [set(domain) for domain in self._given[v]]
        return self._editable[v]

    def most_added_by_removing(self, u: int) -> int:
        """How much `size` grows if no signal cancels another."""
        return (len(self._stand_ins(u)) - 1) * len(self._readers[u]) - sum(map(len, self.domains(u)))

    def remove(self, u: int) -> None:
        change = self._stand_ins(u) | {u}
        for place in self._readers.pop(u):
            self._toggle(place, change)
        for which, domain in enumerate(self.domains(u)):
            self._toggle(_Place(u, which), set(domain))

    def _stand_ins(self, u: int) -> set[int]:
        """Negating an angle of 1/2 or -1/2 flips the outcome as well."""
        adapt, flip = self.domains(u)
        return adapt ^ flip if quarter_turns(self._measurements[u].angle) in (1, 3) else flip

    def _toggle(self, place: _Place, signals: set[int]) -> None:
        domain = self.domains(place.vertex)[place.which]
        self.size += len(signals) - 2 * len(domain & signals)
        domain ^= signals
        for u in signals & self._readers.keys():
            self._readers[u] ^= {place}


def outcomes_that_matter(program: Program, paulis: Collection[int]) -> set[int]:
    """Those of these Pauli measurements whose two outcomes cannot be shown to lead to the same result."""
    inputs = set(program.inputs)

    def as_z(pauli: int, v: int) -> set[int]:
        """X on a vertex acts as Z on its neighbours. On an input it does not, which a negative number marks."""
        vertices = {v} if pauli != X else set()
        if pauli != Z:
            vertices.update(program.neighbours(v), [~v] if v in inputs else [])
        return vertices

    changes: dict[int, set[int]] = {u: set() for u in paulis}
    for u, change in changes.items():
        for pauli in _TURNS_OVER[program.measurements[u].plane]:
            change ^= as_z(pauli, u)
    read = {v: pauli_domains(measurement) for v, measurement in program.measurements.items()}
    read |= {v: (set(correction.x), set(correction.z)) for v, correction in program.outputs.items()}
    for v, domains in read.items():
        for pauli, domain in zip((X, Z), domains, strict=True):
            for u in changes.keys() & domain:
                changes[u] ^= as_z(pauli, v)
    if not any(changes.values()):
        return set()

    basis: dict[int, set[int]] = {}  # of the measured Paulis' products, each under its least member

    def remainder(vertices: set[int]) -> set[int]:
        while vertices and (row := basis.get(min(vertices))):
            vertices ^= row
        return vertices

    for v, measurement in program.measurements.items():
        if (axis := measured_pauli(measurement)) and (row := remainder(as_z(abs(axis), v))):
            basis[min(row)] = row
    return {u for u, change in changes.items() if remainder(change)}
