import numpy as np

from hamlets.base.pictures import renderer_for
from hamlets.sweep.case import Case
from hamlets.sweep.picture import draw


def row(pairs, error=None, **axes):
    case = Case("g", 2, "auto", "auto", "fast", 0)._replace(**axes)
    return case._asdict() | {"bell_pairs": pairs, "lower_bound": pairs and pairs - 1, "error": error}


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_each_input_has_a_panel_with_lines_over_k_that_average_seeds_and_skip_failures():
    figure = draw(
        [
            row(9, k=4, topology="line"),
            row(4, topology="line"),
            row(7, topology="line", seed=1),
            row(3, topology="ring"),
            row(None, "too small", k=4, topology="ring"),
            row(2, input="h", topology="ring"),
        ]
    )
    first, second = figure.axes
    assert (first.get_title(), second.get_title(), first.get_xlabel()) == ("g", "h", "hamlets (k)")
    np.testing.assert_equal([line.get_ydata() for line in first.lines], [[5.5, 9], [4.5, 8], [3, np.nan], [2, np.nan]])
    assert list(first.lines[0].get_xdata()) == [2, 4]
    assert legend(figure) == ["line", "ring", "lower bound for the partition"]
    np.testing.assert_equal(second.lines[0].get_color(), first.lines[2].get_color())


def test_a_network_has_no_place_among_mayors_so_the_machines_go_along_the_bottom():
    (panel,) = draw([row(5, topology="line", mayors=1), row(4, topology="line", mayors=2), row(3, network="lab")]).axes
    assert [label.get_text() for label in panel.get_xticklabels()] == ["line", "lab"]


def test_names_stay_text():
    name = r"_$\nonsense^$"
    in_legend = draw([row(3, input=name, network=name), row(4, input=name, k=3, network="b")])
    assert legend(in_legend)[0] == name
    on_axis = draw([row(3, network=name), row(4, network="b")])
    for figure in (in_legend, on_axis):
        assert renderer_for("a.png")(figure).startswith(b"\x89PNG")


def test_a_sweep_in_which_all_failed_says_so():
    assert draw([row(None, "too small")]).get_suptitle() == "No case of the sweep could be run"
