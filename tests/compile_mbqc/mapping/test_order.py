import networkx as nx
from hypothesis import given, settings
from qiskit import QuantumCircuit
from simulation import circuits

import hamlets
from compile_mbqc.mapping.order import build_order, waiting
from hamlets.dynamic.timeline import eager, layers_of


@settings(max_examples=30)
@given(circuits(most_qubits=6, most_gates=12))
def test_no_vertex_is_measured_before_its_basis_is_known_or_its_neighbours_exist(circuit):
    program = hamlets.load(circuit, translation="plain")
    timeline = build_order(program)
    assert sorted(timeline.order) == sorted(program.measurements)
    assert all(timeline.death[u] < timeline.death[v] for u, v in program.dependencies)
    assert all(timeline.birth[[u, v]].max() <= timeline.death[[u, v]].min() for u, v in program.edges)


def test_a_ring_of_gates_on_shuffled_qubits_is_built_along_the_ring():
    ring = nx.random_regular_graph(2, 40, seed=1)
    circuit = QuantumCircuit(40)
    for a, b in ring.edges:
        circuit.rzz(0.7, a, b)
    circuit.rx(0.4, range(40))
    program = hamlets.load(circuit)
    by_number = eager(program, layers_of(program, None))[0]
    assert waiting(program, build_order(program)) < 4 * len(program) < waiting(program, by_number)
