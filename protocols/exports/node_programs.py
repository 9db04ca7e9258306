"""One program for each hamlet, with the messages between them: the format `hamlets-nodes/1` of docs/formats.md."""

import json
from collections import defaultdict
from typing import Any

from hamlets.inputs.saved_program import angle_to_json
from protocols.exports.gates import Gates
from protocols.plan import Plan


def node_programs(plan: Plan) -> list[dict[str, Any]]:
    """Each program is its hamlet's share of one global order and sends never wait, so they cannot deadlock."""
    circuit = Gates(plan)
    nodes: list[dict[str, Any]] = [
        {"hamlet": h, "name": name, "villagers": circuit.villagers[h], "mayors": circuit.mayors[h]}
        | {"inputs": [], "outputs": [], "program": []}
        for h, name in enumerate(plan.partition.network.names)
    ]
    for role, vertices in (("inputs", circuit.inputs), ("outputs", circuit.outputs)):
        for i, (label, (h, qubit)) in enumerate(vertices):
            nodes[h][role].append({"index": i, "vertex": label, "qubit": qubit})
    readers: dict[int | None, set[int]] = defaultdict(set)
    for gate in circuit.gates:
        readers[gate.bit].add(gate.qubits[0][0])
    unread: dict[tuple[int, int | None], int] = {}
    for name, places, bit, angle in circuit.gates:
        h, qubits = places[0][0], [qubit for _, qubit in places]
        program = nodes[h]["program"]
        if name == "bell":
            for (here, qubit), (there, _) in (places, places[::-1]):
                nodes[here]["program"].append({"op": "bell", "qubits": [qubit], "with": there})
        elif name == "measure":
            program.append({"op": name, "qubits": qubits, "bit": bit})
            for reader in sorted(readers[bit] - {h}):
                program.append({"op": "send", "bit": bit, "to": reader})
                unread[reader, bit] = h
        else:
            if (h, bit) in unread:
                program.append({"op": "receive", "bit": bit, "from": unread.pop((h, bit))})
            extras = {"if": bit, "angle": None if angle is None else angle_to_json(angle)}
            program.append({"op": name, "qubits": qubits} | {key: x for key, x in extras.items() if x is not None})
    return nodes


def node_text(node: dict[str, Any]) -> str:
    """JSON with one operation to a line."""
    head = json.dumps({key: value for key, value in node.items() if key != "program"})
    return head[:-1] + ', "program": [\n' + ",\n".join(f"  {json.dumps(step)}" for step in node["program"]) + "\n]}"


def nodes_text(plan: Plan) -> str:
    return '{"format": "hamlets-nodes/1", "hamlets": [\n' + ",\n".join(map(node_text, node_programs(plan))) + "\n]}\n"
