"""What a Qiskit operation is made of.

An operation is recognised by its class and never by its name, since a user's gate may have any name. Qiskit's
transpiler does go by name, so it is only given operations of Qiskit's own classes.
"""

from contextlib import suppress
from functools import cache
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.model.source import LIBRARY


@cache
def _standard_names() -> dict[type, str]:
    from qiskit.circuit.library import get_standard_gate_name_mapping

    return {gate.base_class: name for name, gate in get_standard_gate_name_mapping().items()}


def library_name(operation: Any) -> str | None:
    """The name of the library gate that this is, if it is one."""
    name = _standard_names().get(getattr(operation, "base_class", object))
    has_open_controls = (
        hasattr(operation, "ctrl_state") and operation.ctrl_state != (1 << operation.num_ctrl_qubits) - 1
    )
    return name if name in LIBRARY and not has_open_controls else None


def definition_of(operation: Any) -> Any:
    """A circuit of simpler operations that does the same."""
    from qiskit.exceptions import QiskitError

    try:
        if (definition := getattr(operation, "definition", None)) is not None:
            return definition
    except (ArithmeticError, ValueError, QiskitError) as error:
        raise InputError(f"the definition of {excerpt(operation.name)} cannot be evaluated: {error}") from None
    with suppress(QiskitError):
        if (synthesised := _synthesised(operation)) is not None:
            return synthesised
    raise InputError(f"the instruction {excerpt(operation.name)} has no definition in gates")


def _synthesised(operation: Any) -> Any:
    """Gates for an operation without a definition: a Clifford, say, an annotated gate or a bare matrix."""
    from qiskit import QuantumCircuit, transpile
    from qiskit.circuit import AnnotatedOperation, ControlFlowOp, ControlledGate, Gate, Instruction
    from qiskit.circuit.library import UnitaryGate

    if operation.num_clbits or isinstance(operation, ControlFlowOp):
        return None
    kind = getattr(operation, "base_class", type(operation))
    if isinstance(operation, AnnotatedOperation):
        operation = AnnotatedOperation(_in_library_gates(operation.base_op).to_gate(), operation.modifiers)
    elif kind in (Gate, ControlledGate, Instruction) or not kind.__module__.startswith("qiskit."):
        if not hasattr(operation, "__array__"):
            return None
        operation = UnitaryGate(operation.to_matrix())
    alone = QuantumCircuit(operation.num_qubits)
    alone.append(operation, alone.qubits)
    lowered = transpile(alone, basis_gates=["u", "cx"], optimization_level=0, qubits_initially_zero=False)
    return lowered if all(library_name(instruction.operation) for instruction in lowered.data) else None


def _in_library_gates(operation: Any) -> Any:
    """The operation as a circuit in which no user's name is left. It keeps the global phase, which a control shows."""
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(operation.num_qubits)
    if library_name(operation):
        circuit.append(operation, circuit.qubits)
        return circuit
    definition = definition_of(operation)
    circuit.global_phase = definition.global_phase
    for instruction in definition.data:
        qubits = [definition.find_bit(qubit).index for qubit in instruction.qubits]
        circuit.compose(_in_library_gates(instruction.operation), qubits, inplace=True)
    return circuit
