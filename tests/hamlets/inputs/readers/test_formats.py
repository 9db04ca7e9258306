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
    scipy.io.mmwrite(stream := io.BytesIO(), nx.to_scipy_sparse_array(graph))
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


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return hamlets.load(tmp_path / name, **options)

    return read


def labelled_edges(graph):
    return {frozenset((graph.labels[u], graph.labels[v])) for u, v in graph.edges}


@pytest.mark.parametrize("suffix", FILES)
def test_every_format_reads_the_same_however_it_is_saved_or_named(read, suffix):
    first = 1 if suffix in (".mtx", ".graph", ".col") else 0
    for how, save in SAVED.items():
        for name in (f"g{suffix}", f"G{suffix.upper()}", f"g{suffix}.gz", "g", "g.txt"):
            found = {
                frozenset(int(v) - first for v in edge) for edge in labelled_edges(read(name, save(FILES[suffix])))
            }
            assert found == set(map(frozenset, GRAPH.edges)), (how, name)


@pytest.mark.parametrize(
    "text",
    [
        "Zoë Ann,b\nb,c\n",
        '"Zoë Ann" b\nb c # a comment\n',
        "My graph\n\nFrom;To\nZoë Ann;b\n;\nb;c\n",
        'sep=;\n"Zoë Ann" ; "b"\nb;c\n',
        "# a comment\nnode 1\tnode 2\nZoë Ann\tb\nb\tc\n",
        "id,Target,Source\n0,b,Zoë Ann\n1,c,b\n",
        ",source,target\n0,Zoë Ann,b\n1,b,c\n",
        "```csv\nZoe\u0308\xa0Ann,,b\nb,,c\n```\n",
        b"# M\xfcller\nZo\xc3\xab Ann,b\nb,c\n",
        "u,v\nZoë Ann, b,\nb, c,\n",
        "x,y,weight\nZoë Ann,b,0.5\nb,c,2\n",
        ",Zoë Ann,b,c\nZoë Ann,0,1,0\nb,1,0,1\nc,0,1,0\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*ignored the weights:hamlets.InputWarning")
def test_tables_as_people_save_them(read, text):
    graph = read("g.csv", text)
    assert graph.labels == ("Zoë Ann", "b", "c")
    assert graph.edges.tolist() == [[0, 1], [1, 2]]


def test_an_unknown_header_above_numbers_is_skipped_aloud(read):
    with pytest.warns(hamlets.InputWarning, match="read as a header"):
        assert read("g.csv", "left,right\n1,2\n2,3\n").labels == ("1", "2", "3")


@pytest.mark.parametrize("text", ["Bob,a\nBOB,c\n", "1,2\n2.0,3\n", "from,to\n1,2\n3,4\nn/a,5\n"])
def test_labels_that_look_like_slips_are_kept_with_a_warning(read, text):
    with pytest.warns(hamlets.InputWarning, match="two different vertices|most vertices are numbers"):
        assert len(read("g.csv", text)) >= 4


def test_labels_that_look_like_a_header_are_kept_when_they_come_again(read):
    assert len(read("g.edges", "u v\nv w\n").edges) == 2


def test_a_row_of_one_label_is_an_isolated_vertex(read):
    assert read("g.edges", "a b\nc\n").labels == ("a", "b", "c")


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
        ("g.csv", b"a,b\nZo\xeb,b\n", "line 2: byte 0xeb is not UTF-8"),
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


def test_a_file_of_too_many_lines_is_refused(read, monkeypatch):
    monkeypatch.setattr("hamlets.inputs.decoding.MAX_LINES", 10)
    with pytest.raises(hamlets.InputError, match="11 lines are over the limit"):
        read("g.csv", "a,b\r" * 11)


def test_a_file_that_unpacks_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("hamlets.inputs.decoding.MAX_FILE_BYTES", 2**20)
    with pytest.raises(hamlets.InputError, match="over the limit"):
        read("g.csv.gz", gzip.compress(b"a,b\n" * 2**20))


@pytest.mark.parametrize("suffix", FILES)
@settings(max_examples=150)
@given(at=st.integers(0, 999), cut=st.integers(0, 9), junk=st.text('0129-.e \n,;"[]{}<>/%#é', max_size=4))
def test_a_damaged_file_gives_a_simple_graph_or_an_input_error(read, suffix, at, cut, junk):
    text = FILES[suffix]
    at %= len(text)
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(hamlets.InputError):
        graph = read(f"g{suffix}", text[:at] + junk + text[at + cut :])
        assert all(0 <= u < v < len(graph) for u, v in graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "0\n1\n1\n",
        "0 1 1",
        ",note,vertex,hamlet\n7,x,c,1E+00\n8,y,a,0\n9,z,b,1\n",
        "c 1 checked\na 0\nb 1\n",
        "[0, 1, 1]",
        '{"c": 1, "a": 0, "b": 1}',
        '{"vertices": ["c", "b", "a"], "assignment": [1, 1, 0]}',
        "vertex;hamlet\nc;1\na;0\nb;1.0\n",
        "Best so far\nhamlet,vertex\n1,c\n0,a\n1,b\n",
    ],
)
def test_assignment_files(tmp_path, text):
    (tmp_path / "homes").write_text(text)
    assert hamlets.partition([("a", "b"), ("b", "c")], assignment=tmp_path / "homes").homes.tolist() == [0, 1, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,n/a\nb,1\nc,0\n", "line 1: a hamlet must be a whole number"),
        ("a,0\nb,1\n", "'c' has no hamlet"),
        ("a,0\nb,1\nc,0\nb,0\n", "'b' is listed twice"),
        ("a,0\nb,1\nd,0\n", "no vertex 'd'"),
        ("0\n-1\n1\n", "line 2: a hamlet must be a whole number"),
    ],
)
def test_a_bad_assignment_file_names_its_cause(tmp_path, text, cause):
    (tmp_path / "homes").write_text(text)
    with pytest.raises(hamlets.InputError, match=f"homes: .*{cause}"):
        hamlets.partition([("a", "b"), ("b", "c")], assignment=tmp_path / "homes")


@pytest.mark.parametrize(
    ("option", "text"),
    [
        ("--assignment", "vertex,hamlet\n0,0\n1,0\n2,1\n3,1\n"),
        ("--dynamic rigid --layers", '{"0": 0, "1": 1, "2": 2, "3": 3}'),
        (
            "--network",
            '{"hamlets": [{"capacity": 2, "mayors": 1}, {"capacity": 2}], "links": [{"between": [0, 1], "cost": 2}]}',
        ),
    ],
)
@settings(max_examples=150)
@given(at=st.integers(0, 999), cut=st.integers(0, 6), junk=st.text('0129-.e \n,;"[]{}', max_size=4))
def test_a_damaged_side_file_gives_a_plan_or_exit_2(cli, option, text, at, cut, junk):
    at %= len(text)
    assert cli(
        f"distribute grid:4 -k 2 --effort fast {option} -", stdin=text[:at] + junk + text[at + cut :]
    ).status in (0, 2)
