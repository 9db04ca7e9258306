"""Which two columns of an edge list hold the ends.

The user's choice comes first, then the headings. Otherwise they are the first two, after any index: a first column
that numbers the rows. But the edges of a path or a tree also start with 0, 1, 2, ..., so such a column is an index only
if the rows make a simple graph without it and not with it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.cells import ARROW, SPACE, as_number, is_number
from hamlets.inputs.readers.table.headers import WEIGHTS, named_ends
from hamlets.inputs.readers.table.reading import EDGE_DATA, UndecidedError
from hamlets.inputs.tables import Row, column_name

_INDEX = re.compile(r"|index|idx|id|no|nr|row|edge(id|no|index)?|unnamed0")
_ATTRIBUTES = re.compile(r"time(stamp)?|date|type|kind|label|key|gate|relation|interaction")


class Ends(NamedTuple):
    """The columns of an edge's ends, from 0."""

    first: int
    second: int
    is_named: bool = False  # by the user or the headings, so that the other columns may hold anything
    has_index: bool = False
    warning: str = ""


def chosen_ends(columns: Sequence[str | int], headings: list[str], width: int) -> Ends:
    """The user's columns. Text is a heading if there is such a one, and otherwise a number from 1."""
    if isinstance(columns, str) or not isinstance(columns, Sequence) or len(columns) != 2:
        raise InputError(f"columns are two headings or numbers, not {excerpt(columns)}")
    found = []
    for column in columns:
        if isinstance(column, str) and column and column in headings:
            found.append(headings.index(column))
        elif re.fullmatch("[0-9]{1,9}", str(column)) and 1 <= int(column) <= width:
            found.append(int(column) - 1)
        else:
            named = f", or one of {excerpt([heading for heading in headings if heading])}" if headings else ""
            raise InputError(f"there is no column {excerpt(column)}; give a number from 1 to {width}{named}")
    if found[0] == found[1]:
        raise InputError("an edge's two ends need two different columns")
    return Ends(found[0], found[1], is_named=True, has_index=headings[:1] == [""] and 0 not in found)


def aligned_headings(headings: list[str], body: list[Row], is_promised: bool) -> list[str]:
    """R writes no heading above its row names, so that the others stand one place too far left."""
    if not headings or not body or any(len(cells) != len(headings) + 1 for _, cells in body):
        return headings
    names = [cells[0] for _, cells in body]
    if not all(map(str.isdecimal, names)) or any(as_number(a) >= as_number(b) for a, b in pairwise(names)):
        return headings
    if not _could_be_ends(body, 1, 2):
        return headings
    if _counts_rows(body) and not _is_weighted_path(body):
        return ["", *headings]
    if is_promised or not _is_simple(body, 1, 2):
        return headings
    raise _undecided()


def find_ends(headings: list[str], body: list[Row], separator: str, is_edge_list: bool) -> Ends:
    """With `is_edge_list`, the user has named the format, and the first two columns win any tie."""
    names = [column_name(cell) for cell in headings]
    has_index = len(names) > 2 and _INDEX.fullmatch(names[0]) is not None
    if named := named_ends(headings):
        return Ends(*named, is_named=True, has_index=has_index and 0 not in named)
    if names[:2] == ["id", "label"]:
        raise InputError("the header is that of a table of vertices; if it lists edges, name their --columns")
    if len(names) == 2 and (not headings[0] or "weight" in names):
        raise InputError("the header leaves only one column for an edge's two ends")
    joined = (cells for _, cells in body if len(cells) > 1)
    is_wide = bool(body) and len(body[-1].cells) > 2 and not has_index
    if is_wide and all(ARROW.fullmatch(cells[1]) or cells[1] == "-" for cells in joined):
        return Ends(0, 2)
    if len(names) > 2:
        has_index = has_index and len({cells[0] for _, cells in body}) == len(body)
        free = [c for c, name in enumerate(names) if not (WEIGHTS.fullmatch(name) or _ATTRIBUTES.fullmatch(name))]
        free = [column for column in free if column or not has_index]
        if len(free) == 2 or (has_index and len(free) > 2):
            return Ends(free[0], free[1], is_named=len(free) == 2, has_index=has_index)
        if not names[0]:
            raise InputError("no two columns are headed as an edge's ends; name them with --columns")
    if not names and _starts_with_keyword(body):
        raise UndecidedError("the first column may be a keyword or a vertex; choose with --columns 2,3 or 1,2")
    if len(names) == 2 or len(body) < 2 or not _counts_rows(body) or not _could_be_ends(body, 1, 2):
        return Ends(0, 1)
    return _with_or_without_index(body, separator, is_edge_list)


