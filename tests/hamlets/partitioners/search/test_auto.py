import itertools
import random
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs, matching, pairwise, rank

import hamlets
from hamlets.partitioners.exact import solve
from hamlets.partitioners.search.budget import Pace
from hamlets.partitioners.task import Task


def shuffled(graph, seed=0):
    order = list(graph)
    random.Random(seed).shuffle(order)
    result = nx.empty_graph(order)
    result.add_edges_from(graph.edges)
    return result


def brute_force(measure, graph, k):
    room = -(-len(graph) // k)
    candidates = ((0, *rest) for rest in itertools.product(range(k), repeat=len(graph) - 1))
    return min(pairwise(measure, graph, homes) for homes in candidates if max(map(homes.count, range(k))) <= room)


def cut_edges(graph, rows, columns):
    return nx.cut_size(graph, rows, columns)


@settings(max_examples=25)
@given(graphs(most=8), st.integers(2, 3))
def test_auto_and_the_integer_program_find_the_optima_of_tiny_graphs(graph, k):
    least = brute_force(matching, graph, k)
    assert hamlets.partition(graph, k, protocol="vcg").costs.vcg == least
    assert hamlets.partition(graph, k, protocol="cut-rank").costs.cut_rank == brute_force(rank, graph, k)
    assert hamlets.partition(graph, k, protocol="edges").costs.cut_edges == brute_force(cut_edges, graph, k)
    task = Task(hamlets.load(graph), np.full(k, -(-len(graph) // k)), np.full(len(graph), -1, np.int32), "vcg")
    homes, bound = solve(task, below=99, seconds=600)
    assert task.cost(homes) == bound == least


@pytest.mark.parametrize(("source", "k"), [("regular:3,20", 2), ("regular:4,18", 2), ("grid:3x5", 3), ("qaoa:4", 2)])
def test_exact_proves_that_auto_is_optimal_on_small_graphs(source, k):
    proved = hamlets.partition(source, k, method="exact", effort="max")
    assert hamlets.partition(source, k, protocol="vcg").costs.vcg == proved.costs.vcg == proved.vcg_bound


def test_exact_reports_its_bound_when_stopped_and_refuses_large_graphs(cli):
    found = cli("distribute regular:6,120 -k 6 --method exact --time-limit 0.5 --json -o plan.json").json
    assert found["vcg_bound"] < found["costs"]["vcg"]
    assert found["optimal"] is False
    assert f"stopped; no partition has a vcg cost below {found['vcg_bound']}" in cli("verify plan.json").out
    assert "exact cannot finish" in cli("distribute grid:30x30 -k 2 --method exact").err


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


def test_a_late_run_cools_faster_and_still_ends_cold(monkeypatch):
    monkeypatch.setattr(time, "time", itertools.count().__next__)
    progress = [done for done, _ in Pace(10**12, seconds=40).slices()]
    assert len(progress) < 40
    assert progress == sorted(progress)
    assert progress[-1] == 1
