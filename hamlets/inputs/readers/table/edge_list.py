"""Edge lists: an edge's two labels on each row, or one label for a vertex alone.

The header, a count line and the columns of the two ends are found first. Unless those columns are named, the rest of
each row has to look like an edge's data, and not like further labels or a matrix's entries.
"""

import re
from itertools import chain

import numpy as np

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_graph_size
from hamlets.inputs.cells import ARROW, SPACE, as_number, is_number
from hamlets.inputs.readers.builder import FileOptions
from hamlets.inputs.readers.table.count_line import find_count_line
from hamlets.inputs.readers.table.end_columns import Ends, aligned_headings, chosen_ends, find_ends
from hamlets.inputs.readers.table.headers import Header, find_header
from hamlets.inputs.readers.table.reading import EDGE_DATA, Fit, Reading
from hamlets.inputs.tables import Row, Table

USUAL_WIDTH = 4  # the most columns that edges commonly have without a header: two ends, a weight and a time

_NO_WEIGHT = {"", "1", "1.0", "{}"}
_NO_LABEL = re.compile(r"""^[{}]$|(^| )\{[}'"]""")
_FLOAT = re.compile(r"\d\.\d+e\+\d\d?|\d+\.0*")


def read(table: Table, options: FileOptions) -> Reading:
    is_declared = options.format == "edge-list"
    header = _header(table, options)
    details = []
    count_line = None
    if options.header is not False and options.columns is None:
        is_first_row = header.headings is None or bool(options.header)
        count_line = find_count_line(table.rows, bool(options.header), is_declared) if is_first_row else None
    if count_line:
        header = Header(None, count_line.body, count_line.warning)
        details.append(f"counts on line {count_line.line}")
    body = header.body
    headings = aligned_headings(
        header.headings.cells if header.headings else [], body, is_declared or options.columns is not None
    )
    if options.columns is None:
        ends = find_ends(headings, body, table.separator, is_declared or count_line is not None)
    else:
        ends = chosen_ends(options.columns, headings, max(len(cells) for _, cells in table.rows))

    sources, targets = _end_labels(body, ends)
    numbers = dict.fromkeys(chain.from_iterable(zip(sources, targets, strict=True)), 0)
    numbers.pop("", None)
    check_graph_size(len(numbers))
    numbers = {label: v for v, label in enumerate([*numbers, *(count_line.isolated if count_line else ())])}
    _check_labels(body, numbers)
    if ends.has_index and options.columns is None and len(body) > 2 and numbers.keys() <= {"0", "1", "0.0", "1.0"}:
        raise InputError("the rows look like those of a matrix; if they are edges, name their --columns")
    data = _other_cells(body, ends)
    if not ends.is_named:
        _check_data(body, ends, data, numbers, table.separator, is_headed=len(headings) > 1, is_declared=is_declared)
    edges = np.array([[numbers.get(label, -1) for label in labels] for labels in (sources, targets)], np.int64).T

    if header.headings:
        details.append(f"header on line {header.headings.line}")
    if ends.has_index:
        details.append("an index column")
    details.append(f"columns {_column(headings, ends.first)} and {_column(headings, ends.second)}")
    is_usual = ends.is_named or ends.has_index or all(len(cells) <= USUAL_WIDTH for _, cells in body)
    return Reading(
        Fit.USUAL if is_usual else Fit.POSSIBLE,
        list(numbers),
        edges[edges[:, 1] >= 0],
        details,
        [warning for warning in (header.warning, ends.warning, _doubt_rows(body, headings, ends)) if warning],
        weighted=not data <= _NO_WEIGHT,
        directed=ends == Ends(0, 2) and body[-1].cells[1] in ("->", "-->", "<-", "=>", "→"),
    )


def _header(table: Table, options: FileOptions) -> Header:
    """Columns that the user gives by their headings imply a header."""
    columns = options.columns if isinstance(options.columns, list | tuple) else ()
    is_implied = any(isinstance(column, str) and not column.isdigit() for column in columns)
    return find_header(table, True if is_implied and options.header is None else options.header)


def _column(headings: list[str], column: int) -> str:
    """What the report calls a column."""
    heading = headings[column] if column < len(headings) else ""
    if not heading:
        return str(column + 1)
    return heading if heading.isidentifier() else excerpt(heading)


def _end_labels(body: list[Row], ends: Ends) -> tuple[list[str], list[str]]:
    """Each row's two labels. The second is empty for a vertex alone."""
    first, second = ends.first, ends.second
    sources = [cells[first] if first < len(cells) else "" for _, cells in body]
    targets = [cells[second] if second < len(cells) else "" for _, cells in body]
    if "" in sources or "" in targets:
        for (line, cells), source, target in zip(body, sources, targets, strict=True):
            is_cut_short = not target and len(cells) > 1 and bool(ARROW.fullmatch(cells[1]))
            if not source or (not target and second < len(cells)) or is_cut_short:
                raise InputError(f"line {line}: a vertex's label is missing")
    if body and not any(targets):
        raise InputError(f"line {body[0].line}: expected two labels a row, found {excerpt(sources[0])}")
    if _are_floats_for_whole_numbers(sources, targets):
        return _as_whole_numbers(sources), _as_whole_numbers(targets)
    return sources, targets


