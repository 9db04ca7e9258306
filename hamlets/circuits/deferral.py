"""Bring a source circuit to elementary unitary gates, by deferring measurement, reset and classical control.

A measurement is left to the end unless its qubit or its bit is used again. Then the outcome is copied to a fresh wire,
its record. A reset swaps a fresh wire in. A condition is computed from records onto a wire, its flag, which controls
the block. Records and flags are only ever used as controls, so the phases that a control leaves on them do no harm.
"""

from collections.abc import Hashable, Iterable, Sequence

from hamlets.circuits.controlled import controlled
from hamlets.circuits.gates import Circuit
from hamlets.model.angles import Angle
from hamlets.model.source import Branch, Instruction, LibraryGate, Measure, Reset, SourceCircuit


def elementary(source: SourceCircuit) -> Circuit:
    deferral = _Deferral(source)
    deferral.run(source.instructions, None)
    deferral.circuit.readout = deferral.records | deferral.measured_qubit
    return deferral.circuit


class _Deferral:
    """Where a method takes a `flag`, it is the wire that controls the current block, or None outside any."""

    def __init__(self, source: SourceCircuit) -> None:
        self.circuit = Circuit(source)
        for _ in range(source.ancillas):
            self.circuit.fresh_zero()
        self.records: dict[int, int] = {}  # by bit
        # The measurements that may yet prove to be final, by bit and by qubit.
        self.measured_qubit: dict[int, int] = {}
        self.measured_bits: dict[int, list[int]] = {}
        self.flags: dict[Hashable, int] = {}  # each is computed once

    def run(self, instructions: Iterable[Instruction], flag: int | None) -> None:
        for instruction in instructions:
            match instruction:
                case LibraryGate(name, qubits, angles):
                    self._gate(name, qubits, angles, flag)
                case Measure(qubit, bit):
                    self._measure(qubit, bit, flag)
                case Reset(qubit):  # the old wire stays as an extra output
                    self._gate("swap", (qubit, self.circuit.fresh_zero()), (), flag)
                case Branch():
                    self._branch(instruction, flag)

    def _gate(self, name: str, wires: tuple[int, ...], angles: tuple[Angle, ...], flag: int | None) -> None:
        if self.measured_bits:
            self._record(wires)
        if flag is None:
            self.circuit.add(name, *wires, *angles)
        else:
            self.circuit.extend(controlled(flag, name, wires, angles))

    def _measure(self, qubit: int, bit: int, flag: int | None) -> None:
        self._record_bits([bit])
        if flag is None:
            self.measured_qubit[bit] = qubit
            self.measured_bits.setdefault(qubit, []).append(bit)
            return
        record = self.circuit.fresh_zero()
        # The bit keeps its old value unless the block runs. If it is itself the flag, that value is 0.
        if bit in self.records and self.records[bit] != flag:
            self._gate("cx", (self.records[bit], record), (), None)
            self._gate("cx", (self.records[bit], record), (), flag)
        self._gate("cx", (qubit, record), (), flag)
        self.records[bit] = record

    def _branch(self, branch: Branch, outer: int | None) -> None:
        self._record_bits(branch.bits)
        wanted = [(self.records.get(bit), branch.value >> i & 1) for i, bit in enumerate(branch.bits)]
        if branch.value >> len(branch.bits) or (None, 1) in wanted:  # a bit without a record is 0
            self.run(branch.otherwise, outer)
            return
        flag = None
        for record, value in wanted:
            if record is not None:
                flag = self._both(flag, record if value else self._negation(record))
        if flag is None:
            self.run(branch.then, outer)
            return
        if branch.then:
            self.run(branch.then, self._both(outer, flag))
        if branch.otherwise:
            self.run(branch.otherwise, self._both(outer, self._negation(flag)))

    def _negation(self, wire: int) -> int:
        if ("not", wire) not in self.flags:
            self.flags["not", wire] = result = self.circuit.fresh_zero()
            self.circuit.add("cx", wire, result)
            self.circuit.add("x", result)
        return self.flags["not", wire]

    def _both(self, first: int | None, second: int) -> int:
        if first is None or first == second:
            return second
        if (first, second) not in self.flags:
            self.flags[first, second] = result = self.circuit.fresh_zero()
            self.circuit.add("ccx", first, second, result)
        return self.flags[first, second]

    def _record_bits(self, bits: Sequence[int]) -> None:
        """These bits are about to be read or written, so the measurements into them were not final."""
        qubits = {self.measured_qubit[bit] for bit in bits if bit in self.measured_qubit}
        if qubits:
            self._record([qubit for qubit in self.measured_bits if qubit in qubits])

    def _record(self, qubits: Sequence[int]) -> None:
        """These qubits are about to be used, so copy any outcome measured on them to a wire of its own."""
        for qubit in qubits:
            if bits := self.measured_bits.pop(qubit, None):
                record = self.circuit.fresh_zero()
                self.circuit.add("cx", qubit, record)
                for bit in bits:
                    self.records[bit] = record
                    del self.measured_qubit[bit]
