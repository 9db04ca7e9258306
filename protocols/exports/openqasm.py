"""OpenQASM 3, with a register for each hamlet. Users' text appears as identifiers, or in comments as ASCII JSON."""

import json
import math
from collections.abc import Hashable, Iterator

from hamlets.model.angles import Angle, Symbolic
from hamlets.partitioning.result import Partition
from protocols.exports.gates import Gate, Gates, Place
from protocols.exports.options import DEFAULTS, Options
from protocols.exports.qasm_expressions import expression_code
from protocols.exports.qasm_names import identifiers
from protocols.exports.readout import unused_name
from protocols.operations import Protocol


def qasm_text(protocol: Protocol, split: Partition, options: Options = DEFAULTS) -> str:
    circuit = Gates(protocol, split, options)
    writer = _Writer(circuit)
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    lines += writer.declare_numbered_inputs() if options.unmeasured else writer.declare_inputs()
    for h, name in enumerate(split.network.names):
        if size := circuit.villagers[h] + circuit.mayors[h]:
            comment = f"{json.dumps(name)}: {circuit.villagers[h]} villagers, then mayors"
            lines.append(f"qubit[{size}] hamlet{h};  // {comment}")
    lines += writer.declare_bits()
    lines += _port_comments(circuit)
    lines += [writer.statement(gate) for gate in circuit.gates if gate.name != "input"]
    lines += writer.final_measurements()
    return "\n".join(lines) + "\n"


def _qubit(place: Place) -> str:
    return f"hamlet{place.hamlet}[{place.qubit}]"


def _port_comments(circuit: Gates) -> Iterator[str]:
    for role, ports in (("input", circuit.inputs), ("output", circuit.outputs)):
        for i, port in enumerate(ports):
            yield f"// {role} {i} is {_qubit(port.place)}: vertex {json.dumps(port.label)}"
    for name, start, end in zip(circuit.qubit_names, circuit.inputs, circuit.outputs, strict=False):
        yield f"// {json.dumps(name)} starts as {_qubit(start.place)} and ends as {_qubit(end.place)}"


def _renaming(name: str, identifier: str) -> str:
    return "" if name == identifier else f"  // renamed from {json.dumps(name)}"


class _Writer:
    """Writes the lines that use identifiers. The user's registers choose first, then the parameters, then `outcome`."""

    def __init__(self, circuit: Gates) -> None:
        self.circuit = circuit
        registers = circuit.readout.registers
        chosen = identifiers([*(register.name for register in registers), *circuit.parameters.names])
        self.registers = [register._replace(name=name) for register, name in zip(registers, chosen, strict=False)]
        self.inputs = dict(zip(circuit.parameters.names, chosen[len(registers) :], strict=True))
        self.outcome = unused_name("outcome", chosen)
        self.operands: dict[Hashable, str] = {}  # the code for each parameter and expression, once inputs are declared

    def declare_inputs(self) -> Iterator[str]:
        for name, identifier in self.inputs.items():
            self.operands[name] = identifier
            yield f"input float[64] {identifier};{_renaming(name, identifier)}"
        for text, expression in self.circuit.parameters.expressions.items():
            self.operands[text] = expression_code(expression, self.inputs)

    def declare_numbered_inputs(self) -> Iterator[str]:
        """One for each parameter or expression that an angle uses."""
        for number, symbol in enumerate(self.circuit.symbols()):
            self.operands[symbol] = f"parameter{number}"
            yield f"input float[64] parameter{number};  // {json.dumps(str(symbol))}"

    def declare_bits(self) -> Iterator[str]:
        """Ours come last, so that the user's bits keep their numbers."""
        for theirs, register in zip(self.circuit.readout.registers, self.registers, strict=True):
            if not register.bits:
                yield f"// the register {json.dumps(theirs.name)} is empty, which OpenQASM does not allow"
                continue
            size = "" if register.is_single else f"[{len(register.bits)}]"
            yield f"bit{size} {register.name};{_renaming(theirs.name, register.name)}"
        if self.circuit.bits:
            yield f"bit[{self.circuit.bits}] {self.outcome};{_renaming('outcome', self.outcome)}"

    def statement(self, gate: Gate) -> str:
        qubits = [_qubit(place) for place in gate.qubits]
        if gate.name == "bell":
            a, b = qubits
            return f"reset {a}; h {a}; reset {b}; h {b}; cz {a}, {b};  // Bell pair"
        if gate.name == "measure":
            return f"{self.outcome}[{gate.bit}] = measure {qubits[0]};"
        angle = "" if gate.angle is None else f"({self._radians(gate.angle)})"
        condition = "" if gate.bit is None else f"if ({self.outcome}[{gate.bit}]) "
        return f"{condition}{gate.name}{angle} {', '.join(qubits)};"

    def final_measurements(self) -> Iterator[str]:
        """An output that fills several bits is measured once for each."""
        for register in self.registers:
            for bit in self.circuit.readout.bits_of(register):
                if bit.output is not None:
                    yield f"{bit.name} = measure {_qubit(self.circuit.outputs[bit.output].place)};"

    def _radians(self, angle: Angle) -> str:
        if isinstance(angle, Symbolic):
            return f"{math.pi * angle.scale!r} * {self.operands[angle.parameter]} + {math.pi * angle.offset!r}"
        return repr(math.pi * angle)
