"""OpenQASM 3, with a register for each hamlet. Users' names appear only in comments, as ASCII JSON."""

import json
import math
from collections.abc import Hashable

from hamlets.model.angles import Angle, Symbolic
from protocols.exports.gates import Gates, Place
from protocols.plan import Plan


def _qubit(place: Place) -> str:
    return f"hamlet{place[0]}[{place[1]}]"


def qasm_text(plan: Plan) -> str:
    circuit = Gates(plan)
    parameters: dict[Hashable, str] = {}

    def radians(angle: Angle) -> str:
        if not isinstance(angle, Symbolic):
            return repr(math.pi * angle)
        name = parameters.setdefault(angle.parameter, f"parameter{len(parameters)}")
        return f"{math.pi * angle.scale!r} * {name} + {math.pi * angle.offset!r}"

    body = []
    for name, places, bit, angle in circuit.gates:
        qubits = list(map(_qubit, places))
        if name == "bell":
            body.append(" ".join(f"reset {q}; h {q};" for q in qubits) + f" cz {', '.join(qubits)};  // Bell pair")
        elif name == "measure":
            body.append(f"outcome[{bit}] = measure {qubits[0]};")
        else:
            gate = f"{name}{'' if angle is None else f'({radians(angle)})'} {', '.join(qubits)};"
            body.append(gate if bit is None else f"if (outcome[{bit}]) {gate}")
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    head += [f"input float[64] {name};  // {json.dumps(str(parameter))}" for parameter, name in parameters.items()]
    for h, (name, villagers, mayors) in enumerate(
        zip(plan.partition.network.names, circuit.villagers, circuit.mayors, strict=True)
    ):
        if villagers + mayors:
            head.append(
                f"qubit[{villagers + mayors}] hamlet{h};  // {json.dumps(name)}: {villagers} villagers, then mayors"
            )
    head += [f"bit[{circuit.bits}] outcome;"] * (circuit.bits > 0)
    for role, vertices in (("input", circuit.inputs), ("output", circuit.outputs)):
        head += [
            f"// {role} {i} is {_qubit(place)}: vertex {json.dumps(label)}" for i, (label, place) in enumerate(vertices)
        ]
    return "\n".join(head + body) + "\n"
