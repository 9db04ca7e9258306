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
