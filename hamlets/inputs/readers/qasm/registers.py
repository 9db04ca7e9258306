"""The qubits, bits and inputs that a file declares, numbered in the order of declaration."""

import math

from hamlets.base.errors import InputError, parse_count
from hamlets.base.limits import MAX_QUBITS, check_limit
from hamlets.inputs.readers.qasm.values import Bits, Formula, Qubits, Real
from hamlets.model.angles import Angle, Symbolic, tidy
from hamlets.model.expressions import OPERATORS, Call, Expression, as_linear, expression_text
from hamlets.model.source import Instruction, Parameters, Register, SourceCircuit

_MIXED = "physical qubits such as $0 cannot be mixed with declared ones"


class Registers:
    def __init__(self) -> None:
        self._declared_qubits: list[str] = []
        self._physical_qubits = 0
        self._bits = 0
        self._registers: list[Register] = []
        self._inputs: list[str] = []
        self._expressions: dict[str, Expression] = {}

    def new_qubits(self, name: str, size: int | None) -> Qubits:
        if self._physical_qubits:
            raise InputError(_MIXED)
        first = len(self._declared_qubits)
        check_limit(first + (1 if size is None else size), MAX_QUBITS, "qubits")
        self._declared_qubits += [name] if size is None else [f"{name}[{i}]" for i in range(size)]
        return Qubits(range(first, len(self._declared_qubits)), is_single=size is None)

    def physical_qubit(self, name: str) -> Qubits:
        """`$5` is qubit 5, so the five before it exist too."""
        if self._declared_qubits:
            raise InputError(_MIXED)
        number = parse_count(name[1:], f"a physical qubit's number, below the limit of {MAX_QUBITS:,},")
        check_limit(number + 1, MAX_QUBITS, "qubits")
        self._physical_qubits = max(self._physical_qubits, number + 1)
        return Qubits((number,), is_single=True)

    def new_bits(self, size: int | None) -> Bits:
        first = self._bits
        self._bits += 1 if size is None else size
        check_limit(self._bits, MAX_QUBITS, "classical bits")
        return Bits(range(first, self._bits), is_single=size is None)

    def name_bits(self, name: str, bits: Bits) -> None:
        self._registers.append(Register(name, tuple(bits.numbers), bits.is_single))

    def new_input(self, name: str) -> Formula:
        self._inputs.append(name)
        return Formula(name)

    def angle(self, radians: Real) -> Angle:
        """In units of pi. A formula that is not linear in one input stands as a parameter named by its text."""
        if not isinstance(radians, Formula):
            return tidy(radians / math.pi)
        tree = radians.tree
        linear = as_linear(tree)
        if isinstance(linear, Symbolic):
            if not math.isfinite(linear.scale):
                raise InputError(f"an angle is {linear.scale} times an input")
            return Symbolic(linear.parameter, linear.scale / math.pi, tidy(linear.offset / math.pi))
        if linear is not None:
            return tidy(linear / math.pi)
        text = expression_text(tree)
        if isinstance(tree, Call) and tree.function in OPERATORS:
            text = text[1:-1]  # without the outer brackets
        self._expressions[text] = tree
        return Symbolic(text, 1 / math.pi)

    def circuit(self, instructions: list[Instruction]) -> SourceCircuit:
        return SourceCircuit(
            qubits=tuple(self._declared_qubits or (f"${number}" for number in range(self._physical_qubits))),
            instructions=tuple(instructions),
            bits=self._bits,
            registers=tuple(self._registers),
            parameters=Parameters(tuple(sorted(self._inputs)), self._expressions),
        )
