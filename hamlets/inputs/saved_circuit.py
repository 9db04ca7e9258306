"""The circuit behind a saved program: the keys "circuit", "ancillas" and "readout" of its "graph"."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import MAX_QUBITS, check_limit
from hamlets.model.angles import Angle, Symbolic
from hamlets.model.expressions import FUNCTIONS, Call, Expression
from hamlets.model.program import Origin
from hamlets.model.source import (
    LIBRARY,
    Branch,
    Instruction,
    LibraryGate,
    Measure,
    Parameters,
    Register,
    Reset,
    SourceCircuit,
)

_LARGEST_NUMBER = 1e300  # so that sums of angles stay finite


def angle_to_json(angle: Angle) -> Any:
    return [str(angle.parameter), angle.scale, angle.offset] if isinstance(angle, Symbolic) else angle


def angle_from_json(angle: Any) -> Angle:
    match angle:
        case [str(name), scale, offset] if _is_number(scale) and _is_number(offset):
            return Symbolic(name, scale, offset)
        case _ if _is_number(angle):
            return float(angle)
    raise InputError(f"an angle is a number or [parameter, scale, offset], not {excerpt(angle)}")


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < _LARGEST_NUMBER and math.isfinite(value)


def are_different_below(values: Any, count: int) -> bool:
    """Whether this is a list of different whole numbers from 0 to count - 1."""
    return (
        isinstance(values, list)
        and all(type(value) is int and 0 <= value < count for value in values)
        and len(set(values)) == len(values)
    )


def _are_different_names(values: Any) -> bool:
    return isinstance(values, list) and all(type(value) is str for value in values) and len(set(values)) == len(values)


def origin_to_json(origin: Origin) -> dict[str, Any]:
    circuit = origin.circuit
    return {
        "ancillas": origin.ancillas,
        "readout": origin.readout,
        "circuit": {
            "qubits": circuit.qubits,
            "ancillas": circuit.ancillas,
            "bits": circuit.bits,
            "registers": [[r.name, r.bits[0] if r.is_single else r.bits] for r in circuit.registers],
            "parameters": circuit.parameters.names,
            "expressions": {text: expression_to_json(tree) for text, tree in circuit.parameters.expressions.items()},
            "instructions": _instructions_to_json(circuit.instructions),
        },
    }


def expression_to_json(expression: Expression) -> Any:
    if isinstance(expression, Call):
        return [expression.function, *map(expression_to_json, expression.arguments)]
    return expression


def _instructions_to_json(instructions: Iterable[Instruction]) -> list[Any]:
    rows: list[Any] = []
    for instruction in instructions:
        match instruction:
            case LibraryGate(name, qubits, angles):
                rows.append([name, *qubits, *map(angle_to_json, angles)])
            case Measure(qubit, bit):
                rows.append(["measure", qubit, bit])
            case Reset(qubit):
                rows.append(["reset", qubit])
            case Branch(bits, value, then, otherwise):
                rows.append(["if", bits, value, _instructions_to_json(then), _instructions_to_json(otherwise)])
    return rows


def origin_from_json(document: Mapping[str, Any], vertices: int, inputs: list[int]) -> Origin:
    try:
        circuit = _circuit_from_json(document["circuit"])
    except RecursionError:
        raise InputError('"circuit" is nested too deeply') from None
    ancillas, readout = document.get("ancillas"), document.get("readout")
    if not isinstance(ancillas, list) or not are_different_below(inputs + ancillas, vertices):
        raise InputError('"ancillas" must be different vertices, none of them an input')
    if not isinstance(readout, list) or len(readout) != circuit.bits:
        raise InputError(f'"readout" must be a list with an entry for each of the {circuit.bits} bits')
    if not all(v is None or are_different_below([v], vertices) for v in readout):
        raise InputError('each entry of "readout" is a vertex or null')
    return Origin(circuit, tuple(ancillas), tuple(readout))


def _circuit_from_json(document: Any) -> SourceCircuit:
    match document:
        case {
            "qubits": qubits,
            "ancillas": int(ancillas),
            "bits": int(bits),
            "registers": list(registers),
            "parameters": names,
            "expressions": dict(expressions),
            "instructions": list(rows),
        } if _are_different_names(qubits) and _are_different_names(names) and min(ancillas, bits) >= 0:
            check_limit(ancillas, MAX_QUBITS, "ancillas")
        case _:
            raise InputError('"circuit" lacks a key, or one is of the wrong kind; docs/formats.md lists them')
    if clash := expressions.keys() & set(names):
        raise InputError(f"{excerpt(min(clash))} is both a parameter and an expression")
    trees = {text: _expression_from_json(tree, set(names)) for text, tree in expressions.items()}
    reader = _InstructionReader(len(qubits) + ancillas, bits, {*names, *trees})
    return SourceCircuit(
        qubits=tuple(qubits),
        instructions=reader.read(rows),
        ancillas=ancillas,
        bits=bits,
        registers=_registers_from_json(registers, bits),
        parameters=Parameters(tuple(names), trees),
    )


def _registers_from_json(rows: list[Any], count: int) -> tuple[Register, ...]:
    registers = []
    for row in rows:
        match row:
            case [str(name), int(bit)] if are_different_below([bit], count):
                registers.append(Register(name, (bit,), is_single=True))
            case [str(name), bits] if are_different_below(bits, count):
                registers.append(Register(name, tuple(bits)))
            case _:
                raise InputError(f"a register is a name and its bits, not {excerpt(row)}")
    if not _are_different_names([register.name for register in registers]):
        raise InputError("two registers have the same name")
    return tuple(registers)


def _expression_from_json(tree: Any, names: set[str]) -> Expression:
    match tree:
        case str(name) if name in names:
            return name
        case [str(function), _, *others] if function in FUNCTIONS and FUNCTIONS[function].arguments in (
            None,
            1 + len(others),
        ):
            return Call(function, tuple(_expression_from_json(argument, names) for argument in tree[1:]))
        case _ if _is_number(tree):
            return float(tree)
    raise InputError(f"an expression is a number, a parameter, or a function and its arguments, not {excerpt(tree)}")


class _InstructionReader:
    def __init__(self, qubits: int, bits: int, symbols: set[str]) -> None:
        self.qubits = qubits
        self.bits = bits
        self.symbols = symbols

    def read(self, rows: list[Any]) -> tuple[Instruction, ...]:
        return tuple(map(self._instruction, rows))

    def _instruction(self, row: Any) -> Instruction:
        match row:
            case [str(name), *operands] if name in LIBRARY and len(operands) == sum(LIBRARY[name]):
                count = LIBRARY[name].qubits
                angles = tuple(map(angle_from_json, operands[count:]))
                declared = all(angle.parameter in self.symbols for angle in angles if isinstance(angle, Symbolic))
                if declared and are_different_below(operands[:count], self.qubits):
                    return LibraryGate(name, tuple(operands[:count]), angles)
            case ["measure", qubit, bit]:
                if are_different_below([qubit], self.qubits) and are_different_below([bit], self.bits):
                    return Measure(qubit, bit)
            case ["reset", qubit] if are_different_below([qubit], self.qubits):
                return Reset(qubit)
            case ["if", bits, int(value), list(then), list(otherwise)]:
                if value >= 0 and are_different_below(bits, self.bits):
                    return Branch(tuple(bits), value, self.read(then), self.read(otherwise))
        raise InputError(f"an instruction of the circuit is malformed: {excerpt(row)}")
