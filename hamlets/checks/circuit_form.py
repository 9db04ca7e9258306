"""Read a source circuit as Pauli rotations and a Clifford gate, on the wires that docs/formats.md gives it.

Each Clifford rotation is moved to the end, which changes the axes of the rotations that it passes. Measurement, reset
and conditions become unitary on added wires. Those that hold an outcome or a condition are classical: only
their Z matters to the result.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hamlets.checks.gate_rotations import gate_rotations
from hamlets.checks.paulis import Frame, Rotation, RotationForm, Work, single
from hamlets.model.angles import Angle
from hamlets.model.source import Branch, Instruction, LibraryGate, Measure, Reset, SourceCircuit


class CircuitForm(NamedTuple):
    form: RotationForm
    classical: set[int]  # the wires that only hold an outcome or a condition
    readout: list[int | None]  # each bit's wire


class _Test(NamedTuple):
    """A wire, and the value that it must have."""

    wire: int
    wanted: bool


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
        self.logic: dict[tuple[_Test, _Test], int] = {}  # the wire of each AND
        for _ in range(circuit.ancillas):
            self._zero()

    def read(self, instructions: Iterable[Instruction], control: _Test | None) -> None:
        for step in instructions:
            if isinstance(step, LibraryGate):
                self._release(step.qubits)
                self._apply(step.name, step.qubits, [self.value(angle) for angle in step.angles], control)
            elif isinstance(step, Reset):
                self._reset(step.qubit, control)
            elif isinstance(step, Measure):
                self._measure(step, control)
            else:
                self._branch(step, control)

    def _apply(self, name: str, wires: Sequence[int], angles: Sequence[float] = (), test: _Test | None = None) -> None:
        """A gate, if the test holds."""
        rotations = gate_rotations(name, wires, angles, None if test is None else test.wire)
        self._rotate(rotations, [test] if test else [])

    def _rotate(self, rotations: list[Rotation], tests: list[_Test]) -> None:
        """The rotations act on these wires being 1, so those that are tested for 0 get an X on either side."""
        flips = [Rotation(single("X", test.wire), 1) for test in tests if not test.wanted]
        for axis, angle in flips + rotations + flips:
            if 2 * angle == round(2 * angle):
                self.frame.rotate_after(axis, round(2 * angle))
            else:
                self.rotations.append(Rotation(self.frame.image(axis), angle))

    def _zero(self) -> int:
        """An added wire starts in |+>, like every vertex."""
        wire = self.frame.add_qubit()
        self._apply("h", [wire])
        return wire

    def _classical_wire(self, *tests: _Test) -> int:
        """A wire that is 1 if one or two tests hold. With none it is 0."""
        wire = self._zero()
        self.classical.add(wire)
        if tests:
            wires = [*(test.wire for test in tests), wire]
            self._rotate(gate_rotations("cx" if len(tests) == 1 else "ccx", wires, (), None), list(tests))
        return wire

    def _reset(self, qubit: int, control: _Test | None) -> None:
        fresh = self._zero()
        if control is None and qubit in self.holding:  # the swap takes the outcome along
            self.classical.add(fresh)
            for bit in self.holding.pop(qubit):
                self.holder[bit] = fresh
        self._release([qubit])
        self._apply("swap", (qubit, fresh), (), control)

    def _release(self, qubits: Iterable[int]) -> None:
        """Move the outcomes that these qubits hold to wires of their own."""
        for qubit in qubits:
            if qubit in self.holding:
                copy = self._classical_wire(_Test(qubit, True))
                for bit in self.holding.pop(qubit):
                    self.holder[bit] = copy

    def _wires_of(self, bits: Sequence[int]) -> list[int | None]:
        held = self.holding.keys() & {self.holder[bit] for bit in bits}
        if held:
            self._release([qubit for qubit in self.holding if qubit in held])
        return [self.holder[bit] for bit in bits]

    def _measure(self, step: Measure, control: _Test | None) -> None:
        (old,) = self._wires_of([step.bit])
        if control is None:
            self.holder[step.bit] = step.qubit
            self.holding.setdefault(step.qubit, []).append(step.bit)
            return
        # new = old + control * (old + outcome)
        if old is None or control == _Test(old, True):
            new = self._classical_wire()
        else:
            new = self._classical_wire(_Test(old, True))
            if control.wire != old:
                self._apply("cx", (old, new), (), control)
        self._release([step.qubit])
        self._apply("cx", (step.qubit, new), (), control)
        self.holder[step.bit] = new

    def _branch(self, step: Branch, control: _Test | None) -> None:
        wires = self._wires_of(step.bits)
        settable = sum(1 << i for i, wire in enumerate(wires) if wire is not None)
        if step.value & ~settable:
            self.read(step.otherwise, control)
            return
        holds = None
        for i, wire in enumerate(wires):
            if wire is not None:
                holds = self._and(holds, _Test(wire, bool(step.value >> i & 1)))
        if holds is None:
            self.read(step.then, control)
            return
        if step.then:
            self.read(step.then, self._and(control, holds))
        if step.otherwise:
            self.read(step.otherwise, self._and(control, _Test(holds.wire, not holds.wanted)))

    def _and(self, first: _Test | None, second: _Test) -> _Test:
        if first is None or first == second:
            return second
        if (first, second) not in self.logic:
            can_hold = first.wire != second.wire
            self.logic[first, second] = self._classical_wire(first, second) if can_hold else self._classical_wire()
        return _Test(self.logic[first, second], True)
