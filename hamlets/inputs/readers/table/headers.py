"""Whether an edge list has a header, and which columns its headings name.

A header is told by its words, such as `source` and `target`, or by being unlike the rows below it. A row whose cells
come again as labels is an edge, whatever they are called.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from hamlets.base.errors import excerpt
from hamlets.inputs.cells import SPACE, is_number
from hamlets.inputs.readers.table.reading import EDGE_DATA, MOST_TITLE_ROWS, UndecidedError
from hamlets.inputs.tables import Row, Table, column_name, comment_cells

WEIGHTS = re.compile(r"(edge)?(weights?|w|cost|length|distance|value|capacity|fidelity)")

_END = r"(node|vertex|qubit)?(id)?"
_DIRECTIONS = (f"{_END}(source|src|from|start|tail){_END}", f"{_END}(target|tgt|dst|dest.*|to|end|head){_END}")
_NUMBERED = ("(node|vertex|qubit|id)[1aui]", "(node|vertex|qubit|id)[2bvj]")
_PAIRS = ("u v", "i j", "parent child", "origin destination", "sender receiver", "control target", "row col(umn)?")
_HEADINGS = [_DIRECTIONS, _NUMBERED, *(pair.split() for pair in _PAIRS)]
_TWIN_HEADINGS = re.compile(r"(?P<stem>\D{3,}?|V)(1,(?P=stem)2|[ _]?[aA],(?P=stem)[ _]?[bB])")  # gene1,gene2
_LOOKED_AT = 200  # rows that show what the labels look like; a round number


class Header(NamedTuple):
    """The top of an edge list."""

    headings: Row | None
    body: list[Row]
    warning: str = ""


def named_ends(headings: list[str]) -> tuple[int, int] | None:
    """The two columns whose headings say that they are an edge's ends."""
    names = [column_name(cell) for cell in headings]
    for patterns in _HEADINGS:
        first, second = ([c for c, name in enumerate(names) if re.fullmatch(pattern, name)] for pattern in patterns)
        if first and second:
            return first[0], second[0]
    return None


def find_header(table: Table, header: bool | None) -> Header:
    """`header` is the user's word on whether there is one."""
    rows = table.rows
    if header is False:
        return Header(None, rows)
    for i, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if _names_columns(table, i, is_promised=bool(header)):
            return Header(row, [below for below in rows[i + 1 :] if below.cells != row.cells])  # files joined by cat
    if header:
        start = next((i for i, row in enumerate(rows[:MOST_TITLE_ROWS]) if len(row.cells) > 1), 0)
        return Header(rows[start], rows[start + 1 :])
    return _by_contrast(table) or _in_comment(table) or Header(None, rows, _doubt_first_row(table))


def _names_columns(table: Table, i: int, is_promised: bool) -> bool:
    """Whether row i is a header by its words."""
    rows = table.rows
    line, cells = rows[i]
    ends = named_ends(cells)
    if ends and is_promised:
        return True
    is_directions = ends is not None and re.fullmatch(_DIRECTIONS[0], column_name(cells[ends[0]])) is not None
    if any(cell.startswith(EDGE_DATA) for cell in cells) or (any(map(is_number, cells)) and not is_directions):
        return False  # an edge with its data or its index
    names = list(map(column_name, cells))
    if not (
        ends or ("weight" in names and (len(names) > 2 or _heads_weights(table, i))) or names[:2] == ["id", "label"]
    ):
        return False
    below = [row for row in rows[i + 1 :] if row.cells != cells]
    alike = [row for row in rows[:i] if len(row.cells) == len(cells)]
    if any(_recur(row.cells[:2], [*below, rows[i]], (0, 1)) for row in alike):
        return False  # the rows above are edges, not a title
    if not ends or not cells[0]:
        return True
    words = [cells[column] for column in ends]
    if _recur(words, below, ends):
        if is_directions and table.separator == SPACE and not any(map(is_number, cells)):
            raise undecided(line, cells, "a header")
        return (is_directions and not any(map(is_number, cells))) or _heads_numbers(cells, below)
    stem = words[0][:-1]
    is_one_of_a_series = len(stem) > 1 and any(row.cells[0][:-1] == stem for row in below[:_LOOKED_AT])
    return is_directions or not is_one_of_a_series


def _heads_weights(table: Table, i: int) -> bool:
    """Whether row i is the first, and heads a second column of numbers as `weight`."""
    top, *below = table.rows[:_LOOKED_AT]
    return i == 0 and column_name(top.cells[-1]) == "weight" and all(is_number(row.cells[-1]) for row in below)


def _recur(words: Iterable[str], rows: list[Row], columns: tuple[int, int]) -> bool:
    wanted = set(words)
    suspects = (cells for _, cells in rows if not wanted.isdisjoint(cells))
    return any(cells[column] in wanted for cells in suspects for column in columns if column < len(cells))


