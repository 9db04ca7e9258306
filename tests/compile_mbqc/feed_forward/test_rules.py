"""Saved files are run from their JSON alone, and give what the user's program gives."""

import json
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import stim
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from photonic_simulator import Shot, exact_chances, kept_state, sampled_bits
from qiskit import QuantumCircuit
from qiskit.circuit import Clbit, Parameter
from qiskit.quantum_info import Statevector, hellinger_fidelity
from simulation import circuits, exact_distribution, measured_circuits

import compile_mbqc
import hamlets
import protocols
from compile_mbqc.feed_forward.rules import rules_for
from compile_mbqc.hardware.machine import resource_state_of
from compile_mbqc.results.json_format import result_text

BACK_ENDS = {
    "oneq": {},
    "ring": {"resource_state": "ring6"},
    "dc-mbqc": {"backend": "dc-mbqc", "qpus": 3},
    "dc-mbqc lattice": {"backend": "dc-mbqc", "qpus": 2, "mapper": "oneadapt"},
    "oneadapt": {"backend": "oneadapt"},
    "stmc": {"backend": "stmc", "time_limit": 0},
}
MOST_VERTICES = 15  # for a state vector
TRANSLATIONS = st.sampled_from(["plain", "simplified"])


def saved(source, **options):
    result = compile_mbqc.compile(source, **options)
    return json.loads(result_text(result, result.figures, result.verdict))


def graph_state(graph):
    circuit = QuantumCircuit(len(graph))
    circuit.h(range(len(graph)))
    circuit.cz(*zip(*graph.edges, strict=True))
    return Statevector(circuit).reverse_qargs().data


def assert_same(found, wanted):
    assert max(abs(found[key] - wanted[key]) for key in {*found, *wanted}) < 1e-5


def assert_same_state(found, wanted):
    assert abs(np.vdot(found, wanted)) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("name", BACK_ENDS)
@settings(max_examples=8)
@given(circuit=measured_circuits(most_qubits=2, most_steps=4), translation=TRANSLATIONS, seed=st.integers(0, 99))
def test_a_file_gives_the_distribution_of_the_users_bits(name, circuit, translation, seed):
    program = hamlets.load(circuit, translation=translation)
    assume(len(program) <= MOST_VERTICES)
    assert_same(exact_chances(saved(program, **BACK_ENDS[name]), random.Random(seed)), exact_distribution(circuit))


@settings(max_examples=30)
@given(circuits(most_qubits=3, most_gates=5), TRANSLATIONS, st.sampled_from(["oneq", "oneadapt"]))
def test_a_circuit_without_measurements_starts_in_zero_and_has_its_qubits_read(circuit, translation, backend):
    program = hamlets.load(circuit, translation=translation)
    assume(len(program) <= MOST_VERTICES)
    chances = Statevector(circuit).probabilities_dict()
    wanted = Counter({tuple(map(int, reversed(bits))): chance for bits, chance in chances.items()})
    assert_same(exact_chances(saved(program, backend=backend), random.Random(0), Shot.qubits), wanted)


@pytest.mark.parametrize("name", ["oneq", "dc-mbqc", "oneadapt", "stmc"])
def test_shots_in_the_files_own_order_give_qiskits_distribution(name):
    circuit = QuantumCircuit(3, 3)
    circuit.ry(0.8, 0)
    circuit.cx(0, 1)
    circuit.rzz(0.7, 1, 2)
    circuit.rx(2.6, 2)
    circuit.measure([0, 1, 2], [2, 0, 1])
    document = saved(circuit, **BACK_ENDS[name])
    wanted = exact_distribution(circuit)
    assert_same(exact_chances(document, random.Random(0)), wanted)
    assert hellinger_fidelity(sampled_bits(document, 60, random.Random(0)), wanted) > 0.9


def test_a_bit_that_is_in_no_register_is_still_given():
    circuit = QuantumCircuit(1, 1)
    circuit.add_bits([Clbit()])
    circuit.ry(1.0, 0)
    circuit.measure(0, 1)
    circuit.reset(0)
    document = saved(circuit)
    assert document["rules"]["registers"] == {"c": document["rules"]["bits"][:1]}
    assert_same(exact_chances(document, random.Random(0)), exact_distribution(circuit))


