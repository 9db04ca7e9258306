import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import graphs

import hamlets
from hamlets.partitioners.registry import PARTITIONERS


@pytest.mark.parametrize("method", PARTITIONERS)
@given(graph=graphs(), data=st.data())
def test_every_method_honours_capacities_and_pins(method, graph, data):
    k = data.draw(st.integers(1, 6))
    witness = data.draw(st.lists(st.integers(0, k - 1), min_size=len(graph), max_size=len(graph)))
    capacity = [witness.count(h) + data.draw(st.integers(0, 2)) for h in range(k)]
    pinned = {v: witness[v] for v in data.draw(st.sets(st.sampled_from(list(graph))))}
    split = hamlets.partition(graph, method=method, capacity=capacity, pinned=pinned, time_limit=0.2)
    assert all(size <= most for size, most in zip(split.sizes, capacity, strict=True))
    assert pinned.items() <= split.assignment.items()


@pytest.mark.parametrize("method", PARTITIONERS)
@pytest.mark.parametrize("k", [1, 3, 7, 12])
def test_any_k_works_on_a_disconnected_graph_with_isolated_vertices(method, k):
    graph = nx.disjoint_union_all([nx.cycle_graph(4), nx.path_graph(3), nx.empty_graph(3)])
    split = hamlets.partition(graph, k, method=method)
    assert len(split.sizes) == k
    assert max(split.sizes) <= -(-10 // k)


@pytest.mark.parametrize("method", ["auto", "metis", "kernighan-lin", "saran-vazirani"])
def test_cut_minimisers_find_planted_communities(method):
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 6), lambda v: 7 * v % 24)
    shuffled = nx.empty_graph(24)
    shuffled.add_edges_from(graph.edges)
    assert hamlets.partition(shuffled, 4, method=method, protocol="edges").costs.cut_edges == 4


@pytest.mark.parametrize("method", ["bury", "bury-seeded", "metis"])
def test_hamlets_grow_around_their_pinned_vertices(method):
    split = hamlets.partition(nx.path_graph(20), 2, method=method, pinned={0: 1, 19: 0})
    assert split.homes.tolist() == [1] * 10 + [0] * 10


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "give the number of hamlets"),
        ({"k": 0}, "at least 1"),
        ({"k": 2.0}, "whole number"),
        ({"k": 10**9}, "over the limit"),
        ({"k": 2, "capacity": 7}, "add up to 14, too few for 16"),
        ({"k": 2, "capacity": [8, 8, 8]}, "3 capacities given for 2"),
        ({"k": 2, "method": "burry"}, "choose from auto, bury"),
        ({"k": 2, "protocol": "magic"}, "unknown protocol"),
        ({"k": 2, "pinned": {99: 0}}, "no vertex '99'"),
        ({"k": 2, "pinned": {0: 2}}, "numbered 0 to 1"),
        ({"k": 16, "pinned": {0: 0, 1: 0}}, "its capacity is 1"),
        ({"k": 2, "seed": -1}, "the seed"),
        ({"k": 2, "seed_vertex": 0}, "for the method bury-seeded"),
        ({"assignment": [0, 1]}, "2 hamlets are given for 16"),
        ({"assignment": [0] * 16, "k": 2, "capacity": 8}, "its capacity is 8"),
        ({"assignment": [0] * 16, "pinned": {3: 0}, "method": "bury"}, "not both"),
        ({"assignment": [0, 1] * 8, "pinned": {3: 0}}, "where it is pinned"),
    ],
)
def test_a_bad_request_names_its_cause(options, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.partition("grid:4x4", **options)


def test_an_empty_graph_is_refused():
    with pytest.raises(hamlets.InputError, match="no vertices"):
        hamlets.partition(nx.Graph(), 2)


def test_an_uneven_assignment_is_costed_with_a_warning():
    with pytest.warns(hamlets.InputWarning, match="uneven"):
        assert hamlets.partition("grid:4", assignment={0: 0, 1: 0, 2: 0, 3: 1}).costs.vcg == 1
