import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import hamlets


def test_any_hashable_label_survives():
    labels = ["a", 1, "1", (2, 3), frozenset({4}), 2.5]
    graph = nx.relabel_nodes(nx.cycle_graph(6), dict(enumerate(labels)))
    split = hamlets.partition(graph, 2)
    assert list(split.assignment) == labels
    assert nx.utils.graphs_equal(split.graph.to_networkx(), graph)


@pytest.mark.parametrize(
    "convert",
    [
        nx.to_scipy_sparse_array,
        lambda graph: scipy.sparse.lil_matrix(nx.to_numpy_array(graph)),
        lambda graph: np.array(graph.edges, np.uint8),
        lambda graph: np.array(graph.edges, float),
    ],
)
def test_matrices_and_edge_arrays_give_the_same_graph(convert):
    graph = nx.petersen_graph()
    assert hamlets.load(convert(graph)).edges.tolist() == sorted(map(sorted, graph.edges))


def test_one_warning_lists_all_that_a_graph_state_cannot_hold():
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (1, 1), (1, 2, {"weight": 3})])
    with pytest.warns(hamlets.InputWarning, match="1 self-loop, merged 1 repeated edge.*directions.*weights") as said:
        assert hamlets.load(graph).edges.tolist() == [[0, 1], [1, 2]]
    assert len(said) == 1


def test_a_stored_zero_is_no_edge():
    matrix = scipy.sparse.coo_array(([1, 1, 0, 0], ([0, 1, 1, 2], [1, 0, 2, 1])))
    assert hamlets.load(matrix).edges.tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("grid:100000x100000", "over the limit"),
        ("complete:100000", "over the limit"),
        ("grid:0x4", "at least 1"),
        ("grid:axb", "whole number"),
        ("regular:3,5", "even"),
        ("torus:4", "unknown generator 'torus'; choose from grid"),
        ("missing.graphml", "missing.graphml: cannot read it"),
        (np.zeros((4, 3)), "shape"),
        (np.array([[0, -1]]), "whole numbers from 0"),
        (np.array([[0, 10**12]]), "over the limit"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        ([(1, 2, 3)], "pair of hashable labels"),
        (["ab"], "pair of hashable labels"),
        (3.5, "cannot make a graph from float"),
    ],
)
def test_a_bad_source_names_its_cause(source, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.load(source)
