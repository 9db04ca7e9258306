from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import hamlets


def rhg_cell():
    """A cube's 12 edges, each joined to the two faces that it borders. A face is an axis and a side, 0 or 1."""
    faces = [(axis, side) for axis in range(3) for side in (0, 1)]
    graph = nx.Graph()
    for (axis, side), (other_axis, other_side) in combinations(faces, 2):
        if axis != other_axis:
            cube_edge = (axis, side, other_axis, other_side)
            graph.add_edge(cube_edge, (axis, side))
            graph.add_edge(cube_edge, (other_axis, other_side))
    return graph


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("grid:3x4", nx.grid_2d_graph(3, 4)),
        ("grid:2x3x2", nx.grid_graph((2, 3, 2))),
        ("complete:7", nx.complete_graph(7)),
        ("rhg:1", rhg_cell()),
        ("qaoa:2", nx.star_graph(4)),
    ],
)
def test_generators_make_the_graphs_they_name(name, expected):
    assert nx.is_isomorphic(hamlets.load(name).to_networkx(), expected)


@pytest.mark.parametrize(("degree", "n"), [(3, 20), (38, 40)])
def test_regular_graphs_are_regular_and_follow_the_seed(degree, n):
    first, again, other = (hamlets.load(f"regular:{degree},{n}", seed=seed) for seed in (0, 0, 1))
    assert np.diff(first.indptr).tolist() == [degree] * n
    assert first.edges.tolist() == again.edges.tolist() != other.edges.tolist()


def test_the_qaoa_graph_has_the_papers_size():
    assert len(hamlets.load("qaoa:230")) == 26_795
