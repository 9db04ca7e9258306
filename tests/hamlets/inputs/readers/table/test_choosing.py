import pytest

import hamlets
from hamlets.inputs.readers.table import size

pytestmark = pytest.mark.filterwarnings("ignore::hamlets.InputWarning")


def edges(graph):
    """Such as "a~b b~c z", with the isolated vertices too."""
    names = list(map(str, graph.labels))
    joined = ["~".join(sorted((names[u], names[v]))) for u, v in graph.edges.tolist()]
    return " ".join(sorted(joined + [name for v, name in enumerate(names) if not graph.neighbours(v)]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # Separators, quotes and brackets
        ("a,b\nb,c;d\na,e\n", "a~b a~e b~c;d"),
        ("a;1,b;1\nb;1,c;1\n", "a;1~b;1 b;1~c;1"),
        ("a;b;0,5\nb;c;1,5\n", "a~b b~c"),
        ("1 2 0,5\n2 3 1,5\n", "1~2 2~3"),
        ("Li, J;Doe, K\nDoe, K;Wu, X\n", "Doe, K~Li, J Doe, K~Wu, X"),
        ("q,0 q,1\nq,1 q,2\n", "q,0~q,1 q,1~q,2"),
        ('from,to,note\na,b,"x\n# y\nz,z"\nb,c,\n', "a~b b~c"),
        ("(0, 0) (0, 1) {'w': 1, 'k': ':)'}\n(0, 1) q(1, 1) {}\n", "(0, 0)~(0, 1) (0, 1)~q(1, 1)"),
        ("(0, 0),(0, 1),{'w': 1, 'k': 2}\n(0, 1),(1, 1),{}\n", "(0, 0)~(0, 1) (0, 1)~(1, 1)"),
        (",u,v\n0,f(x,y)\n1,y),z\n", "f(x~y) y)~z"),
        ("| u | v |\n|---|---|\n| a | b |\n", "a~b"),
        ("a -> b\nb -> c\n", "a~b b~c"),
        ("a--b;\nb--c;\n", "a~b b~c"),
        ("1 -- 2 0.5\n2 -- 3 1\n", "1~2 2~3"),
        # Ordinary edge lists that resemble something else
        ("0 1\n1 0\n", "0~1"),
        ("0 1 5\n1 2 3\n2 3 7\n", "0~1 1~2 2~3"),
        ("1,2,3\n2,3,1\n3,1,2\n", "1~2 1~3 2~3"),
        ("0 1 2\n1 2 3\n2 3 0\n3 0 1\n", "0~1 0~3 1~2 2~3"),
        ("1 2 1 90\n2 3 1 91\n3 4 1 92\n1 3 1 93\n", "1~2 1~3 2~3 3~4"),
        ("1 2\n2 3 5\n3 4\n", "1~2 2~3 3~4"),
        ("a b red\nb c blue\n", "a~b b~c"),
        ("node1 node2\nnode2 node3\n", "node1~node2 node2~node3"),
        ("a b\n#b c\nb d\n", "a~b b~d"),
        # Headers, indices and counts
        (",0,1\n0,5,6\n1,6,7\n2,5,8\n", "5~6 5~8 6~7"),
        ("0,0,1\n1,0,2\n2,1,3\n", "0~1 0~2 1~3"),
        ("0,1\na,b\nb,c\n", "a~b b~c"),
        ('"from" "to"\n"1" 4 5\n"2" 4 6\n"3" 5 7\n', "4~5 4~6 5~7"),
        ("weight,p,q\n0.5,x,y\n2,y,z\n", "x~y y~z"),
        ("# id source target\n7 1 2\n9 2 3\n", "1~2 2~3"),
        ("source,target\na,b\nsource,target\nb,c\n", "a~b b~c"),
        ("source,target\n0,1.0\n2,\n", "0~1 2"),
        ("0.0e+00 1.0e+00\n1.0e+00 1.2e+01\n", "0~1 1~12"),
        ("4 2\n1 2 1\n2 3 1\n", "1~2 2~3 4"),
        ("4 6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n", "0~1 0~2 0~3 1~2 1~3 2~3"),
        ("3 3\n1 2\n1 3\n2 3\n", "1~2 1~3 2~3"),
        ("3\n0 1\n1 2\n", "0~1 1~2"),
        # Adjacency lists and matrices
        ("a b c d\nb c\nc\nd\n", "a~b a~c a~d b~c"),
        ("node,neighbours\na,b c\nb,\n", "a~b a~c"),
        ("a: b, c\nb: c\n", "a~b a~c b~c"),
        ("0,2,7\n2,0,0\n7,0,0\n", "0~1 0~2"),
        (",c,a,b\na,1,,2\nb,,2,\nc,,1,\n", "a~b a~c"),
        (",1,,1\n1,,,\n,,,\n1,,,\n", "0~1 0~3 2"),
        ("a,0,1,1\nb,1,0,0\nc,1,0,0\n", "a~b a~c"),
        ('"a" "b" "c"\n"a" 0 1 1\n"b" 1 0 0\n"c" 1 0 0\n', "a~b a~c"),
        # Printed from Python
        ("edges = [\n (0, 1),\n (1, 2),\n]\n", "0~1 1~2"),
        ("[('a', \"it's\", {'weight': 2}), ('a', 'b, c', {})]", "a~b, c a~it's"),
        ("EdgeView([((0, 0), (0, 1))])", "(0, 0)~(0, 1)"),
        ("[(np.int64(3), np.int64(4))]", "3~4"),
        ("(0, 1)\n(1, 2)\n", "0~1 1~2"),
        ("[[0 1 0]\n [1 0 1]\n [0 1 0]]", "0~1 1~2"),
        ("{0: [1, 2], 3: []}", "0~1 0~2 3"),
    ],
)
def test_a_table_is_read_as_what_it_is(read, text, expected):
    assert edges(read("g.txt", text)) == expected


