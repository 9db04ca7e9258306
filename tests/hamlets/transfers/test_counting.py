import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from oracles import matching, members, pairwise, rank, split_graphs

import hamlets
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.rank import rank_one_terms


def given_split(graph, homes):
    return hamlets.partition(graph, assignment=homes, capacity=len(graph))


@given(split_graphs(most=24))
def test_costs_match_plain_counts(case):
    graph, homes = case
    costs = given_split(graph, homes).costs
    assert costs.cut_edges == sum(homes[u] != homes[v] for u, v in graph.edges)
    assert costs.vcg == pairwise(matching, graph, homes)
    assert costs.cut_rank == pairwise(rank, graph, homes)
    ranks = [rank(graph, members(homes, h), [v for v in graph if homes[v] != h]) for h in range(max(homes) + 1)]
    assert costs.hamlet_ranks == tuple(ranks)
    assert costs.lower_bound == max(*ranks, math.ceil(sum(ranks) / 2)) <= costs.cut_rank
    for (a, b), pair in costs.pairs.items():
        assert pair.cut_rank == rank(graph, members(homes, a), members(homes, b))
        assert pair.vcg == matching(graph, members(homes, a), members(homes, b))


@given(split_graphs(most=24))
def test_covers_touch_every_cut_edge_and_are_as_small_as_the_matchings(case):
    graph, homes = case
    split = given_split(graph, homes)
    covers = split.covers()
    assert {pair: len(cover) for pair, cover in covers.items()} == {p: c.vcg for p, c in split.costs.pairs.items()}
    for u, v in graph.edges:
        assert homes[u] == homes[v] or {u, v} & set(covers[tuple(sorted((homes[u], homes[v])))])


@pytest.mark.parametrize(("n", "density", "k"), [(300, 0.5, 2), (400, 0.4, 3), (1500, 0.012, 2), (600, 0.01, 2)])
def test_rank_matches_galois_and_its_terms_add_up_to_the_cut(n, density, k):
    import galois

    graph = nx.fast_gnp_random_graph(n, density, seed=1)
    graph.add_edges_from((n + v, u) for v in range(60) for u in list(graph[v]))  # twins make the rank fall short
    homes = np.array([v % k for v in graph])
    split = given_split(graph, homes)
    adjacency = nx.to_numpy_array(graph, dtype=np.uint8)
    for (a, b), costs in split.costs.pairs.items():
        assert costs.cut_rank == np.linalg.matrix_rank(galois.GF2(adjacency[homes == a][:, homes == b]))
    terms = rank_one_terms(pair_blocks(split.graph, split.homes, k))
    total = np.zeros_like(adjacency)
    for left, right in terms.sides():
        total[np.ix_(left, right)] ^= 1
    assert terms.size == split.costs.cut_rank
    assert np.array_equal(total, adjacency * (homes[:, None] < homes))