def _heads_numbers(cells: list[str], below: list[Row]) -> bool:
    """Whether some word after the second cell stands above a column of numbers."""
    for column, cell in enumerate(cells[2:], 2):
        under = [row.cells[column] for row in below[:_LOOKED_AT] if column < len(row.cells)]
        is_word = cell[:1].isalpha() and cell.lower() not in ("nan", "na", "inf", "none")
        if is_word and under and all(map(is_number, under)):
            return True
    return False


def _by_contrast(table: Table) -> Header | None:
    """A header in words that are not known, which is unlike the rows below it."""
    rows = table.rows
    top, below = rows[0], rows[1:]
    if not below:
        return None
    if not top.cells[0] and (len(top.cells) > 2 or below[0].cells[0] in ("0", "1")):  # the corner above an index
        return Header(top, below)
    if _are_column_numbers(top, below, table.separator):
        return Header(top, below, f"line {top.line} was read as pandas' numbers of the columns, not as an edge")

    numbered = (i for i, row in enumerate(rows[: MOST_TITLE_ROWS + 1]) if all(map(is_number, row.cells[:2])))
    start = next(numbered, 0)
    above = [cell for _, cells in rows[:start] for cell in cells[:2]]
    if above and not any(map(is_number, above)) and all(all(map(is_number, cells[:2])) for _, cells in rows[start:]):
        warning = f"the vertices are numbers, so the text above line {rows[start].line} was read as a header"
        return Header(rows[start - 1], rows[start:], warning)
    is_like_below = len(top.cells) == len(below[0].cells) and table.separator != SPACE
    is_over_index = below[0].cells[0] in ("0", "1") and len(top.cells) > 2
    if (
        (is_like_below or len(below) > 1)
        and not any(map(is_number, top.cells))
        and not _recur(top.cells[:2], below, (0, 1))
    ):
        if _heads_numbers(top.cells, below) and len(top.cells) == len(below[0].cells):
            return Header(top, below)
        if is_over_index and all(is_number(cells[0]) for _, cells in below):
            return Header(top, below)
    return None


def _are_column_numbers(top: Row, below: list[Row], separator: str) -> bool:
    """pandas heads unnamed columns 0, 1, ..., which shows above words, or above an index that has no heading."""
    line, cells = top
    if len(cells) < 2 or cells != [str(column) for column in range(len(cells))]:
        return False
    if len(below) > 1 and all(
        len(row.cells) == len(cells) + 1 and row.cells[0] == str(i) for i, row in enumerate(below)
    ):
        return True
    sample = [row.cells for row in below[:_LOOKED_AT]]
    are_numbers = [is_number(cell) for row in sample for cell in row[:2]]
    if not any(are_numbers):
        return True
    heads_fractions = len(cells) > 2 and len(sample) > 2 and all("." in row[-1] for row in sample)
    if heads_fractions and any(set(row[:2]) == {"0", "1"} for row in sample):  # as an edge it would add nothing
        return True
    if separator != SPACE and (heads_fractions or 2 * sum(are_numbers) < len(are_numbers)):
        raise undecided(line, cells, "pandas' numbers of the columns")
    return False


def _in_comment(table: Table) -> Header | None:
    """`numpy.savetxt` and SNAP write the header as the last comment above the rows."""
    top = table.rows[0]
    line = max((line for line in table.comments if line < top.line), default=None)
    if line is None:
        return None
    cells = comment_cells(table.comments[line].lstrip("#%/"), table.separator)
    ends = named_ends(cells)
    if len(cells) == len(top.cells) and ends and ends[1] == ends[0] + 1 and len(cells) > 2:
        return Header(Row(line, cells), table.rows)
    return None


def _doubt_first_row(table: Table) -> str:
    """A first row of words that never come again is an edge apart from all others, or a header. Returns a warning."""
    (line, cells), below = table.rows[0], table.rows[1:]
    words = cells[:2]
    may_be_headings = all(word[:1].isalpha() for word in words) or (words == ["0", "1"] and table.separator != SPACE)
    if len(words) < 2 or len(below) < 2 or not may_be_headings:
        return ""
    if any(is_number(cell) or cell.startswith("{") for cell in cells[2:]) or _recur(words, below, (0, 1)):
        return ""
    labels = [cell for row in below[:_LOOKED_AT] for cell in row.cells[:2]]
    are_numbered_unlike_it = not re.search(r"\d", "".join(words)) and all(re.search(r"\d", label) for label in labels)
    twins = _TWIN_HEADINGS.fullmatch(",".join(words))
    if are_numbered_unlike_it or (twins and not any(label.startswith(twins["stem"]) for label in labels)):
        raise undecided(line, cells, "a header")
    are_letters = all(len(word) == 1 and word.isalpha() for word in words)
    is_like_the_labels = are_letters and (table.separator == SPACE or min(map(len, labels)) == 1)
    if len(set(labels)) == len(labels) or is_like_the_labels:
        return ""
    return f"line {line} was read as an edge that touches no other; if it is a header, say --header"


def undecided(line: int, cells: list[str], what: str) -> UndecidedError:
    """The error for a first row that may be `what` or data."""
    return UndecidedError(
        f"line {line}: {excerpt(' '.join(cells))} may be {what} or an edge; say --header or --no-header"
    )
