import networkx as nx
import pytest
from hypothesis import given
from oracles import makes_graph_state, split_graphs

import hamlets
import protocols


@pytest.mark.parametrize(("protocol", "cost"), [("edges", "cut_edges"), ("vcg", "vcg"), ("cut-rank", "cut_rank")])
@given(case=split_graphs())
def test_a_protocol_makes_the_graph_state_for_exactly_its_cost(protocol, cost, case):
    graph, homes = case
    plan = protocols.distribute(graph, assignment=homes, capacity=len(graph), protocol=protocol)
    circuit = plan.to_stim()
    assert plan.verified
    assert makes_graph_state(circuit, graph, shots=4)
    home = {q: int(place[0]) for q, place in circuit.get_final_qubit_coordinates().items()}
    gates = [[t.qubit_value for t in pair] for op in circuit if op.name == "CZ" for pair in op.target_groups()]
    remote = [(a, b) for a, b in gates if a is not None and home[a] != home[b]]
    assert len(remote) == plan.bell_pairs == getattr(plan.partition.costs, cost)
    assert all(min(pair) >= len(graph) for pair in remote)
    assert [home[v] for v in graph] == homes


def test_a_dense_cut_takes_one_pair_by_rank():
    split = hamlets.partition(nx.complete_graph(12), 2)
    pairs = {name: protocols.distribute(split, protocol=name).bell_pairs for name in ("edges", "vcg", "cut-rank")}
    assert pairs == {"edges": 36, "vcg": 6, "cut-rank": 1}


def test_operations_can_be_listed():
    assert list(protocols.distribute([("a", "b")], assignment=[0, 1]).protocol) == [
        ("PREPARE", 0),
        ("PREPARE", 1),
        ("BELL", 2, 3),
        ("CZ", 0, 2),
        ("CZ", 1, 3),
        ("MX", 2),
        ("IF_Z", 1, 0),
        ("MX", 3),
        ("IF_Z", 0, 1),
    ]


def test_a_partition_takes_no_more_options():
    with pytest.raises(hamlets.InputError, match="takes no method"):
        protocols.distribute(hamlets.partition("grid:2x2", 2), method="bury")
