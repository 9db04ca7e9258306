import json
import math
import random
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
import qiskit.qasm3
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.quantum_info import Statevector, state_fidelity
from qiskit_aer import AerSimulator
from simulation import circuits

import hamlets
import protocols
from protocols.exports.node_programs import nodes_text
from protocols.exports.openqasm import qasm_text

AWKWARD = ['a"; x q; //', "b\nx hamlet0[0];", "<c>&$x^2$", "*/ d\u2028é"]
NETWORKS = [
    {},
    {"topology": "line", "mayors": 2, "protocol": "relay"},
    {"topology": "star", "mayors": 2, "protocol": "vcg"},
]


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


@pytest.mark.parametrize("dynamic", [None, "rigid", "eager"])
@settings(max_examples=12)
@given(source=circuits(most_qubits=3, most_gates=9), network=st.sampled_from(NETWORKS), seed=st.integers(0, 999))
def test_qasm_and_node_programs_compute_the_circuit_on_aer(dynamic, source, network, seed):
    plan = protocols.distribute(source, 3, dynamic=dynamic, method="random", samples=1, seed=seed, **network)
    assume(sum(plan.peak) <= 12)
    for circuit, outputs in (from_qasm(qasm_of(plan)), from_nodes(nodes_of(plan), random.Random(seed))):
        assert state_fidelity(final_state(circuit, outputs, seed), Statevector(source)) == pytest.approx(1, abs=1e-9)


def test_qasm_has_a_register_a_hamlet_and_takes_parameters():
    source = QuantumCircuit(2)
    source.ry(2 * Parameter("θ 1") + 1, 0)
    source.cx(0, 1)
    circuit, outputs = from_qasm(qasm_of(protocols.distribute(source, 2)))
    assert [register.name for register in circuit.qregs] == ["hamlet0", "hamlet1"]
    found = final_state(circuit.assign_parameters([0.3]), outputs, 1)
    assert state_fidelity(found, Statevector(source.assign_parameters([0.3]))) == pytest.approx(1)


@pytest.fixture
def awkward():
    return protocols.distribute(nx.path_graph(AWKWARD), network=hamlets.Network([2, 2], names=AWKWARD[1:3]))


def test_labels_stay_text_in_every_export(awkward, tmp_path):
    expected = QuantumCircuit(4)
    expected.h(range(4))
    expected.cz(range(3), range(1, 4))
    assert state_fidelity(final_state(*from_qasm(qasm_of(awkward)), 0), Statevector(expected)) == pytest.approx(1)
    assert {o["vertex"] for node in json.loads(nodes_of(awkward))["hamlets"] for o in node["outputs"]} == set(AWKWARD)
    awkward.plot(tmp_path / "plan.svg")
    assert ElementTree.parse(tmp_path / "plan.svg").getroot().tag.endswith("svg")
    assert "<c>&$…" in [text.get_text() for text in awkward.plot().axes[0].texts]


@pytest.mark.parametrize(("name", "start"), [("p.png", b"\x89PNG"), ("p.SVG", b"<?xml"), ("p.pdf", b"%PDF")])
def test_pictures_by_suffix(cli, name, start):
    assert cli(f"distribute grid:3x3 -k 2 --plot {name}").status == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(("source", "k", "panels"), [("grid:1", 1, 3), (nx.empty_graph(5), 2, 3), ("grid:50x50", 9, 2)])
def test_a_notebook_shows_any_plan_and_a_large_one_by_hamlet(source, k, panels):
    plan = protocols.distribute(source, k, method="bury")
    assert plan._repr_png_().startswith(b"\x89PNG")
    assert len(plan.plot().axes) == panels
