"""OpenQASM 3, with a register for each hamlet. Users' names appear only in comments, as ASCII JSON."""

import json
import math
from collections.abc import Hashable, Mapping

from hamlets.model.angles import Angle, Symbolic
from hamlets.partitioning.result import Partition
from protocols.exports.gates import Gate, Gates, Place
from protocols.operations import Protocol


def _qubit(place: Place) -> str:
    return f"hamlet{place.hamlet}[{place.qubit}]"


def qasm_text(protocol: Protocol, split: Partition) -> str:
    circuit = Gates(protocol, split)
    parameters: dict[Hashable, str] = {}
    for gate in circuit.gates:
        if isinstance(gate.angle, Symbolic):
            parameters.setdefault(gate.angle.parameter, f"parameter{len(parameters)}")
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    for parameter, name in parameters.items():
        lines.append(f"input float[64] {name};  // {json.dumps(str(parameter))}")
    for h, name in enumerate(split.network.names):
        if size := circuit.villagers[h] + circuit.mayors[h]:
            comment = f"{json.dumps(name)}: {circuit.villagers[h]} villagers, then mayors"
            lines.append(f"qubit[{size}] hamlet{h};  // {comment}")
    if circuit.bits:
        lines.append(f"bit[{circuit.bits}] outcome;")
    for role, ports in (("input", circuit.inputs), ("output", circuit.outputs)):
        for i, port in enumerate(ports):
            lines.append(f"// {role} {i} is {_qubit(port.place)}: vertex {json.dumps(port.label)}")
    lines += [_statement(gate, parameters) for gate in circuit.gates]
    return "\n".join(lines) + "\n"


def _statement(gate: Gate, parameters: Mapping[Hashable, str]) -> str:
    qubits = [_qubit(place) for place in gate.qubits]
    if gate.name == "bell":
        a, b = qubits
        return f"reset {a}; h {a}; reset {b}; h {b}; cz {a}, {b};  // Bell pair"
    if gate.name == "measure":
        return f"outcome[{gate.bit}] = measure {qubits[0]};"
    angle = "" if gate.angle is None else f"({_radians(gate.angle, parameters)})"
    condition = "" if gate.bit is None else f"if (outcome[{gate.bit}]) "
    return f"{condition}{gate.name}{angle} {', '.join(qubits)};"


def _radians(angle: Angle, parameters: Mapping[Hashable, str]) -> str:
    if isinstance(angle, Symbolic):
        return f"{math.pi * angle.scale!r} * {parameters[angle.parameter]} + {math.pi * angle.offset!r}"
    return repr(math.pi * angle)
