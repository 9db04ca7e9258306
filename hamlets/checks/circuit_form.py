"""Read a source circuit as Pauli rotations and a Clifford gate, on the wires that docs/formats.md gives it.

Each Clifford rotation is moved to the end, which changes the axes of the rotations that it passes. Measurement, reset
and conditions become unitary on added wires. Those that hold an outcome or a condition are classical: only
their Z matters to the result.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hamlets.checks.gate_rotations import gate_rotations
from hamlets.checks.paulis import Frame, Rotation, RotationForm, Work
from hamlets.model.angles import Angle
from hamlets.model.source import Branch, Instruction, LibraryGate, Measure, Reset, SourceCircuit


class CircuitForm(NamedTuple):
    form: RotationForm
    classical: set[int]  # the wires that only hold an outcome or a condition
    readout: list[int | None]  # each bit's wire


def circuit_form(circuit: SourceCircuit, value: Callable[[Angle], float], work: Work) -> CircuitForm:
    reader = _Reader(circuit, value, work)
    reader.read(circuit.instructions, None)
    form = RotationForm(reader.rotations, reader.frame.x_images, reader.frame.z_images)
    return CircuitForm(form, reader.classical, reader.holder)


class _Reader:
    def __init__(self, circuit: SourceCircuit, value: Callable[[Angle], float], work: Work) -> None:
        self.value = value
        self.frame = Frame(len(circuit.qubits), work)
        self.rotations: list[Rotation] = []
        self.classical: set[int] = set()
        self.holder: list[int | None] = [None] * circuit.bits  # the wire whose Z is each bit's value
        self.holding: dict[int, list[int]] = {}  # qubits that still hold their own outcome, oldest first, and its bits
        self.logic: dict[tuple[int, ...], int] = {}  # by its operands, the wire of each NOT and AND
        for _ in range(circuit.ancillas):
            self._zero()

    def read(self, instructions: Iterable[Instruction], control: int | None) -> None:
        for step in instructions:
            if isinstance(step, LibraryGate):
                self._release(step.qubits)
                self._apply(step.name, step.qubits, [self.value(angle) for angle in step.angles], control)
            elif isinstance(step, Reset):
                fresh = self._zero()
                self._release([step.qubit])
                self._apply("swap", (step.qubit, fresh), (), control)
            elif isinstance(step, Measure):
                self._measure(step, control)
            else:
                self._branch(step, control)

    def _apply(self, name: str, wires: Sequence[int], angles: Sequence[float] = (), control: int | None = None) -> None:
        for axis, angle in gate_rotations(name, wires, angles, control):
            if 2 * angle == round(2 * angle):
                self.frame.rotate_after(axis, round(2 * angle))
            else:
                self.rotations.append(Rotation(self.frame.image(axis), angle))

    def _zero(self) -> int:
        """An added wire starts in |+>, like every vertex."""
        wire = self.frame.add_qubit()
        self._apply("h", [wire])
        return wire

    def _classical_wire(self, *operands: int) -> int:
        """A wire that is 0, a copy of one wire, or the AND of two."""
        wire = self._zero()
        self.classical.add(wire)
        if operands:
            self._apply("cx" if len(operands) == 1 else "ccx", (*operands, wire))
        return wire

    def _release(self, qubits: Iterable[int]) -> None:
        """Move the outcomes that these qubits hold to wires of their own."""
        for qubit in qubits:
            if qubit in self.holding:
                copy = self._classical_wire(qubit)
                for bit in self.holding.pop(qubit):
                    self.holder[bit] = copy

    def _wires_of(self, bits: Sequence[int]) -> list[int | None]:
        held = self.holding.keys() & {self.holder[bit] for bit in bits}
        if held:
            self._release([qubit for qubit in self.holding if qubit in held])
        return [self.holder[bit] for bit in bits]

    def _measure(self, step: Measure, control: int | None) -> None:
        (old,) = self._wires_of([step.bit])
        if control is None:
            self.holder[step.bit] = step.qubit
            self.holding.setdefault(step.qubit, []).append(step.bit)
            return
        # new = old + control * (old + outcome)
        if old is None or old == control:
            new = self._classical_wire()
        else:
            new = self._classical_wire(old)
            self._apply("cx", (old, new), (), control)
        self._release([step.qubit])
        self._apply("cx", (step.qubit, new), (), control)
        self.holder[step.bit] = new

    def _branch(self, step: Branch, control: int | None) -> None:
        wires = self._wires_of(step.bits)
        settable = sum(1 << i for i, wire in enumerate(wires) if wire is not None)
        if step.value & ~settable:
            self.read(step.otherwise, control)
            return
        holds = None
        for i, wire in enumerate(wires):
            if wire is not None:
                holds = self._and(holds, wire if step.value >> i & 1 else self._not(wire))
        if holds is None:
            self.read(step.then, control)
            return
        if step.then:
            self.read(step.then, self._and(control, holds))
        if step.otherwise:
            self.read(step.otherwise, self._and(control, self._not(holds)))

    def _not(self, wire: int) -> int:
        if (wire,) not in self.logic:
            self.logic[(wire,)] = self._classical_wire(wire)
            self._apply("x", [self.logic[(wire,)]])
        return self.logic[(wire,)]

    def _and(self, first: int | None, second: int) -> int:
        if first is None or first == second:
            return second
        if (first, second) not in self.logic:
            self.logic[first, second] = self._classical_wire(first, second)
        return self.logic[first, second]
