"""Qiskit circuits. The one module that knows Qiskit's objects."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import MAX_GATES, check_limit
from hamlets.circuits.deferral import Deferral
from hamlets.circuits.gates import DECOMPOSITIONS, Circuit
from hamlets.model.angles import Angle, Symbolic, tidy

_IDLE = ("barrier", "delay", "global_phase")


def from_qiskit(circuit: Any) -> Circuit:
    deferral = Deferral(circuit.num_qubits)
    try:
        check_limit(_size(circuit, {}), MAX_GATES, "gates, with definitions and loops written out,")
        _walk(circuit, range(circuit.num_qubits), range(circuit.num_clbits), deferral)
    except RecursionError:
        raise InputError("the gate definitions are nested too deeply") from None
    return deferral.circuit


@cache
def _known_classes() -> dict[str, type]:
    from qiskit.circuit.library import get_standard_gate_name_mapping

    return {name: gate.base_class for name, gate in get_standard_gate_name_mapping().items()}


def _is_known(operation: Any) -> bool:
    """Whether it is a library gate that we decompose, and not a user's gate of the same name."""
    return operation.name in DECOMPOSITIONS and _known_classes().get(operation.name) is operation.base_class


def _definition(operation: Any) -> Any:
    from qiskit import QuantumCircuit, transpile
    from qiskit.exceptions import QiskitError

    try:
        if (definition := getattr(operation, "definition", None)) is not None:
            return definition
    except (ArithmeticError, ValueError, QiskitError) as error:
        raise InputError(f"the definition of {excerpt(operation.name)} cannot be evaluated: {error}") from None
    if not operation.num_clbits and not hasattr(operation, "blocks"):  # a Clifford, say, or an annotated gate
        with suppress(QiskitError):
            alone = QuantumCircuit(operation.num_qubits)
            alone.append(operation, alone.qubits)
            lowered = transpile(alone, basis_gates=["u", "cx"], optimization_level=0, qubits_initially_zero=False)
            if all(instruction.name in ("u", "cx") for instruction in lowered.data):
                return lowered
    raise InputError(f"the instruction {excerpt(operation.name)} has no definition in gates")


def _size(circuit: Any, sizes: dict[Hashable, int]) -> int:
    """Count the gates without writing them out, since nested definitions can double at each level."""
    total = 0
    for operation in (instruction.operation for instruction in circuit.data):
        if operation.name in ("if_else", "for_loop", "box"):
            turns = len(operation.params[0]) if operation.name == "for_loop" else 1
            total += turns * sum(_size(block, sizes) for block in operation.blocks)
        elif operation.name in (*_IDLE, "measure", "reset") or _is_known(operation):
            total += 1
        else:
            if (key := (operation.name, operation.num_qubits)) not in sizes:
                sizes[key] = _size(_definition(operation), sizes)
            total += sizes[key]
    return max(total, 1)


def _walk(circuit: Any, wires: Sequence[int], bits: Sequence[int], deferral: Deferral) -> None:
    wire_of, bit_of = dict(zip(circuit.qubits, wires, strict=True)), dict(zip(circuit.clbits, bits, strict=True))
    for instruction in circuit.data:
        operation = instruction.operation
        name = operation.name
        on = [wire_of[qubit] for qubit in instruction.qubits]
        into = [bit_of[bit] for bit in instruction.clbits]
        if _is_known(operation):
            deferral.gate(name, on, [_angle(value) for value in operation.params])
        elif name == "measure":
            deferral.measure(on[0], into[0])
        elif name == "reset":
            deferral.reset(on[0])
        elif name == "if_else":
            _branch(operation, on, into, _flag(operation.condition, bit_of, deferral), deferral)
        elif name == "for_loop":
            values, counter, body = operation.params
            for value in values:
                _walk(body.assign_parameters({counter: value}, strict=False) if counter else body, on, into, deferral)
        elif name == "box":
            _walk(operation.blocks[0], on, into, deferral)
        elif name not in _IDLE:
            _walk(_definition(operation), on, into, deferral)


def _flag(condition: Any, bit_of: dict[Any, int], deferral: Deferral) -> int | bool:
    if not isinstance(condition, tuple):
        raise InputError("a condition must compare one bit or one register with a number")
    target, value = condition
    return deferral.flag_for([bit_of[target]] if target in bit_of else [bit_of[bit] for bit in target], int(value))


def _branch(operation: Any, wires: list[int], bits: list[int], flag: int | bool, deferral: Deferral) -> None:
    for block, taken in zip(operation.blocks, (True, False), strict=False):
        if flag is taken:
            _walk(block, wires, bits, deferral)
        elif not isinstance(flag, bool):
            with deferral.controlled_by(flag if taken else deferral.negation(flag)):
                _walk(block, wires, bits, deferral)


def _angle(value: Any) -> Angle:
    """From radians. An expression that is not linear in one parameter becomes a parameter named by its text."""
    parameters = list(getattr(value, "parameters", ()))
    if not parameters:
        return tidy(float(value) / math.pi)
    slope = value.gradient(parameters[0]) if len(parameters) == 1 else value
    if getattr(slope, "parameters", None):
        return Symbolic(str(value), 1 / math.pi)
    return Symbolic(
        parameters[0].name, complex(slope).real / math.pi, tidy(float(value.bind({parameters[0]: 0})) / math.pi)
    )
