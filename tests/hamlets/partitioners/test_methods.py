import json
from importlib.resources import files

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import graphs

import hamlets
from hamlets.partitioners.registry import PARTITIONERS

RECORDED = json.loads(files("julia_bridge").joinpath("recordings.json").read_text())["cases"]


@pytest.mark.parametrize("variant", ["bury", "bury_seeded"])
def test_bury_reproduces_quantumhamlets_vertex_for_vertex(variant):
    assert len(RECORDED) == 52
    for case in RECORDED:
        graph = nx.empty_graph(case["n"])
        graph.add_edges_from(case["edges"])
        split = hamlets.partition(graph, case["k"], method=variant.replace("_", "-"))
        assert split.homes.tolist() == case[variant], case["name"]
        assert split.costs.cut_edges == case[f"cut_edges_{variant}"]
        assert split.costs.vcg == case.get(f"matching_cost_{variant}", 0)


def test_bury_gives_the_papers_figures():
    assert hamlets.partition("grid:6x6", 3, method="bury").costs.vcg == 9
    costs = hamlets.partition("qaoa:100", 10, method="bury").costs
    assert (costs.vcg, costs.cut_rank) == (1222, 611)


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


def test_seeded_bury_grows_the_first_hamlet_from_the_seed_vertex():
    graph = nx.grid_2d_graph(9, 9)
    split = hamlets.partition(graph, 4, method="bury-seeded", seed_vertex=(4, 4))
    first = [v for v, hamlet in split.assignment.items() if hamlet == 0]
    assert (4, 4) in first
    assert nx.is_connected(graph.subgraph(first))


def test_more_random_samples_cost_less_and_the_seed_fixes_them():
    def run(samples, seed=0):
        return hamlets.partition("grid:8x8", 2, method="random", samples=samples, seed=seed)

    assert run(200).costs.cut_rank < run(1).costs.cut_rank
    assert np.array_equal(run(3).homes, run(3).homes)
    assert not np.array_equal(run(3).homes, run(3, seed=1).homes)


@given(graphs(most=30), st.integers(2, 5), st.sampled_from(["cut_edges", "vcg", "cut_rank"]))
def test_auto_is_never_worse_than_the_fast_methods(graph, k, cost):
    protocol = {"cut_edges": "edges", "cut_rank": "cut-rank"}.get(cost, cost)
    auto, *others = (
        getattr(hamlets.partition(graph, k, method=method, protocol=protocol, effort="fast").costs, cost)
        for method in ("auto", "bury", "bury-seeded", "metis")
    )
    assert auto <= min(others)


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


def test_saran_vazirani_refuses_what_it_cannot_finish():
    with pytest.raises(hamlets.InputError, match="cannot finish 10,000 vertices"):
        hamlets.partition("grid:100x100", 2, method="saran-vazirani")


def test_an_uneven_assignment_is_costed_with_a_warning():
    with pytest.warns(hamlets.InputWarning, match="uneven"):
        assert hamlets.partition("grid:4", assignment={0: 0, 1: 0, 2: 0, 3: 1}).costs.vcg == 1