@pytest.mark.parametrize(
    ("text", "cause", "options", "expected"),
    [
        ("0 1 2\n1 2\n2\n", "--format adjacency-list", {"format": "adjacency-list"}, "0~1 0~2 1~2"),
        ("0 1 2\n1 2\n2\n", "--format edge-list", {"format": "edge-list"}, "0~1 1~2"),
        ("0 1 5\n2 0 3\n0 0 0\n", "--format adjacency-matrix", {"format": "adjacency-matrix"}, "0~1 0~2 1~2"),
        ("4 3\n0 1\n1 2\n2 3\n", "counts.*--header", {"header": True}, "0~1 1~2 2~3"),
        ("4 3\n0 1\n1 2\n2 3\n", "--no-header", {"header": False}, "0~1 1~2 2~3 3~4"),
        ("gene1,gene2\na,b\nb,c\n", "a header or an edge", {"header": True}, "a~b b~c"),
        ("0,1,4\n1,3,2\n2,3,9\n", "an index.*--columns", {"columns": (2, 3)}, "1~4 2~3 3~9"),
        ("a: b, c\nd: e, f\n", "its neighbours", {"format": "adjacency-list"}, "a~b a~c d~e d~f"),
        ("0: 2\n1: 2 3\n", "its neighbours", {"format": "adjacency-list"}, "0~2 1~2 1~3"),
        ("a knows b\nb knows c\n", "--columns", {"columns": (1, 3)}, "a~b b~c"),
        ("e 1 2\ne 2 3\n", "keyword", {"columns": (2, 3)}, "1~2 2~3"),
        ("Id,Label,Boss\n1,x,2\n2,y,3\n", "table of vertices", {"columns": ("Id", "Boss")}, "1~2 2~3"),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(read, text, cause, options, expected):
    with pytest.raises(hamlets.InputError, match=cause):
        read("g.txt", text)
    assert edges(read("g.txt", text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a;1,b\nc;2,d\n", {}, "semicolon or comma.*sep="),
        ("6 10\n1 2 1\n2 3 1\n3 4 1\n", {}, "count 10 edges, but 3 follow"),
        ("0 1 1\n1 0 0\n1 0 0\n0 1 0\n", {}, "like those of a matrix.*As an adjacency matrix"),
        (",x,y\na,1,0\nb,0,1\nc,1,1\n", {}, "like those of a matrix"),
        (",a,b,c\na,0,2,3\nb,2,0,0\nc,3,0,0\nTotal,5,2,3\n", {}, "like those of a matrix"),
        ("a,b,c,\n0,2,3,a\n2,0,0,b\n3,0,0,c\n", {}, "like those of a matrix"),
        (",u\n0,1\n1,1\n2,3\n", {}, "only one column"),
        ("target,weight\na,0.5\nb,2\n", {}, "only one column"),
        ("0,1,1,3,4\n1,2,3,4,0\n", {}, "an edge in each column"),
        ("New York Los Angeles {}\n", {}, "quote labels"),
        ("a -> b -> c\nc -> d\n", {}, "line 1: expected two labels"),
        ("source,target\n#a,b\nb,c\n", {}, "line 2: '#a' may be a label"),
        ("[[0 1]\n ...\n [8 9]]", {}, "cut short"),
        ("[(0, 1), (1, 2", {}, "brackets"),
        ("u,v\na,b\n", {"columns": ("u", "w")}, "no column 'w'"),
        ("a,b\n", {"columns": (0, 1)}, "a number from 1 to 2"),
        ("a,b\n", {"columns": (1, 1)}, "two different columns"),
        ("p edge 2 1\ne 1 2\n", {"header": True}, "options for a table"),
    ],
)
def test_a_table_that_no_reading_accounts_for_is_refused(read, text, options, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        read("g.txt", text, **options)


def test_an_adjlist_needs_no_row_for_a_leaf(read):
    assert edges(read("g.adjlist", "0 1 2\n1 3 4\n")) == "0~1 0~2 1~3 1~4"


def test_the_format_edge_list_takes_a_matrix_of_zeros_and_ones(read):
    assert edges(read("g", "0 1 1\n1 0 0\n1 0 0\n", format="edge-list")) == "0~1 0~2"


@pytest.mark.parametrize("name", ["g.csv", "g.txt"])
def test_too_many_rows_are_refused_before_they_are_cut(read, monkeypatch, name):
    monkeypatch.setattr(size, "MAX_EDGES", 500)
    assert len(read(name, "a,b\n" + "# note\n" * 2000)) == 2
    with pytest.raises(hamlets.InputError, match="2,000 rows of edges are over the limit of 500"):
        read(name, '"\n' * 2000)


@pytest.mark.parametrize("command", ["distribute -k 2 --method bury", "compare -k 1 --effort fast", "compile"])
def test_a_command_takes_the_options_and_says_how_it_read_the_file(cli, tmp_path, command):
    (tmp_path / "g.csv").write_text("at,u,v\n9,a,b\n8,b,c\n")
    said = "edge list, comma, header on line 1, columns v and u"
    assert cli(f"{command} g.csv --header --columns v,2 --json").json["read_as"] == said
    assert said in cli(f"{command} g.csv --columns v,u").out


@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        ("lab: 1,q5\nlab: 2,q6\n", {}, ["lab: 1", "q5", "lab: 2", "q6"]),
        ("lab: 1,site: 2\nhub: 3,site: 2\n", {}, ["lab: 1", "site: 2", "hub: 3"]),
        ("lab: 1,q5\nhub: 2,q6\n", {"format": "edge-list"}, ["lab: 1", "q5", "hub: 2", "q6"]),
    ],
)
def test_a_colon_can_belong_to_a_label(read, text, options, labels):
    assert list(read("g.csv", text, **options).labels) == labels


def test_the_suffix_marks_a_bipartite_graph_that_is_listed_from_one_side(read):
    assert edges(read("g.adjlist", "a: b, c\nd: e, f\n")) == "a~b a~c d~e d~f"
