"""A Qiskit circuit. Qiskit is imported at the top, so import this module only once it is needed."""

import math
import operator
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from qiskit.circuit import ClassicalRegister, Clbit, Parameter, ParameterVector, QuantumCircuit, QuantumRegister

from hamlets.model.angles import Angle, Symbolic
from hamlets.model.expressions import Call, Expression, substitute
from hamlets.model.source import Parameters
from hamlets.partitioning.result import Partition
from protocols.exports.gates import Gate, Gates, Place
from protocols.exports.options import Options
from protocols.exports.qasm_names import VECTOR_ELEMENT
from protocols.exports.readout import Readout, unused_name
from protocols.operations import Protocol

_OPERATORS = {"+": operator.add, "*": operator.mul, "/": operator.truediv, "**": operator.pow}


def to_qiskit(protocol: Protocol, split: Partition, options: Options) -> Any:
    gates = Gates(protocol, split, Options(options.parameters))
    readout = Readout() if options.unmeasured else gates.readout
    builder = _Builder(gates, readout)
    for gate in gates.gates:
        builder.add(gate)
    circuit = builder.circuit
    for bit, output in enumerate(readout.outputs):
        if output is not None:
            circuit.measure(builder.qubit(gates.outputs[output].place), bit)

    # A circuit takes values only for the parameters in it, so those that cancelled go where they change no result.
    in_use = set(circuit.parameters)
    circuit.global_phase = sum(parameter for parameter in builder.parameters.values() if parameter not in in_use)
    circuit.metadata = {
        role: [circuit.find_bit(builder.qubit(port.place)).index for port in ports]
        for role, ports in (("inputs", gates.inputs), ("outputs", gates.outputs))
    }
    return circuit


class _Builder:
    """Qiskit allows any name, so the user's all stay and ours make way."""

    def __init__(self, gates: Gates, readout: Readout) -> None:
        self.circuit = _with_users_bits(readout)
        taken = {register.name for register in readout.registers}
        self.hamlets = {}
        for h, (villagers, mayors) in enumerate(zip(gates.villagers, gates.mayors, strict=True)):
            if villagers + mayors:
                self.hamlets[h] = QuantumRegister(villagers + mayors, unused_name(f"hamlet{h}", taken))
                self.circuit.add_register(self.hamlets[h])
        self.outcomes = ClassicalRegister(gates.bits, unused_name("outcome", taken))
        if gates.bits:
            self.circuit.add_register(self.outcomes)
        self.parameters = _parameter_objects(gates.parameters)
        self.symbols: Mapping[Any, Any] = self.parameters | {
            text: _evaluated(substitute(expression, {}), self.parameters)
            for text, expression in gates.parameters.expressions.items()
        }

    def qubit(self, place: Place) -> Any:
        return self.hamlets[place.hamlet][place.qubit]

    def add(self, gate: Gate) -> None:
        circuit = self.circuit
        qubits = [self.qubit(place) for place in gate.qubits]
        if gate.name == "bell":
            circuit.reset(qubits)
            circuit.h(qubits)
            circuit.cz(*qubits)
        elif gate.name == "measure":
            circuit.measure(*qubits, self.outcomes[gate.bit])
        elif gate.bit is not None:
            with circuit.if_test((self.outcomes[gate.bit], True)):
                getattr(circuit, gate.name)(*qubits)
        elif gate.angle is not None:
            getattr(circuit, gate.name)(self._radians(gate.angle), *qubits)
        elif gate.name != "input":
            getattr(circuit, gate.name)(*qubits)

    def _radians(self, angle: Angle) -> Any:
        if isinstance(angle, Symbolic):
            return math.pi * angle.scale * self.symbols[angle.parameter] + math.pi * angle.offset
        return math.pi * angle


def _with_users_bits(readout: Readout) -> Any:
    """A circuit of the user's bits alone. A register makes its own bits if it can, and then equals the user's."""
    bits: dict[int, Any] = {}
    registers = []
    for register in readout.registers:
        if bits.keys().isdisjoint(register.bits):
            made = ClassicalRegister(len(register.bits), register.name)
        else:
            made = ClassicalRegister(name=register.name, bits=[bits.get(b, Clbit()) for b in register.bits])
        bits.update(zip(register.bits, made, strict=True))
        registers.append(made)
    return QuantumCircuit([bits[b] for b in sorted(bits)], *registers)


def _parameter_objects(parameters: Parameters) -> dict[str, Any]:
    """The user's own, or new ones of the same names."""
    known = parameters.objects or _vector_elements(parameters.names)
    return {name: known[name] if name in known else Parameter(name) for name in parameters.names}


def _vector_elements(names: Sequence[str]) -> dict[str, Any]:
    """Qiskit binds a list of values in the order of the names, but puts `v[2]` before `v[10]` if `v` is a vector."""
    if list(names) == sorted(names):
        return {}
    lengths: dict[str, int] = defaultdict(int)
    for element in filter(None, map(VECTOR_ELEMENT.fullmatch, names)):
        lengths[element["vector"]] = max(lengths[element["vector"]], int(element["index"]) + 1)
    return {element.name: element for name, length in lengths.items() for element in ParameterVector(name, length)}


def _evaluated(expression: Expression, parameters: Mapping[str, Any]) -> Any:
    if not isinstance(expression, Call):
        return parameters[expression] if isinstance(expression, str) else expression
    arguments = [_evaluated(argument, parameters) for argument in expression.arguments]
    if expression.function in _OPERATORS:
        return reduce(_OPERATORS[expression.function], arguments)
    return getattr(arguments[0], expression.function)()  # Qiskit's expressions have a method for each function
