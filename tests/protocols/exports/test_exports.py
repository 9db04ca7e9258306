import json
import random
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from exported import final_state, from_nodes, from_qasm, nodes_of, qasm_of
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.quantum_info import Statevector, state_fidelity
from simulation import circuits

import hamlets
import protocols

AWKWARD = ['a"; x q; //', "b\nx hamlet0[0];", "<c>&$x^2$", "*/ d\u2028é"]
NETWORKS = [
    {},
    {"topology": "line", "mayors": 2, "protocol": "relay"},
    {"topology": "star", "mayors": 2, "protocol": "vcg"},
]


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
