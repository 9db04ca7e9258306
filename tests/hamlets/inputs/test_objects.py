import networkx as nx
import numpy as np
import pytest

import hamlets

GRID = nx.grid_2d_graph(2, 3)  # its labels are pairs, so they look like edges


def edge_set(graph):
    return set(map(frozenset, graph.edges()))


@pytest.mark.parametrize("graph", [GRID, nx.petersen_graph(), nx.path_graph(["ab", "cd", "ef"])])
@pytest.mark.parametrize(
    "convert",
    [
        nx.to_dict_of_lists,
        nx.to_dict_of_dicts,
        lambda graph: graph.adj,
        lambda graph: graph.edges,
        lambda graph: graph.edges(data=True),
        lambda graph: graph.edges(data="weight"),
        lambda graph: list(graph.edges(data=True)),
        lambda graph: nx.MultiGraph(graph).edges(keys=True, data=True),
        lambda graph: dict.fromkeys(graph.edges, 0.5),
        lambda graph: {edge: {"colour": "red"} for edge in graph.edges},
    ],
)
def test_neighbours_and_edges_give_the_same_graph(graph, convert):
    assert edge_set(hamlets.load(convert(graph)).to_networkx()) == edge_set(graph)


def test_a_dict_keeps_its_order_and_its_isolated_vertices():
    with pytest.warns(hamlets.InputWarning, match="directions"):
        assert hamlets.load({"z": ["new"], "alone": []}).labels == ("z", "alone", "new")


@pytest.mark.parametrize(
    "source", [[(0, 1, {"weight": 2})], {0: {1: 2}, 1: {0: 2}}, np.array([[0, 0.5], [0.5, 0]])], ids=type
)
def test_weights_are_ignored_with_a_warning(source):
    with pytest.warns(hamlets.InputWarning, match="weights"):
        assert hamlets.load(source).edges.tolist() == [[0, 1]]


@pytest.mark.parametrize("dtype", [bool, np.uint8, float])
@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.path_graph(3), nx.empty_graph(4)])
def test_a_square_array_is_an_adjacency_matrix(graph, dtype):
    found = hamlets.load(nx.to_numpy_array(graph, dtype=dtype))
    assert (len(found), edge_set(found.to_networkx())) == (len(graph), edge_set(graph))


def test_a_two_by_two_array_is_two_edges():
    assert hamlets.load(np.array([[0, 1], [1, 2]])).edges.tolist() == [[0, 1], [1, 2]]
    with pytest.warns(hamlets.InputWarning) as said:
        assert hamlets.load(np.array([[0, 3], [3, 0]])).edges.tolist() == [[0, 3]]
    assert "read as two edges" in str(said[0].message)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (np.array([[0, 1, 5], [1, 2, 5], [2, 3, 5]]), "three weighted edges or an adjacency matrix"),
        (np.full((3, 3), np.nan), "NaN"),
        ({"a": "bc"}, "list of neighbours"),
        ({"a": [("b", 2)], "b": [("a", 2)]}, "neighbour with its weight"),
        ({"a": {"b": 0}}, "weight 0"),
        ({"a": [["b"]]}, "hashable"),
    ],
)
def test_an_ambiguous_object_is_refused(source, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.load(source)
