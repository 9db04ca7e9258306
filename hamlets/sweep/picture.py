"""Draw a sweep: Bell pairs against one axis, a line for each combination of the others, and a panel for each input."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil, nan
from statistics import fmean
from typing import Any

from hamlets.base.pictures import colours, new_figure, whole_ticks
from hamlets.sweep.table import Row

# The first of these that varies goes along the bottom. A row's machine is its network or its topology.
_AXES = {
    "k": "hamlets (k)",
    "capacity": "capacity",
    "mayors": "mayors",
    "machine": "topology or network",
    "protocol": "protocol",
    "dynamic": "dynamic mode",
    "method": "method",
    "input": "input",
}
_MARKERS = "os^Dv<>"  # seven, which shares no factor with the number of colours

# Set by trial, for a picture that can still be read on a screen.
_PANEL_INCHES = (4.4, 3.4)
_PANELS_ACROSS = 3
_MOST_PANELS = 24
_MOST_NAMED_LINES = 40
_LEGEND_INCHES_A_LINE = 0.22
_LONGEST_LABEL = 36


def draw(rows: Iterable[Row]) -> Any:
    """A Matplotlib figure of typed rows. Failed rows are left out, and rows that differ only in seed are averaged."""
    good = [row | {"machine": row["network"] or row["topology"]} for row in rows if not row["error"]]
    if not good:
        return new_figure("No case of the sweep could be run", _PANEL_INCHES)
    varying = [axis for axis in _AXES if len(_values(good, axis)) > 1]
    x_axis = _x_axis(good, varying)
    line_axes = [axis for axis in varying if axis not in (x_axis, "input")]
    lines = list(dict.fromkeys(_line_name(row, line_axes) for row in good))
    by_input = _grouped(good, "input") if x_axis != "input" else {"": good}
    shown = list(by_input)[:_MOST_PANELS]

    title = "Bell pairs"
    if len(_values(good, "seed")) > 1:
        title += ", averaged over the seeds"
    if len(shown) < len(by_input):
        title += f", for the first {len(shown)} of {len(by_input):,} inputs"
    across = min(len(shown), _PANELS_ACROSS)
    down = ceil(len(shown) / across)
    legend_inches = _LEGEND_INCHES_A_LINE * ceil((min(len(lines), _MOST_NAMED_LINES) + 1) / across)
    figure = new_figure(title, (_PANEL_INCHES[0] * across + 1, _PANEL_INCHES[1] * down + legend_inches))
    styles = {
        line: {"color": colour, "marker": _MARKERS[i % len(_MARKERS)], "fillstyle": "none"}
        for i, (line, colour) in enumerate(zip(lines, colours(len(lines)), strict=True))
    }
    places = _places(_values(good, x_axis))
    for i, name in enumerate(shown, 1):
        panel = figure.add_subplot(down, across, i)
        named = [row | {"line": _line_name(row, line_axes)} for row in by_input[name]]
        for line, members in _grouped(named, "line").items():
            _draw_line(panel, _grouped(members, x_axis), places, styles[line])
        panel.set_title(_label(name), parse_math=False)
        _label_axes(panel, x_axis, places)
    _add_legend(figure, styles, across)
    return figure


def _values(rows: list[Row], axis: str) -> list[Any]:
    """Those that the rows have, each once."""
    return list(dict.fromkeys(row[axis] for row in rows if row[axis] is not None))


def _grouped(rows: list[Row], column: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups


def _x_axis(rows: list[Row], varying: list[str]) -> str:
    """Every row needs a place on it, and a network has none on the axis of mayors, say."""
    return next((axis for axis in varying if all(row[axis] is not None for row in rows)), "input")


def _line_name(row: Row, axes: list[str]) -> str:
    words = [
        _label(row[axis]) if axis == "machine" else f"{axis} {row[axis]}" for axis in axes if row[axis] is not None
    ]
    return ", ".join(words) or "Bell pairs"


def _label(value: object) -> str:
    """A long path keeps its end, which tells files apart."""
    text = str(value)
    return text if len(text) <= _LONGEST_LABEL else "..." + text[-_LONGEST_LABEL:]


def _places(values: list[Any]) -> dict[Any, int]:
    """Where each value goes along the bottom, from left to right: a number at itself, and names in their order."""
    if all(isinstance(value, int) for value in values):
        return {value: value for value in sorted(values)}
    return {value: place for place, value in enumerate(values)}


def _draw_line(panel: Any, by_x: dict[Any, list[Row]], places: dict[Any, int], style: dict[str, Any]) -> None:
    """The line has a gap where a case failed."""

    def means(column: str) -> list[float]:
        figures = [[row[column] for row in by_x.get(x, [])] for x in places]
        return [fmean(found) if found and None not in found else nan for found in figures]

    xs = list(places.values())
    panel.plot(xs, means("bell_pairs"), **style)
    panel.plot(xs, means("lower_bound"), color=style["color"], linestyle=":", linewidth=1, marker="_")


def _label_axes(panel: Any, x_axis: str, places: dict[Any, int]) -> None:
    panel.set(xlabel=_AXES[x_axis], ylabel="Bell pairs")
    panel.set_ylim(0, max(1, 1.05 * panel.dataLim.ymax))
    whole_ticks(panel.yaxis)
    if all(isinstance(value, int) for value in places):
        whole_ticks(panel.xaxis)
    else:
        panel.set_xticks(list(places.values()), list(map(_label, places)), parse_math=False, rotation=20, ha="right")


def _add_legend(figure: Any, styles: dict[str, dict[str, Any]], columns: int) -> None:
    from matplotlib.lines import Line2D

    names = list(styles)[:_MOST_NAMED_LINES]
    handles = [Line2D([], [], **styles[name]) for name in names]
    handles.append(Line2D([], [], color="grey", linestyle=":", linewidth=1, marker="_"))
    names.append("lower bound for the partition")
    title = f"The first {_MOST_NAMED_LINES} of {len(styles):,} lines" if len(styles) > _MOST_NAMED_LINES else None
    # The names are set afterwards, because a legend would skip one that starts with an underscore.
    blanks = [" "] * len(names)
    legend = figure.legend(handles, blanks, loc="outside lower center", ncols=columns, title=title, frameon=False)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)
