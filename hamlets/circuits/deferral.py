"""Bring a source circuit to elementary unitary gates, by deferring measurement, reset and classical control.

A measurement is left to the end unless its qubit or its bit is used again. Then the outcome is copied to a fresh wire,
its record. A reset swaps a fresh wire in, and if the qubit was just measured, the wire that it leaves is the record. A
condition on one bit is controlled by its record, and one on several by a further wire that holds their AND. All these
wires are only ever used as controls, so the phases that a control leaves on them do no harm.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hamlets.base.limits import check_circuit_size
from hamlets.circuits.controlled import controlled
from hamlets.circuits.gates import Circuit
from hamlets.model.angles import Angle
from hamlets.model.source import Branch, Instruction, LibraryGate, Measure, Reset, SourceCircuit


class _Flag(NamedTuple):
    """The condition that a wire has a value."""

    wire: int
    value: int


def elementary(source: SourceCircuit) -> Circuit:
    check_circuit_size(len(source.qubits), len(source.instructions))
    deferral = _Deferral(source)
    deferral.run(source.instructions, None)
    deferral.circuit.readout = deferral.records | deferral.measured_qubit
    return deferral.circuit


class _Deferral:
    """Where a method takes a `flag`, it is the condition of the current block, or None outside any."""

    def __init__(self, source: SourceCircuit) -> None:
        self.circuit = Circuit(source)
        for _ in range(source.ancillas):
            self.circuit.fresh_zero()
        self.records: dict[int, int] = {}  # by bit
        # The measurements that may yet prove to be final, by bit and by qubit.
        self.measured_qubit: dict[int, int] = {}
        self.measured_bits: dict[int, list[int]] = {}
        self.conjunctions: dict[tuple[_Flag, _Flag], _Flag] = {}  # each is computed once

    def run(self, instructions: Iterable[Instruction], flag: _Flag | None) -> None:
        for instruction in instructions:
            match instruction:
                case LibraryGate(name, qubits, angles):
                    self._gate(name, qubits, angles, flag)
                case Measure(qubit, bit):
                    self._measure(qubit, bit, flag)
                case Reset(qubit):
                    self._reset(qubit, flag)
                case Branch():
                    self._branch(instruction, flag)

    def _gate(self, name: str, wires: tuple[int, ...], angles: tuple[Angle, ...], flag: _Flag | None) -> None:
        if self.measured_bits:
            self._record(wires)
        if flag is None:
            self.circuit.add(name, *wires, *angles)
        else:
            self._negate_if_zero(flag)
            self.circuit.extend(controlled(flag.wire, name, wires, angles))
            self._negate_if_zero(flag)

    def _negate_if_zero(self, *flags: _Flag) -> None:
        for flag in flags:
            if flag.value == 0:
                self.circuit.add("x", flag.wire)

    def _reset(self, qubit: int, flag: _Flag | None) -> None:
        """The old state stays as an extra output."""
        discarded = self.circuit.fresh_zero()
        if flag is None:
            self._keep_outcome(qubit, discarded)
        self._gate("swap", (qubit, discarded), (), flag)

    def _measure(self, qubit: int, bit: int, flag: _Flag | None) -> None:
        self._record_bits([bit])
        if flag is None:
            self.measured_qubit[bit] = qubit
            self.measured_bits.setdefault(qubit, []).append(bit)
            return
        record = self.circuit.fresh_zero()
        if bit in self.records:  # the bit keeps its old value unless the block runs
            old = self.records[bit]
            if flag != _Flag(old, 1):
                self._gate("cx", (old, record), (), None)
            if flag.wire != old:
                self._gate("cx", (old, record), (), flag)
        self._gate("cx", (qubit, record), (), flag)
        self.records[bit] = record

    def _branch(self, branch: Branch, outer: _Flag | None) -> None:
        self._record_bits(branch.bits)
        wanted = [(self.records.get(bit), branch.value >> i & 1) for i, bit in enumerate(branch.bits)]
        if branch.value >> len(branch.bits) or (None, 1) in wanted:  # a bit without a record is 0
            self.run(branch.otherwise, outer)
            return
        flag = None
        for record, value in wanted:
            if record is not None:
                flag = self._both(flag, _Flag(record, value))
        if flag is None:
            self.run(branch.then, outer)
            return
        if branch.then:
            self.run(branch.then, self._both(outer, flag))
        if branch.otherwise:
            self.run(branch.otherwise, self._both(outer, _Flag(flag.wire, 1 - flag.value)))

    def _both(self, first: _Flag | None, second: _Flag) -> _Flag:
        if first is None or first == second:
            return second
        if (first, second) not in self.conjunctions:
            result = self.circuit.fresh_zero()
            self.conjunctions[first, second] = _Flag(result, 1)
            if first.wire != second.wire:  # or else they contradict each other, and it stays 0
                self._negate_if_zero(first, second)
                self.circuit.add("ccx", first.wire, second.wire, result)
                self._negate_if_zero(first, second)
        return self.conjunctions[first, second]

    def _record_bits(self, bits: Sequence[int]) -> None:
        """These bits are about to be read or written, so the measurements into them were not final."""
        qubits = {self.measured_qubit[bit] for bit in bits if bit in self.measured_qubit}
        if qubits:
            self._record([qubit for qubit in self.measured_bits if qubit in qubits])

    def _record(self, qubits: Sequence[int]) -> None:
        """These qubits are about to be used, so copy any outcome measured on them to a wire of its own."""
        for qubit in qubits:
            if qubit in self.measured_bits:
                record = self.circuit.fresh_zero()
                self.circuit.add("cx", qubit, record)
                self._keep_outcome(qubit, record)

    def _keep_outcome(self, qubit: int, record: int) -> None:
        for bit in self.measured_bits.pop(qubit, ()):
            self.records[bit] = record
            del self.measured_qubit[bit]
