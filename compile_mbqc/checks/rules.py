"""Check that a result's rules run its program, whatever the outcomes are.

Each parity of the rules should equal one that follows from the fusions and the program. Written out, those are far too
long to compare, so the two are compared on many shots of random outcomes at once, with one bit of an integer for each
shot. Two different parities differ on half of all shots, so wrong rules pass with a chance of 2^-128. The outcomes
take no seed, so that this holds for every file.
"""

import random
from collections.abc import Iterable
from typing import NamedTuple

from compile_mbqc.checks.common import need
from compile_mbqc.checks.photons import zs_left
from compile_mbqc.results.records import Record
from compile_mbqc.results.replay import Shots
from compile_mbqc.results.rules import PLUS, ZERO, KeptVertex, MeasuredVertex, Rules
from hamlets.base.errors import excerpt
from hamlets.model.angles import Angle, Symbolic
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Program

SHOTS = 128
_ALL_SHOTS = 2**SHOTS - 1
_PAULI_BASES = {1: ("XY", 0.0), 2: ("XY", 0.5), 3: ("XZ", 0.0)}  # by Stim's numbers for X, Y and Z
_X, _Y, _Z = _PAULI_BASES


class _Wanted(NamedTuple):
    """A measurement as the rules should have it, with the values of its two parities."""

    plane: str
    angle: Angle
    negate: int
    result: int


def check_rules(record: Record, rules: Rules, photons: Iterable[int]) -> None:
    """The graph state and the program are already checked, and every number in the rules names something."""
    graph = record.graph
    program = graph if isinstance(graph, Program) else None
    is_circuit = program is not None and program.origin is not None
    inputs = ZERO if is_circuit else PLUS
    need(rules.inputs == inputs, "this program's inputs start in {}, not {}", inputs, excerpt(rules.inputs))
    measurements = program.measurements if program else {}
    outputs = program.outputs if program else dict.fromkeys(range(len(graph)), Correction())
    measured = {row.vertex: row for row in rules.measured}
    kept = {row.vertex: row for row in rules.kept}
    need(len(rules.measured) + len(rules.kept) == len(graph), "the rules do not have one row for each vertex")
    need(set(kept) == (set() if is_circuit else set(outputs)), "the rules do not keep the program's outputs")
    need(set(measured) == set(range(len(graph))) - set(kept), "the rules do not measure every other vertex")

    run = _Run(record, rules, photons, in_zero=program.inputs if program and is_circuit else ())
    for v, measurement in measurements.items():
        run.check_measured(measured[v], run.measurement(v, measurement))
    for v, correction in outputs.items():
        if is_circuit:
            run.check_measured(measured[v], run.readout(v, correction))
        else:
            run.check_kept(kept[v], correction)
    _check_answer(program, rules, run)


def _check_answer(program: Program | None, rules: Rules, run: "_Run") -> None:
    """Only a circuit has qubits and bits of its own."""

    def stated(parities: Iterable[int]) -> list[int]:
        return [run.values[parity] for parity in parities]

    def wanted(vertices: Iterable[int | None]) -> list[int]:
        return [0 if v is None else run.results[v] for v in vertices]

    qubits = {name: run.results[ends.output] for name, ends in program.qubits.items()} if program else {}
    stated_qubits = {name: run.values[parity] for name, parity in rules.qubits.items()}
    need(stated_qubits == qubits, "the rules do not give the final measurements of the circuit's qubits")
    readout = program.origin.readout if program and program.origin else ()
    need(stated(rules.bits) == wanted(readout), "the rules do not give the circuit's classical bits")
    registers = {name: wanted(vertices) for name, vertices in program.registers.items()} if program else {}
    stated_registers = {name: stated(parities) for name, parities in rules.registers.items()}
    need(stated_registers == registers, "the rules do not give the circuit's classical registers")


