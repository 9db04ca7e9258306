"""Each format as programs other than networkx write it, and as people type it."""

import json

import pytest

import hamlets

pytestmark = pytest.mark.filterwarnings("ignore:a graph state has a simple undirected graph")

PATH = [[0, 1], [1, 2]]
MATRIX = "%%MatrixMarket matrix coordinate {} general\n3 3 3\n1 2 {}\n2 3 1\n1 3 {}\n"
GML = (
    "graph [\nnode [ id 1 {} ]\nnode [ id 2 ] node [ id 3 ] edge [ source 1 target 2 {} ] edge [ source 2 target 3 ]\n]"
)


def node_link(nodes, *links):
    return json.dumps({"nodes": nodes, "links": [{"source": u, "target": v} for u, v in links]})


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.mtx", MATRIX.format("real", "0,5", "0,0")),
        ("g.mtx", MATRIX.format("integer", "0.5", "0")),
        ("g.mtx", MATRIX.format("integer", "+2", "-0")),
        ("g.mtx", MATRIX.format("real", "0.1D-400", "0e5")),
        ("g.mtx", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0,5\n0\n-1\n"),
        *(("g.gml", GML.format("", f"length {value}")) for value in ("Inf", "-Inf", "NaN", "-inf", "1e+20", "1.#INF")),
        ("g.gml", GML.format('note "one\n\n# two\nedge [ source 1 target 3 ]" inf 3', "")),
        ("g.gml", GML.format('# 5" wide\n', 'note "x"\n')),
        ("g.json", node_link([{"name": 1}, {"name": 2}, {"name": 3}], (0, 1), (1, 2))),
        ("g.json", node_link([{"name": 1}, {"name": 2}, {"name": 3}], (1, 2), (2, 3))),
        ("g.txt", "% a path\n*Network p\n*Vertices 3\n*Edges\n1 2\n2 3\n"),
        ("g.edges", '*vertices 3\n2 "b c" 0.1 0.2 0.5 ic Red\n*Arcs :1 "likes"\n1 2 0.5 c Blue\n*Edges\n3 2\n'),
        ("g.net", "*Vertices 3\n*Arcslist\n2 1 3\n*Edgeslist\n"),
        ("g.net", "*Vertices 3\n*Matrix\n0 0.5 0\n1 0 1\n0 1 0\n"),
        ("g.paj", "*Network p\n*Vertices 3\n*Edges\n1 2\n2 3\n*Partition c\n*Vertices 3\n1\n3\n1\n"),
        ("g.hgr", "% a path\n2 3\n1 2\n2 3\n"),
        ("g.hgr", "2 3 1\n3 1 2\n1 2 3\n"),
        ("g.txt", "2 3 11\n3 1 2\n1 2 3\n5\n6\n7\n"),
    ],
)
def test_a_path_of_three_vertices(read, name, text):
    graph = read(name, text)
    assert (len(graph), graph.edges.tolist()) == (3, PATH)


def test_a_pajek_matrix_of_two_modes_joins_its_rows_to_its_columns(read):
    assert read("g.net", "*Vertices 3 1\n*Matrix\n0 1\n").edges.tolist() == [[0, 2]]


def test_pajek_vertices_that_share_a_label_stay_apart(read):
    with pytest.warns(hamlets.InputWarning, match="share a label"):
        assert list(read("g.net", "*Vertices 2\n1 a\n2 a\n*Edges\n1 2").labels) == [1, 2]


def test_each_network_of_a_pajek_project_can_be_picked(read):
    assert len(read("g.paj", "*Network a\n*Vertices 2\n*Network b\n*Vertices 5\n", index=1)) == 5


@pytest.mark.parametrize(
    ("name", "text", "vertices", "doubt"),
    [
        ("g.net", "a b\nb c\n", 3, "not read as Pajek"),
        ("g.txt", "3 7\n1 2\n2 3\n7 1\n", 4, "--format hmetis"),
        ("g.graphml", "<graphml><graph><node id='a'/><edge source='a' target='A'/></graph></graphml>", 2, "'A'"),
    ],
)
def test_a_doubtful_reading_is_pointed_out(read, name, text, vertices, doubt):
    with pytest.warns(hamlets.InputWarning, match=doubt):
        assert len(read(name, text)) == vertices


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.mtx", "\x1a", "empty"),
        ("g.mtx", MATRIX.format("real", "0x1", "0"), "line 3: expected a number"),
        ("g.mtx", MATRIX.format("integer", "0/2", "0"), "line 3: expected a number"),
        ("g.mtx", MATRIX.format("real", "0 5", "0"), "line 3: there are more values"),
        ("g.mtx", MATRIX.format("pattern", "1", "0"), "line 5: the banner says 'pattern'"),
        ("g.mtx", MATRIX.format("complex", "1", "0"), "line 3: a value .* is missing"),
        ("g.gml", GML.format('note "a\nb"', "length ?"), "line 4: "),
        ("g.gml", GML.format('label "a', ""), "line 2: the quotes"),
        ("g.graphml", "<graphml><graph><node id='1'/>\n<node id='1'/></graph></graphml>", "line 2: two nodes"),
        ("g.json", node_link([{"name": 1}, {"name": 2}, {"name": 3}], (1, 2)), "names or their positions"),
        ("g.json", '{"nodes": [0, 1], "edges": [], "links": [{"source": 0, "target": 1}]}', "keep one"),
        ("g.txt", "My network\n*Vertices 2\n*Edges\n1 2\n", "line 1: a Pajek file starts"),
        ("g.net", "*Edges\n1 2\n", "line 2: a Pajek file starts"),
        ("g.net", "*Vertices 2\n*Edges\n0 1\n", "line 3: vertices are numbered 1 to 2"),
        ("g.net", "*Vertices 4\n*Edges\n1 2 3 4\n", "line 3: expected two vertices"),
        ("g.net", "*Vertices 2\n1 New York\n", "line 2: cannot tell where the label ends"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1\n", "needs 2 rows"),
        ("g.net", "*Vertices 2\n*Edgse\n1 2\n", "line 2: Pajek has no section"),
        ("g.hgr", "2 4\n1 2\n2 3 4\n", "line 3: this net has 3 pins.*hypergraph"),
        ("g.txt", "2 4\n1 2\n2 3 4\n", "line 3: this net has 3 pins.*hypergraph"),
        ("g.hgr", "3 4\n1 2\n2 3\n", "line 1: .*promises 3 lines"),
        ("g.hgr", "1 4\n1 2\n2 3\n", "line 3: more lines"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(read, name, text, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        read(name, text)
