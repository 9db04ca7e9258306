"""One program for each hamlet, with the messages between them: the format `hamlets-nodes/1` of docs/exports.md."""

import json
from collections import defaultdict
from typing import Any

from hamlets.inputs.saved_circuit import angle_to_json, expression_to_json
from hamlets.partitioning.result import Partition
from protocols.exports.gates import Gate, Gates
from protocols.exports.options import DEFAULTS, Options
from protocols.operations import Protocol


def node_programs(circuit: Gates, split: Partition) -> list[dict[str, Any]]:
    """Each program is its hamlet's share of one global order and sends never wait, so they cannot deadlock."""
    programs = _programs(circuit.gates, len(split.network))
    nodes: list[dict[str, Any]] = [
        {
            "hamlet": h,
            "name": name,
            "villagers": circuit.villagers[h],
            "mayors": circuit.mayors[h],
            "inputs": [],
            "outputs": [],
            "program": programs[h],
        }
        for h, name in enumerate(split.network.names)
    ]
    for role, ports in (("inputs", circuit.inputs), ("outputs", circuit.outputs)):
        for i, (label, place) in enumerate(ports):
            port = {"index": i, "vertex": label, "qubit": place.qubit}
            if i < len(circuit.qubit_names):
                port["name"] = circuit.qubit_names[i]
            nodes[place.hamlet][role].append(port)
    for bit in circuit.readout.bits():
        if bit.output is None:
            nodes[0].setdefault("bits", {})[bit.name] = None
        else:
            nodes[circuit.outputs[bit.output].place.hamlet].setdefault("bits", {})[bit.name] = bit.output
    return nodes


def _programs(gates: list[Gate], k: int) -> list[list[dict[str, Any]]]:
    """A bit is sent as soon as it is measured, and received just before it is first needed."""
    readers: dict[int | None, set[int]] = defaultdict(set)
    for gate in gates:
        readers[gate.bit].add(gate.qubits[0].hamlet)
    sender: dict[tuple[int, int | None], int] = {}  # by reader and bit, until it is received
    programs: list[list[dict[str, Any]]] = [[] for _ in range(k)]
    for gate in gates:
        if gate.name == "bell":
            for here, there in (gate.qubits, gate.qubits[::-1]):
                programs[here.hamlet].append({"op": "bell", "qubits": [here.qubit], "with": there.hamlet})
            continue
        h = gate.qubits[0].hamlet
        step: dict[str, Any] = {"op": gate.name, "qubits": [place.qubit for place in gate.qubits]}
        if gate.name == "input":  # a reader that knows of no resident inputs starts it in |0>
            step |= {"op": "reset", "resident": True}
        if gate.name == "measure":
            programs[h].append(step | {"bit": gate.bit})
            for reader in sorted(readers[gate.bit] - {h}):
                programs[h].append({"op": "send", "bit": gate.bit, "to": reader})
                sender[reader, gate.bit] = h
            continue
        if (h, gate.bit) in sender:
            programs[h].append({"op": "receive", "bit": gate.bit, "from": sender.pop((h, gate.bit))})
        if gate.bit is not None:
            step["if"] = gate.bit
        if gate.angle is not None:
            step["angle"] = angle_to_json(gate.angle)
        programs[h].append(step)
    return programs


def _node_text(node: dict[str, Any]) -> str:
    """JSON with one operation to a line."""
    head = json.dumps({key: value for key, value in node.items() if key != "program"}).removesuffix("}")
    steps = ",\n".join(f"  {json.dumps(step)}" for step in node["program"])
    return head + ', "program": [\n' + steps + "\n]}"


def _circuit_keys(circuit: Gates) -> dict[str, Any]:
    """The user's registers and parameters, where there are any."""
    readout = circuit.readout
    keys = {
        "registers": {register.name: [readout.outputs[b] for b in register.bits] for register in readout.registers},
        "parameters": circuit.parameters.names,
        "expressions": {text: expression_to_json(tree) for text, tree in circuit.parameters.expressions.items()},
    }
    return {key: value for key, value in keys.items() if value}


def nodes_text(protocol: Protocol, split: Partition, options: Options = DEFAULTS) -> str:
    circuit = Gates(protocol, split, options)
    keys = {"format": "hamlets-nodes/1"} | ({} if options.unmeasured else _circuit_keys(circuit))
    nodes = ",\n".join(_node_text(node) for node in node_programs(circuit, split))
    return json.dumps(keys).removesuffix("}") + ', "hamlets": [\n' + nodes + "\n]}\n"
