import itertools
import random
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import graphs

import hamlets


def shuffled(graph, seed=0):
    order = list(graph)
    random.Random(seed).shuffle(order)
    result = nx.empty_graph(order)
    result.add_edges_from(graph.edges)
    return result


def test_auto_finds_diagonal_cuts_of_a_shuffled_grid():
    assert hamlets.partition(shuffled(nx.grid_2d_graph(20, 20)), 4, effort="fast").costs.vcg <= 36  # straight: 40


@pytest.mark.parametrize("tails", [False, True])
def test_auto_finds_the_hub_structure_of_a_shuffled_circuit_graph(tails):
    graph = hamlets.load("qaoa:40").to_networkx()
    if tails:  # gadgets of two vertices, as a phase gadget has
        graph.add_edges_from((v, ("tail", v)) for v in range(780))
    graph = shuffled(graph)
    pins = {0: 3, 800: 7}
    found, bury = (hamlets.partition(graph, 10, method=m, effort="fast", pinned=pins) for m in ("auto", "bury"))
    assert found.costs.cut_rank < 0.6 * bury.costs.cut_rank
    assert pins.items() <= found.assignment.items()
    assert max(found.sizes) == len(graph) // 10


def test_the_search_follows_the_protocol_in_use():
    """Two halves that a full biclique joins: the best cut by rank is the worst by edges."""
    graph = nx.disjoint_union(*(nx.gnp_random_graph(10, 0.5, seed=seed) for seed in (1, 2)))
    graph.add_edges_from(itertools.product(range(10), range(10, 20)))
    graph = shuffled(graph)
    assert hamlets.partition(graph, 2, protocol="cut-rank").costs.cut_rank == 1
    assert hamlets.partition(graph, 2, protocol="edges").costs.cut_rank > 1


def test_more_hamlets_than_a_word_has_bits():
    pins = {0: 79, 800: 0}
    found, *others = (
        hamlets.partition("grid:40x40", 80, method=m, effort="fast", pinned=pins) for m in ("auto", "bury", "metis")
    )
    assert found.costs.cut_rank < 0.95 * min(other.costs.cut_rank for other in others)
    assert max(found.sizes) == 20
    assert pins.items() <= found.assignment.items()


def test_the_seed_fixes_the_result_on_any_number_of_threads():
    def run(threads, seed):
        with ThreadPoolExecutor(threads) as pool:
            return hamlets.partition("rhg:2", 5, effort="fast", seed=seed, executor=pool).homes.tolist()

    assert run(1, seed=0) == run(3, seed=0) != run(3, seed=1)


def test_refining_improves_a_users_partition():
    stripes = [v // 12 % 2 for v in range(144)]
    refined = hamlets.partition("grid:12x12", assignment=stripes, refine=True, effort="fast")
    assert refined.costs.vcg == 12
    again = hamlets.partition("grid:12x12", assignment=refined.assignment, refine=True, effort="fast")
    assert again.assignment == refined.assignment


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(done):
        if done > 0:
            raise KeyboardInterrupt

    with pytest.warns(hamlets.InputWarning, match="interrupted"):
        split = hamlets.partition("grid:40x40", 10, effort="max", progress=interrupt)
    assert split.costs.vcg < hamlets.partition("grid:40x40", 10, method="metis").costs.vcg
    assert max(split.sizes) == 160


def test_a_time_limit_that_has_run_out_gives_the_best_fast_method():
    split = hamlets.partition("grid:40x40", 10, effort="max", time_limit=1e-9)
    assert split.costs.vcg == min(
        hamlets.partition("grid:40x40", 10, method=m).costs.vcg for m in ("metis", "bury-seeded")
    )


@given(graphs(most=30), st.integers(2, 5), st.sampled_from(["cut_edges", "vcg", "cut_rank"]))
def test_auto_is_never_worse_than_the_fast_methods(graph, k, cost):
    protocol = {"cut_edges": "edges", "cut_rank": "cut-rank"}.get(cost, cost)
    auto, *others = (
        getattr(hamlets.partition(graph, k, method=method, protocol=protocol, effort="fast").costs, cost)
        for method in ("auto", "bury", "bury-seeded", "metis")
    )
    assert auto <= min(others)
