"""Edge lists and CSV: two labels a row. A row with one label is a vertex; further columns are weights."""

import re
import unicodedata

import numpy as np

from hamlets.base.errors import InputError, excerpt, warn
from hamlets.inputs.objects import from_labelled_pairs
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.tables import Row, column_name, is_number, read_rows
from hamlets.model.graph import Graph, from_listed_edges

_END = r"(node|vertex|qubit)?(id)?"
_HEADINGS = [
    (
        re.compile(f"{_END}(source|src|from|start|tail){_END}"),
        re.compile(f"{_END}(target|dst|dest.*|to|end|head){_END}"),
    ),
    (re.compile("(node|vertex|qubit|id)[1aui]"), re.compile("(node|vertex|qubit|id)[2bvj]")),
]
_MOST_TITLE_ROWS = 5  # set by trial: more allows longer titles, and takes more edges for one
_SLIP_SHARE = 0.25  # set by trial: among numbers, words look like slips if they are under this share of the labels


def read(text: str) -> list[Builder]:
    return [lambda: _graph(read_rows(text))]


def _graph(rows: list[Row]) -> Graph:
    if (matrix := _adjacency_matrix(rows)) is not None:
        return matrix
    start, first, second = _find_data(rows)
    labels: dict[str, None] = {}
    pairs = []
    weighted = False
    for line, cells in rows[start:]:
        ends = [cells[column] for column in (first, second) if column < len(cells)]
        if not ends or not all(ends):
            raise InputError(f"line {line}: a vertex's label is missing")
        labels.update(dict.fromkeys(ends))
        if len(ends) == 2:
            pairs.append(ends)
        if len(cells) > 2:
            weighted |= any(cell not in ("1", "1.0", "{}") for i, cell in enumerate(cells) if i not in (first, second))
    _check_shape(rows[start:], headed=start > 0)
    _doubt_labels(list(labels))
    return from_labelled_pairs(pairs, labels, weighted=weighted)


def _find_data(rows: list[Row]) -> tuple[int, int, int]:
    """The first row below any title and header, and the columns of an edge's two ends."""
    for i, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        names = [column_name(cell) for cell in cells]
        for patterns in _HEADINGS:
            first, second = ([c for c, name in enumerate(names) if p.fullmatch(name)] for p in patterns)
            if first and second:
                return i + 1, first[0], second[0]
        # "u v" is a header unless these are labels that come again, and so is a row that heads a column of weights.
        lettered = i == 0 and names[:2] in (["u", "v"], ["i", "j"]) and not _recur(cells[:2], rows[1:])
        if lettered or "weight" in names[2:]:
            return i + 1, 0, 1
    numbered = [all(map(is_number, cells[:2])) for _, cells in rows]
    start = numbered.index(True) if any(numbered) else 0
    above = [cell for _, cells in rows[:start] for cell in cells[:2]]
    if 0 < start <= _MOST_TITLE_ROWS and all(numbered[start:]) and not any(map(is_number, above)):
        warn(f"the vertices are numbers, so the text above line {rows[start].line} was read as a header")
        return start, 0, 1
    return 0, 0, 1


def _recur(labels: list[str], rows: list[Row]) -> bool:
    return any(cell in labels for _, cells in rows for cell in cells[:2])


def _check_shape(rows: list[Row], headed: bool) -> None:
    """Refuse what is more likely another kind of file, or a damaged one, than an edge list."""
    widths = [len(cells) for _, cells in rows]
    if widths and max(widths) == 1:
        raise InputError(f"line {rows[0].line}: expected two labels a row, found {excerpt(rows[0].cells[0])}")
    if headed:
        return
    for line, cells in rows:
        if len(cells) > 2 and not (is_number(cells[2]) or cells[2].startswith("{")) and len(set(widths) - {1}) > 1:
            raise InputError(
                f"line {line}: expected two labels and perhaps a weight, found {excerpt(' '.join(cells))}; "
                "quote labels that hold spaces, and start a title with #"
            )
        if len(cells) > 3 and len(set(widths) - {1}) > 1:
            raise InputError(f"line {line}: {len(cells)} columns, unlike other rows; an edge list has one edge a row")
    if len(rows) > 1 and widths[0] == 1 and 1 not in widths[1:] and not _recur(rows[0].cells, rows[1:]):
        warn(f"line {rows[0].line}: {excerpt(rows[0].cells[0])} was read as a vertex; if it is a title, put # first")


def _doubt_labels(labels: list[str]) -> None:
    """Labels are text and are never merged, but a likely slip of the hand is pointed out."""
    words = [label for label in labels if not is_number(label)]
    if 0 < len(words) < _SLIP_SHARE * len(labels):
        warn(f"most vertices are numbers, but one is called {excerpt(words[0])}")
    seen: dict[object, str] = {}
    for label in labels:
        key = _likeness(label)
        if seen.setdefault(key, label) != label:
            warn(f"{excerpt(seen[key])} and {excerpt(label)} were read as two different vertices")
            return


def _likeness(label: str) -> object:
    """What labels share if they differ only by a slip. Short ones such as `a` and `A` may well be meant to differ."""
    plain = unicodedata.normalize("NFKC", label).rstrip(".")
    if is_number(plain):
        return float(plain.replace(",", "."))
    return plain.casefold() if len(plain) > 2 else plain


def _adjacency_matrix(rows: list[Row]) -> Graph | None:
    """A square table of zeros and ones, bare or with labels along the top and the side."""
    if len(rows) < 3:
        return None
    labelled = rows[0].cells[0] == "" and rows[0].cells[1:] == [cells[0] for _, cells in rows[1:]]
    body = [cells[1:] for _, cells in rows[1:]] if labelled else [cells for _, cells in rows]
    if not all(len(cells) == len(body) and all(map(is_number, cells)) for cells in body):
        return None
    values = np.array([[float(cell.replace(",", ".")) for cell in cells] for cells in body])
    weighted = not np.isin(values, (0, 1)).all()
    if weighted and not labelled:
        return None
    labels = rows[0].cells[1:] if labelled else range(len(body))
    return from_listed_edges(labels, np.argwhere(values), weighted=weighted, both_ways=True)