class _Run:
    """Random outcomes for all photons, what the rules make of them, and what the program should."""

    def __init__(self, record: Record, rules: Rules, photons: Iterable[int], in_zero: tuple[int, ...]) -> None:
        draw = random.Random().getrandbits
        outcomes = {photon: draw(SHOTS) for photon in photons}
        self.values: list[int] = []  # of the parities
        for parity in rules.parities:
            terms = [outcomes[photon] for photon in parity.photons] + [self.values[i] for i in parity.parities]
            self.values.append(_sum([parity.constant * _ALL_SHOTS, *terms]))

        rows: list[MeasuredVertex | KeptVertex] = [*rules.measured, *rules.kept]
        photon_of = {row.vertex: row.photon for row in rows}
        self.has_z = zs_left(record, photon_of, Shots(outcomes, _ALL_SHOTS))
        self.outcome = {v: outcomes[photon] for v, photon in photon_of.items()}
        self.in_zero = set(in_zero)
        for v in in_zero:  # measured in Z, which leaves the state that its neighbours would have beside a |0>
            for u in record.graph.neighbours(v):
                self.has_z[u] ^= self.outcome[v]
        self.results: dict[int, int] = {}

    def measurement(self, v: int, measurement: Measurement) -> _Wanted:
        plane, angle = measurement.plane, measurement.angle
        negate = self._signals(measurement.adapt)
        result = self.outcome[v] ^ self._signals(measurement.flip)
        is_whole = not isinstance(angle, Symbolic) and angle % 1 == 0
        is_half = not isinstance(angle, Symbolic) and angle % 1 == 0.5
        if v in self.in_zero:  # its Z outcome stands in for a fair random bit
            need(plane == "XY" or is_half, "input {} is measured in a basis in which |0> is biased", v)
            return _Wanted(*_PAULI_BASES[_Z], 0, result)
        if plane == "XY":
            result ^= self.has_z[v]
        else:
            negate ^= self.has_z[v]
        if is_half:
            result ^= negate
        return _Wanted(plane, angle, 0 if is_whole or is_half else negate, result)

    def readout(self, v: int, correction: Correction) -> _Wanted:
        """Measuring Z after the corrections and the Clifford is measuring some Pauli before them."""
        import stim

        gates = stim.Circuit("\n".join(f"{gate} 0" for gate in correction.clifford))
        observable = stim.PauliString("Z").before(gates)
        pauli = observable[0]
        result = _ALL_SHOTS if observable.sign == -1 else 0
        if pauli in (_Y, _Z):
            result ^= self._signals(correction.x)
        if pauli in (_X, _Y):
            result ^= self._signals(correction.z)
        if v in self.in_zero:
            return _Wanted(*_PAULI_BASES[_Z], 0, result if pauli == _Z else result ^ self.outcome[v])
        if pauli in (_X, _Y):
            result ^= self.has_z[v]
        return _Wanted(*_PAULI_BASES[pauli], 0, result ^ self.outcome[v])

    def check_measured(self, row: MeasuredVertex, wanted: _Wanted) -> None:
        v = row.vertex
        need((row.plane, row.angle) == (wanted.plane, wanted.angle), "the rules measure vertex {} in another basis", v)
        need(self.values[row.negate] == wanted.negate, "the rules adapt the basis of vertex {} wrongly", v)
        need(self.values[row.result] == wanted.result, "the rules give vertex {} a wrong result", v)
        self.results[v] = wanted.result

    def check_kept(self, row: KeptVertex, correction: Correction) -> None:
        v = row.vertex
        wanted = (self._signals(correction.x), self._signals(correction.z) ^ self.has_z[v], correction.clifford)
        need((self.values[row.x], self.values[row.z], row.clifford) == wanted, "the rules correct vertex {} wrongly", v)

    def _signals(self, vertices: Iterable[int]) -> int:
        return _sum(self.results[u] for u in vertices)


def _sum(values: Iterable[int]) -> int:
    total = 0
    for value in values:
        total ^= value
    return total
