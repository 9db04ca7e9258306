"""Edge lists: an edge's two labels on each row, or one label for a vertex alone.

The header, a count line and the columns of the two ends are found first. Unless those columns are named, the rest of
each row has to look like an edge's data, and not like further labels or a matrix's entries.
"""

import re
from itertools import chain

import numpy as np

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_graph_size
from hamlets.inputs.cells import ARROW, as_number
from hamlets.inputs.readers.builder import FileOptions
from hamlets.inputs.readers.table.count_line import find_count_line
from hamlets.inputs.readers.table.edge_checks import USUAL_WIDTH, check_data, check_labels, check_not_entries
from hamlets.inputs.readers.table.end_columns import Ends, aligned_headings, chosen_ends, find_ends
from hamlets.inputs.readers.table.headers import Header, find_header
from hamlets.inputs.readers.table.reading import Fit, Reading
from hamlets.inputs.tables import Row, Table

_NO_WEIGHT = {"", "1", "1.0", "{}"}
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
    check_labels(body, numbers)
    data = _other_cells(body, ends)
    if not is_declared:
        check_not_entries(body, headings, ends, numbers)
    if not ends.is_named:
        check_data(body, ends, data, numbers, table.separator, is_headed=len(headings) > 1, is_declared=is_declared)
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


def _other_cells(body: list[Row], ends: Ends) -> set[str]:
    """What the rows hold beside their ends, an index and an arrow."""
    taken = {ends.first, ends.second}
    if ends.has_index:
        taken.add(0)
    if ends == Ends(0, 2):
        taken.add(1)
    return {cell for _, cells in body if len(cells) > 2 for i, cell in enumerate(cells) if i not in taken}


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
