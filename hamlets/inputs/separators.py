"""Which separator a table has.

Rows from the whole file are cut at each candidate. The mark that splits most of them, into the most even rows, wins.
Marks that do equally well, and white space, are told apart by the cells that they give: a comma may be a decimal
comma, and the two ends of edges share labels. If that does not settle it, the file is refused.
"""

import csv
import re
from collections import Counter
from typing import NamedTuple, NoReturn

from hamlets.base.errors import InputError
from hamlets.inputs.cells import SPACE, cut, is_number, without_enclosed

NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", SPACE: "spaces"}

_MARKS = "\t;,|"  # of two that give the same rows, the earlier wins
_SAMPLED_ROWS = 300  # from the top, and as many from all over; a round number, enough to outvote a title
_INDEXED_ROWS = 10  # that count 0, 1, 2, ... to show an index; a round number


class Split(NamedTuple):
    """A way to cut rows, and the filled cells that it gives for a sample of them."""

    separator: str
    brackets: bool
    rows: list[list[str]]

    @property
    def uncut(self) -> int:
        return sum(len(cells) < 2 for cells in self.rows)

    @property
    def uneven(self) -> int:
        """How many of the rows that are cut lack the commonest width."""
        widths = Counter(len(cells) for cells in self.rows if len(cells) > 1)
        return widths.total() - max(widths.values(), default=0)

    @property
    def has_edges(self) -> bool:
        """Whether the cells look like edges: a label is in both of the first two columns, or an index comes first."""
        top = self.rows[:_INDEXED_ROWS]
        if len(top) > 1 and all(len(cells) > 2 and cells[0] == str(i) for i, cells in enumerate(top)):
            return True
        rows = [cells for cells in self.rows if cells and cells[:1] != cells[1:2]]
        return not {cells[0] for cells in rows}.isdisjoint(cells[1] for cells in rows if len(cells) > 1)


def choose_split(rows: list[str], declared: str | None) -> Split:
    """How to cut these rows. A file may have `declared` its separator."""
    step = max(len(rows) // _SAMPLED_ROWS, 1)
    sample = rows[:_SAMPLED_ROWS] + rows[_SAMPLED_ROWS::step]
    if declared:
        return _split(sample, declared)
    spaced = _split(sample, SPACE)
    commentless = [re.sub(r"\s#\s.*", "", row) for row in sample]
    exposed = "".join(map(without_enclosed, commentless))
    marked = [_split(commentless, mark) for mark in _MARKS if mark in exposed]
    marked = [split for split in marked if split.uncut < len(sample)]
    if not marked:
        return spaced
    best = min((split.uncut, split.uneven) for split in marked)
    evenest = [split for split in marked if (split.uncut, split.uneven) == best]
    if all(_spaces_win(spaced, split) for split in evenest):
        return spaced
    return _among_marks(evenest, marked)


def _split(sample: list[str], separator: str) -> Split:
    """Brackets hold cells together, unless the rows are even only without them."""
    plain = Split(separator, False, [_filled_cells(row, separator, False) for row in sample])
    bracketed = Split(separator, True, [_filled_cells(row, separator, True) for row in sample])
    return plain if _is_even(plain) and not _is_even(bracketed) else bracketed


def _is_even(split: Split) -> bool:
    """Whether all rows are as wide, but for a header with a blank corner."""
    widths = {len(cells) for cells in split.rows[1:]}
    return len(widths) == 1 and len(split.rows[0]) + 1 in (min(widths), min(widths) + 1)


def _filled_cells(row: str, separator: str, brackets: bool) -> list[str]:
    try:
        cells = next(cut([row], separator, brackets=brackets))
    except csv.Error:
        return [row]
    return [cell.strip() for cell in cells if cell.strip()]


def _among_marks(best: list[Split], marked: list[Split]) -> Split:
    """Of the marks that give the most even rows, the one whose cells make sense."""
    complete = [split for split in marked if split.uncut <= best[0].uncut]
    explaining = [split for split in complete if _explains(split, complete)]
    if len(explaining) == 1:
        return explaining[0]
    if len(best) == 1 or best[0].separator == "\t":  # a label hardly ever holds a tab
        return best[0]
    sharing = [split for split in best if split.has_edges]
    if len(sharing) != 1:
        _refuse(best[0], best[1])
    return sharing[0]


def _explains(split: Split, rivals: list[Split]) -> bool:
    """Whether its cells hold the rivals' marks only as a decimal comma, or as the comma of `Smith, J.`."""
    marks = {rival.separator for rival in rivals} - {split.separator}
    words = (cell for cells in split.rows for cell in cells if not is_number(cell))
    return all(marks.isdisjoint(without_enclosed(word).replace(", ", "")) for word in words)


def _spaces_win(spaced: Split, marked: Split) -> bool:
    mark = marked.separator
    pairs = list(zip(spaced.rows, marked.rows, strict=True))
    if mark == "\t" and _are_aligned_numbers(spaced, marked):
        return True
    only_spaced = [i for i, (words, cells) in enumerate(pairs) if len(cells) < 2 <= len(words)]
    if 2 * marked.uncut >= len(pairs) and len(only_spaced) >= len(pairs) - marked.uncut:
        return spaced.has_edges or not marked.has_edges
    if mark == "\t":
        return False
    holding = [word for words in spaced.rows for word in words if mark in without_enclosed(word)]
    if any(word.startswith(mark) or word.endswith(mark) for word in holding):  # as in `a, b`
        return False
    are_decimal_commas = mark == "," and bool(holding) and all(map(is_number, holding))
    if spaced.uncut > marked.uncut:  # perhaps an adjacency list, where some vertices stand alone
        return spaced.has_edges and (are_decimal_commas or not marked.has_edges)
    if are_decimal_commas:
        return True
    if spaced.has_edges != marked.has_edges:
        return spaced.has_edges
    is_title = only_spaced == list(range(len(only_spaced)))
    cuts_labels = all(len(words) > 1 and mark in words[0] and mark in words[1] for words in spaced.rows)
    if not marked.has_edges and not spaced.uneven and (not is_title or (cuts_labels and _second_is_spaced(marked))):
        _refuse(marked, spaced)
    return False


def _are_aligned_numbers(spaced: Split, tabbed: Split) -> bool:
    """Numbers hold no spaces, so tabs and spaces may be mixed between them."""
    return spaced.rows != tabbed.rows and all(is_number(word) for words in spaced.rows for word in words)


def _second_is_spaced(split: Split) -> bool:
    return all(len(cells) > 2 and SPACE in cells[1] for cells in split.rows)


def _refuse(one: Split, other: Split) -> NoReturn:
    raise InputError(
        f"the separator may be {NAMES[one.separator]} or {NAMES[other.separator]}; "
        f"quote the labels, or name it in a first line such as sep={one.separator}"
    )
