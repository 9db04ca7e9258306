from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import graphs, members, rank, split_graphs

import hamlets
import protocols
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.entanglement import spans
from hamlets.partitioners.search.entanglement.choice import can_pay, improvements
from hamlets.partitioners.search.entanglement.light import light_supports
from hamlets.partitioners.search.entanglement.runs import WEIGHTINGS, first_homes, run_weighting, views_of
from hamlets.partitioners.search.entanglement.sparser import sparser_graph
from hamlets.partitioners.search.strategies import Found
from hamlets.partitioners.task import Task, no_pins


def cut_rank(graph, side):
    return rank(graph, side, [v for v in graph if v not in side])


def rank_sum(graph, homes):
    return sum(cut_rank(graph, members(homes, hamlet)) for hamlet in set(homes))


def disguised(graph, complementations=300):
    graph = nx.convert_node_labels_to_integers(graph)
    adjacency = nx.to_numpy_array(graph, dtype=bool)
    for v in np.random.default_rng(1).integers(len(graph), size=complementations):
        adjacency ^= np.outer(adjacency[v], adjacency[v])
        np.fill_diagonal(adjacency, False)
    return nx.from_numpy_array(adjacency, edge_attr=None)


@given(split_graphs())
def test_a_sparser_graph_has_the_same_cut_ranks_and_no_more_edges(split):
    graph, homes = split
    sparser = sparser_graph(hamlets.load(graph), 20, np.random.default_rng(0)).to_networkx()
    assert len(sparser.edges) <= len(graph.edges)
    for hamlet in set(homes):
        assert cut_rank(sparser, members(homes, hamlet)) == cut_rank(graph, members(homes, hamlet))


def test_a_complete_graph_is_thinned_to_a_star():
    assert len(sparser_graph(hamlets.load(nx.complete_graph(70)), 5, np.random.default_rng(0)).edges) == 69


@given(graphs())
def test_each_light_support_holds_a_stabilizer_and_together_they_cover_the_qubits(graph):
    supports = light_supports(hamlets.load(graph), 10, np.random.default_rng(0))
    assert supports.shape == (len(graph), len(graph))
    assert supports.any(axis=0).all()
    assert supports.sum() <= len(graph) + 2 * len(graph.edges)
    for support in supports:
        assert cut_rank(graph, np.flatnonzero(support).tolist()) < support.sum()


def test_the_light_stabilizers_of_a_disguised_ring_are_the_rings_own():
    supports = light_supports(hamlets.load(disguised(nx.cycle_graph(70), 2000)), 60, np.random.default_rng(0))
    found = {frozenset(np.flatnonzero(support).tolist()) for support in supports}
    assert found == {frozenset({v, (v + 1) % 70, (v + 2) % 70}) for v in range(70)}


@pytest.mark.parametrize(("n", "density"), [(9, 0.3), (12, 0.6), (70, 0.03)])
def test_each_move_changes_the_cut_ranks_as_foretold(n, density):
    graph = disguised(nx.gnp_random_graph(n, density, seed=n))
    rng = np.random.default_rng(0)
    homes = rng.integers(3, size=n)
    kept = spans.spans_of(hamlets.load(graph), homes, 3)
    for v in rng.integers(n, size=60).tolist():
        source, target = int(homes[v]), int(homes[v] + rng.integers(1, 3)) % 3
        foretold = [spans.leaving_change(kept, source, v), spans.joining_change(kept, target, v)]
        before = [cut_rank(graph, members(homes, hamlet)) for hamlet in (source, target)]
        spans.leave(kept, source, v)
        spans.join(kept, target, v)
        homes[v] = target
        after = [cut_rank(graph, members(homes, hamlet)) for hamlet in (source, target)]
        assert np.subtract(after, before).tolist() == foretold


