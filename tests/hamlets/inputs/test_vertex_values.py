import pytest

import hamlets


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


PATH = [(2, 0), (0, 1)]  # the vertices first appear as 2, 0, 1


def test_a_bare_column_warns_when_the_labels_suggest_another_order(tmp_path):
    (tmp_path / "homes").write_text("0\n0\n1\n")
    with pytest.warns(hamlets.InputWarning, match=r"\(2, 0, 1, ...\).*--vertex-order label"):
        assert hamlets.partition(PATH, assignment=tmp_path / "homes").assignment == {2: 0, 0: 0, 1: 1}


@pytest.mark.parametrize(("order", "expected"), [("graph", {2: 0, 0: 0, 1: 1}), ("label", {0: 0, 1: 0, 2: 1})])
def test_either_order_can_be_asked_for(order, expected):
    assert hamlets.partition(PATH, assignment=[0, 0, 1], vertex_order=order).assignment == expected


def test_orders_that_agree_give_no_warning():
    assert hamlets.partition([(1, 0), (0, 2)], assignment=[0, 0, 1]).assignment == {0: 0, 1: 0, 2: 1}


def test_layers_take_the_order_too(cli, tmp_path):
    (tmp_path / "g.edges").write_text("3 4\n1 2\n2 3\n4 5\n")
    (tmp_path / "layers").write_text("0\n1\n2\n3\n4\n")
    command = "distribute g.edges -k 1 --dynamic eager --layers layers --json"
    unsaid, by_label = cli(command), cli(f"{command} --vertex-order label")
    assert "the layers have no labels" in unsaid.err
    assert "warning" not in by_label.err
    assert by_label.json["peak"] == [2] != unsaid.json["peak"]


def test_the_order_of_labels_needs_numbers():
    with pytest.raises(hamlets.InputError, match="labels that are different whole numbers"):
        hamlets.partition([("a", "b")], assignment=[0, 1], vertex_order="label")