def _with_or_without_index(body: list[Row], separator: str, is_edge_list: bool) -> Ends:
    """For rows whose first cells count them, and whose next two could be the ends as well."""
    warning = "the first column counts the rows, and was read as {}; --columns {} reads it as {}"
    indexed = Ends(1, 2, has_index=True, warning=warning.format("an index", "1,2", "vertices"))
    if not all(is_number(cells[1]) for _, cells in body):
        return indexed
    if {frozenset(cells[:2]) for _, cells in body} == {frozenset(cells[1:3]) for _, cells in body}:
        return Ends(0, 1)
    is_simple = _is_simple(body, 0, 1)
    is_simple_indexed = _is_simple(body, 1, 2)
    if is_simple_indexed and not is_simple:
        return indexed
    has_unit_weights = all(as_number(cells[2]) == 1 for _, cells in body)
    is_path = len(body[0].cells) == 3 and _is_weighted_path(body)
    if has_unit_weights or is_path or (is_simple and not is_simple_indexed):
        return Ends(0, 1)
    if is_edge_list or separator == SPACE:  # an index comes from pandas or R, which seldom write spaces
        return Ends(0, 1, warning=warning.format("vertices", "2,3", "an index"))
    raise _undecided()


def _undecided() -> UndecidedError:
    return UndecidedError(
        "the first column may be an index or an edge's end; choose with --columns 2,3 or --columns 1,2"
    )


def _starts_with_keyword(body: list[Row]) -> bool:
    """Whether the rows are like DIMACS's `e 1 2`."""
    if not body or not all(len(cells) > 2 and cells[0] in ("e", "E", "edge", "a") for _, cells in body):
        return False
    is_constant = len({cells[0] for _, cells in body}) == 1
    return is_constant and not {cells[1] for _, cells in body}.isdisjoint(cells[2] for _, cells in body)


def _counts_rows(body: list[Row]) -> bool:
    first = body[0].cells[0]
    return first in ("0", "1") and all(cells[0] == str(i) for i, (_, cells) in enumerate(body, int(first)))


def _could_be_ends(body: list[Row], first: int, second: int) -> bool:
    """Two such columns are filled, and hold no fractions or dicts. If only one holds words, they share a label."""
    if any(len(cells) <= second for _, cells in body):
        return False
    left, right = ({cells[column] for _, cells in body} for column in (first, second))
    for column in (left, right):
        has_fractions = all(map(is_number, column)) and not all(map(str.isdecimal, column))
        if has_fractions or any(cell.startswith(EDGE_DATA) for cell in column):
            return False
    return all(map(is_number, left)) == all(map(is_number, right)) or not left.isdisjoint(right)


def _is_simple(body: list[Row], first: int, second: int) -> bool:
    """Whether these columns list no self-loop, and no edge twice the same way round."""
    arcs = {(cells[first], cells[second]) for _, cells in body}
    return len(arcs) == len(body) and all(u != v for u, v in arcs)


def _is_weighted_path(body: list[Row]) -> bool:
    return _is_path(body, 0, 1) and _is_simple(body, 0, 1) and not _is_path(body, 1, 2)


def _is_path(body: list[Row], first: int, second: int) -> bool:
    """Whether each row starts where the last one ends, or ends where the last one starts."""
    steps = list(pairwise(cells for _, cells in body))
    return all(a[second] == b[first] for a, b in steps) or all(a[first] == b[second] for a, b in steps)
