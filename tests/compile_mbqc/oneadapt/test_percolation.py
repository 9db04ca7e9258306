import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import compile_mbqc
import hamlets
from compile_mbqc.oneadapt.percolation import crossing, renormalise


@given(st.integers(0, 999))
def test_a_crossing_is_a_shortest_path_over_good_bonds(seed):
    shape = (2, 5, 6)
    bonds = np.random.default_rng(seed).random((3, *shape)) < 0.4
    graph = nx.Graph()
    for axis, *site in np.argwhere(bonds).tolist():
        neighbour = site.copy()
        neighbour[axis] += 1
        if neighbour[axis] < shape[axis]:
            graph.add_edge(tuple(site), tuple(neighbour))
    for t, y in np.ndindex(2, 5):
        graph.add_edge("in", (t, y, 0))
        graph.add_edge("out", (t, y, 5))
    _, _, x = np.indices(shape)
    path = crossing(bonds, allowed=np.ones(shape, bool), sources=x == 0, targets=x == 5)
    assert (path is not None) == nx.has_path(graph, "in", "out")
    if path is not None:
        assert path.sum() == nx.shortest_path_length(graph, "in", "out") - 1
        assert nx.is_connected(graph.subgraph(map(tuple, np.argwhere(path).tolist())))


def test_renormalisation_follows_the_percolation_threshold():
    draws = np.random.default_rng(0).random((3, 1, 48, 48))
    assert renormalise(draws < 0.4, 24) is None
    assert renormalise(draws < 0.75, 24) is not None


def test_the_pl_ratio_rises_as_fusions_fail(cli):
    lattice = compile_mbqc.compile("qft:6", "oneadapt", grid=3)
    good, poor = (compile_mbqc.pl_ratio(lattice, success, node_size=12, samples=10) for success in (0.9, 0.6))
    assert 2 <= good < poor
    with pytest.raises(hamlets.InputError, match="no logical layer forms"):
        compile_mbqc.pl_ratio(lattice, 0.3, node_size=12)
    found = cli("compile qft:3 --backend oneadapt --fusion-success 0.75 --json").json
    assert found["physical_layers"] == np.ceil(found["pl_ratio"] * found["depth"])
