"""Read a Qiskit circuit. Qiskit is imported at the top, so import this module only once it is needed."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from qiskit import circuit as qk
from qiskit.circuit.library import GlobalPhaseGate

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_GATES, MAX_QUBITS, check_limit
from hamlets.circuits.conditions import branch, branch_size
from hamlets.circuits.deferral import elementary
from hamlets.circuits.gates import Circuit
from hamlets.circuits.qiskit_angles import AngleReader
from hamlets.circuits.qiskit_conditions import arms
from hamlets.circuits.qiskit_definitions import definition_of, library_name
from hamlets.model.source import Instruction, LibraryGate, Measure, Register, Reset, SourceCircuit

_IDLE = (qk.Barrier, qk.Delay, GlobalPhaseGate)


def from_qiskit(circuit: Any) -> Circuit:
    check_limit(circuit.num_qubits, MAX_QUBITS, "qubits")
    angles = AngleReader(circuit)
    try:
        _count_gates(circuit, {})
        instructions = tuple(_read(circuit, range(circuit.num_qubits), range(circuit.num_clbits), angles))
        registers = [
            Register(register.name, tuple(circuit.find_bit(bit).index for bit in register))
            for register in circuit.cregs
        ]
        source = SourceCircuit(
            qubits=_qubit_names(circuit),
            instructions=instructions,
            bits=circuit.num_clbits,
            registers=tuple(registers),
            parameters=angles.parameters(),
        )
        return elementary(source)
    except RecursionError:
        raise InputError("the gate definitions are nested too deeply") from None


def instructions_of(circuit: Any) -> Iterator[Instruction]:
    """The instructions alone, of a circuit that is known to be within the limits."""
    return _read(circuit, range(circuit.num_qubits), range(circuit.num_clbits), AngleReader(circuit))


def _qubit_names(circuit: Any) -> tuple[str, ...]:
    """By each qubit's first register. One that is in no register is named as OpenQASM names a physical qubit."""
    names = []
    for number, qubit in enumerate(circuit.qubits):
        places = [f"{register.name}[{index}]" for register, index in circuit.find_bit(qubit).registers]
        names.append(places[0] if places else f"${number}")
    return tuple(names)


def _count_gates(circuit: Any, counted: dict[Hashable, tuple[int, Any]]) -> int:
    """Refuse too many gates without writing them out, since nested definitions can double at each level."""
    bit_number = {bit: number for number, bit in enumerate(circuit.clbits)}
    total = 0
    for instruction in circuit.data:
        operation = instruction.operation
        if library_name(operation) or isinstance(operation, (*_IDLE, qk.Measure, qk.Reset)):
            total += 1
        elif isinstance(operation, qk.ForLoopOp):
            values, _, body = operation.params
            total += len(values) * _count_gates(body, counted)
        elif isinstance(operation, qk.BoxOp):
            total += _count_gates(operation.blocks[0], counted)
        elif isinstance(operation, qk.IfElseOp | qk.SwitchCaseOp):
            size = 0
            for arm in reversed(arms(operation, bit_number)):
                size = branch_size(arm.condition, _count_gates(arm.block, counted), size)
            total += size
        else:
            # Within an OpenQASM 2 file a name has one definition, though each use of it is a new object.
            is_from_file = str(type(operation).__module__).startswith("qiskit.qasm2")
            key = (operation.name, operation.num_qubits) if is_from_file else id(operation)
            if key not in counted:  # the operation is kept, so that no other takes its id
                counted[key] = _count_gates(definition_of(operation), counted), operation
            total += counted[key][0]
        check_limit(total, MAX_GATES, "gates, with definitions and loops written out,")
    return max(total, 1)


def _read(circuit: Any, qubits: Sequence[int], bits: Sequence[int], angles: AngleReader) -> Iterator[Instruction]:
    """The instructions of a circuit or a block, whose own qubits and bits have these numbers."""
    qubit_number = dict(zip(circuit.qubits, qubits, strict=True))
    bit_number = dict(zip(circuit.clbits, bits, strict=True))
    for instruction in circuit.data:
        operation = instruction.operation
        on = tuple(qubit_number[qubit] for qubit in instruction.qubits)
        into = tuple(bit_number[bit] for bit in instruction.clbits)
        if name := library_name(operation):
            yield LibraryGate(name, on, tuple(map(angles.angle, operation.params)))
        elif isinstance(operation, qk.Measure):
            yield Measure(on[0], into[0])
        elif isinstance(operation, qk.Reset):
            yield Reset(on[0])
        elif isinstance(operation, qk.IfElseOp | qk.SwitchCaseOp):
            rest: tuple[Instruction, ...] = ()
            for arm in reversed(arms(operation, bit_number)):
                rest = branch(arm.condition, tuple(_read(arm.block, on, into, angles)), rest)
            yield from rest
        elif isinstance(operation, qk.ForLoopOp):
            values, counter, body = operation.params
            for value in values:
                turn = body if counter is None else body.assign_parameters({counter: value}, strict=False)
                yield from _read(turn, on, into, angles)
        elif isinstance(operation, qk.BoxOp):
            yield from _read(operation.blocks[0], on, into, angles)
        elif not isinstance(operation, _IDLE):
            yield from _read(definition_of(operation), on, into, angles)
