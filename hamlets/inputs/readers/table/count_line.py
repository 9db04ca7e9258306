"""A first line that counts an edge list's vertices and edges, such as `6 10`.

It is one if its numbers agree with the rows below it. Where it would also make an ordinary edge, the file is refused.
"""

from typing import NamedTuple

from hamlets.base.errors import MAX_DIGITS, counted
from hamlets.base.limits import check_graph_size
from hamlets.inputs.readers.table.headers import undecided
from hamlets.inputs.readers.table.reading import UndecidedError
from hamlets.inputs.tables import Row

_FEWEST_ROWS = 3  # below a line that does not agree with them, to call it a wrong count and not an edge


class CountLine(NamedTuple):
    """A count line, and what it adds to the rows below it."""

    line: int
    body: list[Row]
    isolated: list[str]  # the vertices that it counts and no edge names
    warning: str


def find_count_line(rows: list[Row], is_promised: bool, is_edge_list: bool) -> CountLine | None:
    """`is_promised` says that the user has called the first row a header.

    With `is_edge_list`, the user has named the format, and an edge wins any tie.
    """
    if len(rows) < 3:
        return None
    line, cells = rows[0]
    body = rows[1:]
    if len(cells) == 1 == len(body[0].cells) and body[0].cells[0] == str(len(body) - 1):  # a line for each count
        cells, body = cells + body[0].cells, body[1:]
    if len(cells) == 3 and cells[0] == cells[1] and cells[2] == str(len(body)):  # a sparse matrix's rows and columns
        cells = cells[1:]
    if len(cells) > 2 or not all(map(_is_count, cells)):
        return None
    counts = list(map(int, cells))
    stands_out = all(len(row.cells) != len(cells) for row in body)
    if not stands_out and (len(counts) == 1 or min(counts) < 2) and not is_promised:
        return None

    labels = {cell for row in body for cell in row.cells[:2]}
    n = _vertex_count(counts, labels, body)
    if n is None:
        if not is_edge_list:
            _check_not_miscounted(Row(line, cells), labels, body, stands_out)
        return None
    isolated = _isolated(n, labels)
    # As an edge, it would be a self-loop or lead to a vertex far beyond the others.
    is_no_edge = len(counts) == 2 and (counts[0] == counts[1] or (max(counts) > n + 1 and n == min(counts)))
    is_clear = stands_out and (len(counts) == 2 or not isolated)
    if not (is_promised or is_clear or is_no_edge or not any(map(_is_count, labels))):
        if is_edge_list or not _can_number(n, labels):
            return None
        if len(counts) == 1:
            raise UndecidedError(
                f"line {line}: {n} may be a count of vertices or a vertex; say --header or --no-header"
            )
        raise undecided(line, cells, "the counts of vertices and edges")
    warning = ""
    if not is_promised and (len(counts) == 1 or not stands_out):
        warning = f"line {line} agrees with the rows below as a count, and was read as one; --no-header makes it data"
    return CountLine(line, body, isolated, warning)


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= MAX_DIGITS


def _vertex_count(counts: list[int], labels: set[str], body: list[Row]) -> int | None:
    """How many vertices there are, if the counts agree with the rows."""
    if len(counts) == 1:
        if counts[0] in (len(labels), len(body)):
            return len(labels)
        return counts[0] if _can_number(counts[0], labels) else None
    n, m = counts
    is_each_twice = 2 * m == len(body) and len({frozenset(row.cells[:2]) for row in body}) == m
    if (m == len(body) or is_each_twice) and (n == len(labels) or _can_number(n, labels)):
        return n
    return m if (n, m) == (len(body), len(labels)) else None


def _can_number(n: int, labels: set[str]) -> bool:
    """Whether the labels are among 0..n-1 or among 1..n."""
    return all(map(_is_count, labels)) and max(map(int, labels)) <= n - ("0" in labels) and len(labels) <= n


def _isolated(n: int, labels: set[str]) -> list[str]:
    """Vertices count from 1 unless one is called 0."""
    if n == len(labels):
        return []
    check_graph_size(n)
    first = 0 if "0" in labels else 1
    named = set(map(int, labels))
    return [str(v) for v in range(first, first + n) if v not in named]


def _check_not_miscounted(top: Row, labels: set[str], body: list[Row], stands_out: bool) -> None:
    """Counts above a file that is cut short must not pass for an edge."""
    if len(top.cells) != 2 or len(body) < _FEWEST_ROWS:
        return
    n, m = map(int, top.cells)
    if _can_number(n, labels) and (stands_out or (n == len(labels) and n + 1 < m <= n * n)):
        raise UndecidedError(
            f"line {top.line} seems to count {counted(m, 'edge')}, but {len(body):,} follow; "
            "if it is an edge, say --no-header"
        )
