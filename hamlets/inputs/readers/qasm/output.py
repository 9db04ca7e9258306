"""The instructions that a file has produced so far, and the count of their gates."""

from collections.abc import Callable, Sequence

from hamlets.base.errors import InputError, counted
from hamlets.circuits.conditions import Condition, branch, branch_size
from hamlets.circuits.gates import DECOMPOSITIONS
from hamlets.inputs.readers.qasm.controls import least_gates, uncontrolled
from hamlets.inputs.readers.qasm.gates import check_distinct
from hamlets.inputs.readers.qasm.limits import check_gates
from hamlets.inputs.readers.qasm.modifiers import Block
from hamlets.inputs.readers.qasm.registers import Registers
from hamlets.inputs.readers.qasm.values import Bits, Qubits
from hamlets.model.source import Instruction, LibraryGate, Measure, Reset


class Output:
    def __init__(self, registers: Registers) -> None:
        self._registers = registers
        self.instructions: list[Instruction] = []  # of the innermost open branch, or else of the circuit
        self.gates = 0  # the fewest elementary gates that all of them take; each statement counts at least one
        self.branch_depth = 0
        self.measured_bits: set[int] = set()

    def count(self, gates: int) -> None:
        self.gates += gates or 1
        check_gates(self.gates)

    def apply(self, block: Block, operands: Sequence[Qubits]) -> None:
        """Once, or if some operands are registers, once for each place in them."""
        lengths = {len(operand.numbers) for operand in operands if not operand.is_single}
        if len(lengths) > 1:
            raise InputError("a gate is given registers of different sizes")
        repeats = lengths.pop() if lengths else 1
        self.count(block.size * repeats)
        gates = [
            LibraryGate(gate.name, gate.qubits, tuple(map(self._registers.angle, gate.angles)))
            for operation in block.operations
            for gate in uncontrolled(operation)
        ]
        self._count_general_angles(gates, repeats)
        for place in range(repeats):
            qubits = [operand.numbers[0 if operand.is_single else place] for operand in operands]
            check_distinct(qubits)
            for name, own, angles in gates:
                self.instructions.append(LibraryGate(name, tuple([qubits[i] for i in own]), angles))

    def _count_general_angles(self, gates: list[LibraryGate], repeats: int) -> None:
        """A block's size takes every angle as 0, where these gates are shorter than at other angles."""
        for name, qubits, angles in gates:
            if name in ("u", "u3", "ry"):
                self.gates += repeats * (len(DECOMPOSITIONS[name](*qubits, *angles)) - least_gates(name, 0))
        check_gates(self.gates)

    def measure(self, qubits: Qubits, bits: Bits) -> None:
        """One qubit may fill several bits."""
        sources = list(qubits.numbers) * len(bits.numbers) if len(qubits.numbers) == 1 else qubits.numbers
        if len(sources) != len(bits.numbers):
            wanted = counted(len(bits.numbers), "bit")
            raise InputError(f"{counted(len(sources), 'qubit')} cannot be measured into {wanted}")
        self.count(len(sources))
        self.instructions += map(Measure, sources, bits.numbers)
        self.measured_bits.update(bits.numbers)

    def reset(self, qubits: Qubits) -> None:
        self.count(len(qubits.numbers))
        self.instructions += map(Reset, qubits.numbers)

    def choose(self, condition: Condition, then: Callable[[], object], otherwise: Callable[[], object]) -> None:
        """Add what the first function adds under the condition, and what the second adds under its opposite."""
        outer, before = self.instructions, self.gates
        self.branch_depth += 1
        blocks, sizes = [], []
        for run in (then, otherwise):
            self.instructions, start = [], self.gates
            run()
            blocks.append(tuple(self.instructions))
            sizes.append(self.gates - start)
        self.branch_depth -= 1
        self.instructions, self.gates = outer, before
        self.count(branch_size(condition, *sizes))
        self.instructions += branch(condition, *blocks)
