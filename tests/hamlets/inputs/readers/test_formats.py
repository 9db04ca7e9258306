import contextlib
import gzip
import io
import json
import warnings

import networkx as nx
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

import hamlets

GRAPH = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))


def matrix_market(graph):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(graph))
    return stream.getvalue().decode()


FILES = {
    ".graphml": "\n".join(nx.generate_graphml(GRAPH)),
    ".gml": "\n".join(nx.generate_gml(GRAPH)),
    ".g6": nx.to_graph6_bytes(GRAPH, header=False).decode(),
    ".s6": nx.to_sparse6_bytes(GRAPH).decode(),
    ".json": json.dumps(nx.node_link_data(GRAPH, edges="links"), indent=1),
    ".mtx": matrix_market(GRAPH),
    ".edgelist": "\n".join(nx.generate_edgelist(GRAPH)),
    ".csv": "source,target\n" + "".join(f"{u},{v}\n" for u, v in GRAPH.edges),
    ".graph": "% a grid\n9 12\n" + "".join(" ".join(str(u + 1) for u in GRAPH[v]) + "\n" for v in GRAPH),
    ".col": "c a grid\np edge 9 12\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in GRAPH.edges),
    ".net": "\n".join(nx.generate_pajek(GRAPH)),
    ".hgr": "% a grid\n12 9\n" + "".join(f"{u + 1} {v + 1}\n" for u, v in GRAPH.edges),
}
SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "blank lines around": lambda text: f"\n{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def numbered_edges(graph, first_label):
    """The edges by their ends' labels, counted from 0."""
    numbers = [int(label) - first_label for label in graph.labels]
    return {frozenset((numbers[u], numbers[v])) for u, v in graph.edges}


@pytest.mark.parametrize("suffix", FILES)
def test_every_format_reads_the_same_however_it_is_saved_or_named(read, suffix):
    first_label = 1 if suffix in (".mtx", ".graph", ".col", ".hgr") else 0
    for how, save in SAVED.items():
        for name in (f"g{suffix}", f"G{suffix.upper()}", f"g{suffix}.gz", "g", "g.txt"):
            graph = read(name, save(FILES[suffix]))
            assert numbered_edges(graph, first_label) == set(map(frozenset, GRAPH.edges)), (how, name)


def test_metis_blank_lines_are_isolated_vertices_even_if_stripped_from_the_end(read):
    graph = read("g.graph", "5 1\n3\n\n1")
    assert (len(graph), graph.edges.tolist()) == (5, [[0, 2]])


def test_metis_weights_are_skipped(read):
    with pytest.warns(hamlets.InputWarning, match="weights"):
        assert read("g.graph", "3 2 11 2\n7 7 2 9\n7 7 1 9 3 9\n7 7 2 9\n").edges.tolist() == [[0, 1], [1, 2]]


def test_gml_without_labels_and_with_a_repeated_edge(read):
    text = "graph [ node [ id 5 ] node [ id 3 ] edge [ source 5 target 3 ] edge [ source 3 target 5 ] ]"
    with pytest.warns(hamlets.InputWarning, match="1 repeated edge"):
        assert read("g.gml", text).labels == (5, 3)


def test_graphml_keeps_the_order_of_its_nodes(read):
    text = '<graphml><graph><edge source="a" target="z"/><node id="z"/><node id="m"/><node id="a"/></graph></graphml>'
    assert read("g.graphml", text).labels == ("z", "m", "a")


def test_a_file_of_several_graphs_asks_for_one(read):
    with pytest.raises(hamlets.InputError, match="holds 2 graphs; pick one with --index"):
        read("g.g6", "A_\nBw\n")
    assert len(read("g.g6", "A_\nBw\n", index=1).edges) == 3


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.csv", "", "empty"),
        ("g.csv", "a,b\n#N/A,b\n", "line 2: #N/A is a spreadsheet's error"),
        ("g.csv", b"PK\x03\x04...", "workbook"),
        ("g.csv", 'a,b\n"c,d\n', "line 2: the quotes"),
        ("g.csv", "a,b\n,d\n", "line 2: a vertex's label is missing"),
        ("g.edges", "a b\nNew York b\n", "line 2: .*quote labels"),
        ("g.edges", "a\nb\n", "line 1: expected two labels"),
        ("g.csv.gz", gzip.compress(b"a,b\n" * 99, mtime=0)[:-9], "gzip data is damaged"),
        ("g.graph", "1000000000000 1\n", "line 1: .*over the limit"),
        ("g.graph", "3 2\n2\n1 x\n2\n", "line 3: expected whole numbers"),
        ("g.graph", "3 2\n2\n1 4\n2\n", "line 3: vertices are numbered 1 to 3"),
        ("g.graph", "3 2\n2\n1 3\n", "line 1: the header promises"),
        ("g.graph", "3 1\n2\n3\n\n", "line 2: vertex 1 lists 2, but"),
        ("g.graph", "2 1\n2\n1\n1\n", "line 4: more lines"),
        ("g.col", "p edge 3 3\ne 1 2\n", "line 1: the header promises 3 edges"),
        ("g.col", "p edge 3 1\ne 0 2\n", "line 2: vertices are numbered"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n% x\n2 2 1\n1 3\n", "line 4: "),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "line 2: .*square"),
        ("g.graphml", "<graphml>\n<graph>\n<node id='a'>\n</graph>", "line 4: malformed XML"),
        ("g.graphml", "<graphml>\n<graph>\n<edge source='a'/>", "line 3: <edge> has no 'target'"),
        ("g.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("g.gml", "graph [\nnode [ id 1\n", "line 3: expected"),
        ("g.g6", "E?b\n", "line 1: 6 vertices take 3 characters"),
        ("g.s6", ":~~~~~~~~\n", "over the limit"),
        ("g.json", '{"nodes": [\n', "line 2: the JSON is malformed"),
        ("g.json", '{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}', "not among"),
        ("g.json", '{"nodes": [{"id": 1}, {"id": 1}], "edges": []}', "both called 1"),
    ],
)
def test_a_malformed_file_names_the_file_the_line_and_the_cause(read, name, content, cause):
    with pytest.raises(hamlets.InputError, match=f"{name}: .*{cause}"):
        read(name, content)


@pytest.mark.parametrize("suffix", FILES)
@settings(max_examples=150)
@given(at=st.integers(0, 999), cut=st.integers(0, 9), junk=st.text('0129-.e \n,;"[]{}<>/%#é', max_size=4))
def test_a_damaged_file_gives_a_simple_graph_or_an_input_error(read, suffix, at, cut, junk):
    text = FILES[suffix]
    at %= len(text)
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(hamlets.InputError):
        graph = read(f"g{suffix}", text[:at] + junk + text[at + cut :])
        assert all(0 <= u < v < len(graph) for u, v in graph.edges)