@given(graphs(), st.sampled_from(WEIGHTINGS), st.integers(0, 2))
def test_a_run_keeps_to_capacities_and_pins_and_to_its_seed(graph, weighting, number):
    n = len(graph)
    pins = no_pins(n)
    pins[0] = 2
    task = Task(hamlets.load(graph), np.array([n // 2, n // 4, n - n // 2 - n // 4]), pins)
    rng = np.random.default_rng(0)
    views = views_of(task.graph, 0, rng)
    start = first_homes(task, views, number, rng)
    homes, again = (run_weighting(task, views, start, weighting, Budget(5000), seed=3) for _ in range(2))
    assert np.bincount(homes, minlength=3).tolist() == task.capacities.tolist()
    assert homes[0] == 2
    assert homes.tolist() == again.tolist()


@pytest.mark.parametrize("weighting", WEIGHTINGS)
def test_a_run_cuts_a_disguised_ring_into_arcs(weighting):
    graph = disguised(nx.cycle_graph(48), 2000)
    task = Task(hamlets.load(graph), np.full(4, 12), no_pins(48))
    views = views_of(task.graph, 1e7, np.random.default_rng(0))
    homes = run_weighting(task, views, np.arange(48) % 4, weighting, Budget(5_000_000), seed=0)
    assert rank_sum(graph, homes.tolist()) == 4 * 2


def task_of(graph, k=4, may_disentangle=True):
    n = len(graph)
    return Task(hamlets.load(graph), np.full(k, -(-n // k)), no_pins(n), may_disentangle=may_disentangle)


def test_only_graphs_that_may_hide_something_are_searched():
    grid = nx.grid_2d_graph(8, 8)
    assert can_pay(task_of(disguised(grid, 12)))
    assert can_pay(task_of(disguised(grid)))
    assert not can_pay(task_of(disguised(grid), may_disentangle=False))
    assert not can_pay(task_of(grid))
    assert not can_pay(task_of(nx.disjoint_union_all([nx.complete_graph(5)] * 81)))
    assert not can_pay(task_of(nx.complete_graph(10)))
    assert not can_pay(task_of(nx.circulant_graph(2049, range(1, 6))))


def test_auto_sees_through_a_disguise_whatever_the_workers():
    graph = disguised(nx.cycle_graph(96), 5000)
    found = hamlets.partition(graph, 6, effort="fast", pinned={0: 5})
    assert rank_sum(graph, found.homes.tolist()) == 6 * 2
    assert found.homes[0] == 5
    with ThreadPoolExecutor(1) as one_thread:
        again = hamlets.partition(graph, 6, effort="fast", pinned={0: 5}, executor=one_thread)
    assert again.assignment == found.assignment


def test_results_that_are_too_slow_to_price_are_compared_by_their_ranks(monkeypatch):
    monkeypatch.setattr("hamlets.partitioners.search.entanglement.choice._MOST_PRICED", 0)
    graph = disguised(nx.cycle_graph(96), 5000)
    task = replace(task_of(graph, 6), effort="fast")
    scattered = np.arange(96) % 6
    with ThreadPoolExecutor(1) as executor:
        found = list(improvements(task, Found(task.cost(scattered), scattered), Budget(10**7), executor))
    best = min(found, key=lambda result: result.cost)
    assert rank_sum(graph, best.homes.tolist()) == 6 * 2
    assert best.cost == 6


@pytest.mark.parametrize("options", [{}, {"topology": "line", "mayors": 2}])
def test_the_second_search_never_makes_a_plan_dearer(options):
    graph = disguised(nx.grid_2d_graph(7, 6))
    pairwise = "relay" if "mayors" in options else "cut-rank"
    ours, theirs = (protocols.distribute(graph, 5, protocol=p, effort="fast", **options) for p in ("auto", pairwise))
    assert ours.link_cost <= theirs.link_cost


@pytest.mark.parametrize(
    "options", [{"protocol": "cut-rank"}, {"protocol": "relay"}, {"dynamic": "eager", "layers": [0] * 40}]
)
def test_a_plan_that_cannot_disentangle_has_no_second_search(options, monkeypatch):
    monkeypatch.setattr("hamlets.partitioners.search.auto.improvements", lambda *_: pytest.fail("it was searched"))
    assert len(hamlets.partition(nx.complete_graph(40), 4, effort="fast", **options).sizes) == 4


def test_ctrl_c_in_the_second_search_keeps_a_partition():
    def interrupt(done):
        if done > 0.6:
            raise KeyboardInterrupt

    with pytest.warns(UserWarning, match="interrupted"):
        found = hamlets.partition(disguised(nx.cycle_graph(48)), 4, effort="fast", progress=interrupt)
    assert found.sizes == (12,) * 4
