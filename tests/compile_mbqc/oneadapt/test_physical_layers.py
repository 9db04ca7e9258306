import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from compile_mbqc.oneadapt.physical_layers import (
    ALONG_X,
    ALONG_Y,
    BACK_IN_TIME,
    UNUSED,
    Link,
    LogicalLayer,
    clusters,
    lanes,
    layers_taken,
)

SIZE = 6
A, B, C, D = (0, 0), (0, 1), (1, 0), (1, 1)
# A and B swap, C stays, and a link from an older layer also leaves C.
CROWDED = LogicalLayer([A, B, C, D], [Link(A, B), Link(B, D)], [Link(A, B), Link(B, A), Link(C, C), Link(C, D)])


def perfect():
    return np.ones((5, 3, 2 * SIZE, 2 * SIZE), bool)


@given(st.integers(0, 999))
def test_clusters_are_the_components_within_each_area(seed):
    rng = np.random.default_rng(seed)
    bonds = rng.random((3, 5, 6)) < 0.7
    area = rng.choice([UNUSED, 0, 0, 0, 1], (5, 6))
    graph = nx.grid_2d_graph(5, 6)
    for u, v in list(graph.edges):
        if area[u] != area[v] or not bonds[ALONG_Y if u[1] == v[1] else ALONG_X][min(u, v)]:
            graph.remove_edge(u, v)
    graph.remove_nodes_from(map(tuple, np.argwhere(area == UNUSED)))
    cluster = clusters(bonds, area)
    found = {frozenset(map(tuple, np.argwhere(cluster == number))) for number in range(1, cluster.max() + 1)}
    assert found == set(map(frozenset, nx.connected_components(graph)))


@given(st.integers(0, 999))
def test_more_bonds_never_cost_a_layer(seed):
    draws = np.random.default_rng(seed).random((8, 3, 2 * SIZE, 2 * SIZE))
    counts = [layers_taken(CROWDED, SIZE, draws < success) or np.inf for success in (0.55, 0.6, 0.66, 0.75, 1)]
    assert counts == sorted(counts, reverse=True)
    assert counts[-1] == 2


def test_the_most_crowded_block_has_a_lane_for_every_link():
    centre, around = (1, 1), [(0, 1), (1, 0), (1, 2), (2, 1)]
    for source in [centre, *around]:
        links = [Link(source, centre), *(Link(centre, cell) for cell in around)]
        layer = LogicalLayer([centre, *around], [], links)
        assert layers_taken(layer, 4, np.ones((2, 3, 12, 12), bool)) == 2


def test_a_layer_with_a_block_cut_in_two_does_not_serve():
    bonds = perfect()
    bonds[1:3, ALONG_X, SIZE:, 2] = False
    assert layers_taken(CROWDED, SIZE, bonds) == 4


def test_only_linked_cells_need_a_bond_between_them():
    bonds = perfect()
    bonds[1, ALONG_Y, SIZE - 1, :SIZE] = False  # between A and C
    assert layers_taken(CROWDED, SIZE, bonds) == 2
    bonds[1, ALONG_Y, SIZE - 1, SIZE:] = False  # between B and D
    assert layers_taken(CROWDED, SIZE, bonds) == 3


def test_a_link_cannot_use_anothers_lane():
    lane = lanes(CROWDED.arriving, SIZE, (2 * SIZE, 2 * SIZE))
    for number in range(len(CROWDED.arriving)):
        bonds = perfect()
        bonds[0, BACK_IN_TIME, lane == number] = False
        assert layers_taken(CROWDED, SIZE, bonds) is None


def test_a_skewed_link_has_to_cross_into_its_block():
    bonds = perfect()
    bonds[0, ALONG_X, :, SIZE - 1] = False
    assert layers_taken(LogicalLayer([B], [], [Link(B, B)]), SIZE, bonds) == 2
    assert layers_taken(LogicalLayer([B], [], [Link(A, B)]), SIZE, bonds) is None
