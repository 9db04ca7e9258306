import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import QuantumCircuit

import protocols
from protocols import Protocol
from protocols.local_work import local_depth
from protocols.operations import Op


@pytest.mark.parametrize("name", ["edges", "vcg", "cut-rank"])
def test_the_local_gates_are_those_of_the_export(name):
    plan = protocols.distribute("regular:4,20", 3, method="bury", protocol=name)
    counts = plan.to_qiskit().count_ops()
    assert plan.local_gates == counts["cz"] + counts.get("cx", 0) - plan.bell_pairs


@pytest.mark.parametrize(
    ("graph", "layers"), [(nx.path_graph(30), 2), (nx.star_graph(200), 200), (nx.empty_graph(3), 0)]
)
def test_commuting_gates_share_layers(graph, layers):
    assert protocols.distribute(graph, 1, method="bury").local_depth == layers


@given(st.integers(2, 90), st.floats(0.1, 1), st.integers(0, 99))
def test_the_layers_of_a_graphs_edges_are_at_least_its_degree(n, density, seed):
    graph = nx.gnp_random_graph(n, density, seed)
    degree = max(d for _, d in graph.degree)
    assert degree <= protocols.distribute(graph, 1, method="bury", verify=False).local_depth <= max(4 * degree, 0)


@given(st.lists(st.permutations(range(6)), max_size=30))
def test_gates_that_do_not_commute_have_qiskits_depth(orders):
    circuit = QuantumCircuit(6)
    for a, b, *_ in orders:
        circuit.cx(a, b)
    rows = np.array([(Op.CX, a, b) for a, b, *_ in orders]).reshape(-1, 3)
    assert local_depth(Protocol("edges", [0] * 6, range(6), rows)) == circuit.depth()