def _are_floats_for_whole_numbers(sources: list[str], targets: list[str]) -> bool:
    """`numpy.savetxt` writes 2 as 2.0e+00 by default, and pandas as 2.0 in just the column that has a gap."""

    def are_floats(labels: list[str]) -> bool:
        return all(_FLOAT.fullmatch(label) and as_number(label).is_integer() for label in labels if label)

    if not sources or not are_floats(targets):
        return False
    return all(map(str.isdecimal, sources)) or ("e" in sources[0] and are_floats(sources))


def _as_whole_numbers(labels: list[str]) -> list[str]:
    return [f"{as_number(label):.0f}" if "." in label else label for label in labels]


def _check_labels(body: list[Row], numbers: dict[str, int]) -> None:
    """An arrow, a brace or an edge's data among the labels shows that the rows are not what they seem."""
    for label in numbers:
        if _NO_LABEL.search(label) or ARROW.fullmatch(label):
            line = next(line for line, cells in body if label in cells)
            raise InputError(f"line {line}: {excerpt(label)} stands in the column of a label")


def _other_cells(body: list[Row], ends: Ends) -> set[str]:
    """What the rows hold beside their ends, an index and an arrow."""
    taken = {ends.first, ends.second}
    if ends.has_index:
        taken.add(0)
    if ends == Ends(0, 2):
        taken.add(1)
    return {cell for _, cells in body if len(cells) > 2 for i, cell in enumerate(cells) if i not in taken}


def _check_data(
    body: list[Row],
    ends: Ends,
    data: set[str],
    labels: dict[str, int],
    separator: str,
    *,
    is_headed: bool,
    is_declared: bool,
) -> None:
    """Refuse what is more likely another kind of table, or a damaged one, than edges with their data."""
    if not data:
        return
    after = ends.second + 1
    words = {cell for cell in data if cell and not is_number(cell) and not cell.startswith(("{", "["))}
    is_ragged = len({len(cells) for _, cells in body} - {1}) > 1 and not is_headed
    # Between spaces, words may be the rest of a label, unless the ends share labels and so are whole.
    may_be_cut = bool(words) and separator == SPACE and not is_headed and not _share_labels(body, ends)
    for line, cells in body if words or is_ragged else ():
        rest = cells[after:]
        starts_with_word = bool(rest) and rest[0] in words
        is_label = any(cell in words and (cell in labels or ARROW.fullmatch(cell)) for cell in rest)
        is_before_dict = starts_with_word and rest[-1].startswith(EDGE_DATA)
        is_suspect = is_label or is_before_dict or (starts_with_word and may_be_cut)
        if (starts_with_word and is_ragged) or (is_suspect and not is_declared):
            raise InputError(
                f"line {line}: expected two labels and perhaps a weight, found {excerpt(' '.join(cells))}; "
                "quote labels that hold spaces, start a title with #, or name the --columns"
            )
        if is_ragged and len(rest) > 1:
            raise InputError(f"line {line}: {len(cells)} columns, unlike other rows; an edge list has one edge a row")
    if not is_declared:
        _check_numbers(body, ends, data)


def _share_labels(body: list[Row], ends: Ends) -> bool:
    joined = [cells for _, cells in body if len(cells) > ends.second]
    return len(joined) == 1 or not {cells[ends.first] for cells in joined}.isdisjoint(c[ends.second] for c in joined)


def _check_numbers(body: list[Row], ends: Ends, data: set[str]) -> None:
    """Rows of numbers may be a matrix that is not square, or have the ends in other columns."""
    advice = "if they are edges, name their --columns"
    width = max(len(cells) for _, cells in body) - (ends.second - 1)
    if any(cell.startswith(EDGE_DATA) for cell in data) and width > 3:
        raise InputError(f"there are cells between the labels and their data; quote labels with spaces, or {advice}")
    if not all(is_number(cell) for cell in data if cell):
        return
    seconds = {cells[ends.second] for _, cells in body if len(cells) > ends.second}
    if not all(map(is_number, seconds)):
        return
    values = set(map(as_number, seconds))
    entries = {as_number(cell) if cell else 0 for cell in data}
    if len(body) == 2 and (width > USUAL_WIDTH or len(set(body[0].cells) & set(body[1].cells)) > 2):
        raise InputError(f"two long rows may list an edge in each column; {advice}")
    is_binary = values | entries <= {0, 1} and 0 in entries and len(body) > 1
    if is_binary or (width > USUAL_WIDTH and 0 in values & entries and len(values) <= len(body) // 2):
        raise InputError(f"the rows look like those of a matrix; {advice}")
    firsts = {as_number(cells[ends.first]) for _, cells in body if is_number(cells[ends.first])}
    if not all(map(float.is_integer, firsts | values)) and (firsts.isdisjoint(values) or 0 in values & entries):
        raise InputError(f"fractions stand in the columns of the labels; {advice}")


def _doubt_rows(body: list[Row], headings: list[str], ends: Ends) -> str:
    """A warning about rows that were taken one way and could be meant another."""
    if headings or len(body) < 2 or ends != Ends(0, 1):
        return ""
    widths = {len(cells) for _, cells in body[1:]}
    line, top = body[0]
    if len(top) == 1 and 1 not in widths and not any(top[0] in cells[:2] for _, cells in body[1:]):
        return f"line {line}: {excerpt(top[0])} was read as a vertex; if it is a title, put # first"
    is_ragged = {2, 3} <= widths | {len(top)} and all(cells[-1].isdecimal() for _, cells in body)
    if is_ragged and len({cells[0] for _, cells in body}) == len(body):
        return "the third number on some rows was read as a weight; for a neighbour, say --format adjacency-list"
    return ""