def test_a_wire_that_is_never_measured_before_its_end():
    circuit = QuantumCircuit(4, 4)
    circuit.x(0)
    circuit.cz(0, 1)
    circuit.cz(2, 3)
    circuit.h(2)
    circuit.measure(range(4), range(4))
    document = saved(circuit)
    assert set(document["graph"]["inputs"]) & {v for v, *_ in document["graph"]["outputs"]}
    assert_same(exact_chances(document, random.Random(0)), Counter({(1, 0, 0, 0): 0.5, (1, 0, 1, 0): 0.5}))


@pytest.mark.parametrize("name", BACK_ENDS)
def test_a_graph_is_left_in_its_graph_state(name):
    graph = nx.gnp_random_graph(8, 0.6, seed=1)
    assert_same_state(kept_state(saved(graph, **BACK_ENDS[name]), random.Random(0)), graph_state(graph))


@pytest.mark.parametrize("backend", ["oneq", "oneadapt"])
def test_a_stabilizer_state_is_left_as_it_was_given(backend):
    circuit = stim.Circuit("H 0\nCX 0 1\nS 1\nCY 1 2\nH 3\nCZ 3 2\nSQRT_X 0\nX 2")
    wanted = circuit.to_tableau().to_state_vector(endian="big")
    assert_same_state(kept_state(saved(circuit, backend=backend), random.Random(0)), wanted)


@pytest.mark.parametrize("backend", ["oneq", "oneadapt"])
def test_a_pattern_starts_in_plus_as_in_graphix(backend):
    import graphix

    circuit = graphix.Circuit(2)
    circuit.rz(0, 0.3)
    circuit.cnot(0, 1)
    circuit.ry(1, 0.2)
    same = QuantumCircuit(2)
    same.rz(0.3 * np.pi, 0)
    same.cx(0, 1)
    same.ry(0.2 * np.pi, 1)
    wanted = Statevector.from_label("++").evolve(same)
    document = saved(circuit.transpile().pattern, backend=backend)
    assert document["rules"]["inputs"] == "|+>"
    assert_same_state(kept_state(document, random.Random(0)), wanted.reverse_qargs().data)


def test_an_open_parameter_keeps_its_name(tmp_path):
    circuit = QuantumCircuit(1)
    circuit.rx(2 * Parameter("theta"), 0)
    compile_mbqc.compile(circuit).save(tmp_path / "out.json")
    angles = [row.angle for row in compile_mbqc.load(tmp_path / "out.json").rules.measured]
    assert [angle.parameter for angle in angles if not isinstance(angle, float)] == ["theta"]


def test_the_answer_waits_a_cycle_for_each_basis_that_needs_the_one_before():
    circuit = QuantumCircuit(1)
    for _ in range(5):
        circuit.rx(0.3, 0)
        circuit.rz(0.4, 0)
    layout = compile_mbqc.compile(circuit, grid=8, translation="plain")
    adapted = [row for row in layout.rules.measured if row.negate]
    assert layout.depth == 1
    assert [row.layer for row in adapted] == list(range(1, len(adapted) + 1))
    assert 9 <= len(adapted) <= layout.answer_cycle <= len(adapted) + 1


@pytest.mark.parametrize("mapper", ["sweep", "oneadapt"])
@pytest.mark.parametrize(
    "graph", [nx.complete_graph(9), nx.gnp_random_graph(9, 0.8, seed=2)], ids=["complete", "dense"]
)
def test_parities_that_are_relayed_along_a_line_leave_the_graph_state(mapper, graph):
    plan = protocols.distribute(graph, 3, topology="line", mayors=2, protocol="relay", method="bury")
    assert plan.bell_pairs < plan.partition.costs.vcg
    document = saved(None, backend="dc-mbqc", plan=plan, mapper=mapper)
    assert_same_state(kept_state(document, random.Random(0)), graph_state(graph))


def test_a_vertex_that_the_fusions_join_to_itself_is_left_with_a_z():
    layout = compile_mbqc.Layout(
        graph=hamlets.load(nx.empty_graph(1)),
        dependencies=np.zeros((0, 2), int),
        grid=(2, 1),
        resource_state=resource_state_of("line3"),
        states=np.array([[0, 0, 0, 0], [0, 0, 1, 0]]),
        vertices=np.array([[0, 1]]),
        fusions=np.array([[0, 0, 1, 0], [0, 2, 1, 1]]),
        remote=np.zeros((0, 5), int),
        held=np.zeros((0, 2), int),
    )
    layout = replace(layout, rules=rules_for(layout))
    document = json.loads(result_text(layout, layout.figures, compile_mbqc.verify(layout)))
    assert any(parity.constant for parity in layout.rules.parities)
    assert_same_state(kept_state(document, random.Random(0)), np.ones(2) / 2**0.5)
