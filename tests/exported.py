"""Exports as Qiskit circuits, and their results on Aer."""

import json
import math

import qiskit.qasm3
from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator

from protocols.exports.node_programs import nodes_text
from protocols.exports.openqasm import qasm_text


def qasm_of(plan):
    return qasm_text(plan.protocol, plan.partition)


def nodes_of(plan):
    return nodes_text(plan.protocol, plan.partition)


def final_state(circuit, outputs, seed):
    """Run on Aer, and keep the given qubits in the given order."""
    circuit.save_density_matrix(outputs)
    return (
        AerSimulator(method="statevector").run(circuit, shots=1, seed_simulator=seed).result().data()["density_matrix"]
    )


def from_qasm(text):
    circuit = qiskit.qasm3.loads(text)
    qubits = {f"{register.name}[{i}]:": qubit for register in circuit.qregs for i, qubit in enumerate(register)}
    return circuit, [qubits[line.split()[4]] for line in text.splitlines() if line.startswith("// output")]


def from_nodes(text, rng):
    """Play the hamlets in a random order. Each sees only the bits that it has measured or received."""
    nodes = json.loads(text)["hamlets"]
    places = [(h, q) for h, node in enumerate(nodes) for q in range(node["villagers"] + node["mayors"])]
    circuit = QuantumCircuit(len(places), 1 + sum(len(node["program"]) for node in nodes))
    programs, known, mail = [node["program"][::-1] for node in nodes], [set() for _ in nodes], set()

    def can_step(h):
        step = programs[h][-1]
        if step["op"] == "bell":
            return programs[step["with"]][-1].get("with") == h
        return step["op"] != "receive" or (step["from"], h, step["bit"]) in mail

    while any(programs):
        h = rng.choice([h for h in range(len(nodes)) if programs[h] and can_step(h)])
        step = programs[h].pop()
        op, qubits = step["op"], [places.index((h, q)) for q in step.get("qubits", [])]
        assert {step[key] for key in ("if", "bit") if key in step} <= known[h] or op in ("measure", "receive")
        known[h].add(step.get("bit"))
        if op == "bell":
            qubits.append(places.index((step["with"], *programs[step["with"]].pop()["qubits"])))
            circuit.reset(qubits)
            circuit.h(qubits)
            circuit.cz(*qubits)
        elif op == "send":
            mail.add((h, step["to"], step["bit"]))
        elif op == "measure":
            circuit.measure(*qubits, step["bit"])
        elif "if" in step:
            with circuit.if_test((step["if"], 1)):
                getattr(circuit, op)(*qubits)
        elif op != "receive":
            getattr(circuit, op)(*([math.pi * step["angle"]] if "angle" in step else []), *qubits)
    outputs = sorted(
        (o["index"], places.index((h, o["qubit"]))) for h, node in enumerate(nodes) for o in node["outputs"]
    )
    return circuit, [qubit for _, qubit in outputs]
