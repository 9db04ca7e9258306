import pytest

import hamlets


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
