"""What networkx and scipy write comes back equal, or is refused. It is never different."""

import io
import json
import warnings
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import hamlets

AWKWARD = [
    "",
    " ",
    "()",
    "[]",
    "Inf",
    "NaN",
    "1e5",
    "01",
    "1",
    "*Edges",
    "node [",
    "&amp;",
    "<a>",
    "a\\",
    "Zoë",
    "New York",
]
LABELS = st.sampled_from(AWKWARD) | st.text("ab1,;#%*'\"\\[]<&é量 \t\n\x85\u2028", max_size=4)


@st.composite
def graphs(draw, labels=LABELS):
    nodes = draw(st.lists(labels, min_size=2, max_size=6, unique=True))
    graph = draw(st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph]))()
    graph.add_nodes_from(nodes)
    for u, v in draw(st.lists(st.sampled_from(list(combinations(nodes, 2))), unique=True)):
        graph.add_edge(u, v, weight=draw(st.sampled_from([1.0, 0.0, -2.5, 1e-30, float("inf"), float("nan")])))
    return graph


def written(write, content, **options):
    stream = io.BytesIO()
    write(content, stream, **options)
    return stream.getvalue()


def assert_same(found, labels, edges):
    assert list(found.labels) == list(labels)
    assert {frozenset((found.labels[u], found.labels[v])) for u, v in found.edges} == set(map(frozenset, edges))


@pytest.fixture
def quietly(read):
    def quietly(name, content):
        with warnings.catch_warnings(action="ignore"):
            return read(name, content)

    return quietly


WRITERS = {
    "g.graphml": lambda graph: written(nx.write_graphml_xml, graph),
    "g.gml": lambda graph: written(nx.write_gml, graph),
    "g.json": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges"), ensure_ascii=False),
}


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=60)
@given(graph=graphs())
def test_a_format_that_escapes_its_labels_comes_back_equal(quietly, name, graph):
    for saved_as in (name, "g"):
        assert_same(quietly(saved_as, WRITERS[name](graph)), graph, graph.edges())


@settings(max_examples=100)
@given(graph=graphs(LABELS.filter(lambda label: not set(label) & set('"\t\n'))))
def test_pajek_comes_back_equal_or_is_refused(quietly, graph):
    """networkx escapes nothing, so a label's own quotes, tabs and newlines cannot be told from the format's."""
    try:
        found = quietly("g.net", written(nx.write_pajek, graph))
    except hamlets.InputError:
        assert "" in graph
    else:
        assert_same(found, graph, graph.edges())


@settings(max_examples=40)
@given(n=st.sampled_from([1, 2, 4, 8, 16, 63, 64]), density=st.sampled_from([0, 0.1, 0.5]), seed=st.integers(0, 99))
def test_graph6_and_sparse6_come_back_equal(quietly, n, density, seed):
    graph = nx.gnp_random_graph(n, density, seed)
    for write in (nx.write_graph6, nx.write_sparse6):
        assert_same(quietly("g.g6", written(write, graph, header=bool(seed % 2))), graph, graph.edges)


@settings(max_examples=80)
@given(
    seed=st.integers(0, 999),
    scale=st.sampled_from([1, 7, 0.5, 1e-300, 1j, np.uint32(3)]),
    shape=st.sampled_from([lambda a: a, lambda a: a + a.T, lambda a: a - a.T, lambda a: a + a.conj().T]),
    store=st.sampled_from([np.asarray, scipy.sparse.coo_array]),
)
def test_matrix_market_comes_back_equal(quietly, seed, scale, shape, store):
    matrix = shape(np.tril(np.random.default_rng(seed).random((5, 5)) < 0.5, -1) * scale)
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, store(matrix))
    assert_same(quietly("g", stream.getvalue()), range(1, 6), (np.argwhere(matrix) + 1).tolist())
