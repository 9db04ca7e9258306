"""What may be wrong with a table although it reads as a graph."""

import unicodedata
from collections.abc import Hashable, Sequence

from hamlets.base.errors import InputError, excerpt, warn
from hamlets.inputs.cells import SPACE, as_number, is_number
from hamlets.inputs.readers.table.adjacency_list import is_from_networkx
from hamlets.inputs.tables import Table, comment_cells

_SLIP_SHARE = 0.25  # set by trial: among numbers, words look like slips if they are under this share of the labels


def check_comments(table: Table, labels: Sequence[Hashable], *, any_width: bool) -> None:
    """A row whose first label starts with `#`, `%` or `//` passes for a comment, and its edges must not vanish.

    With `any_width`, rows may have any number of cells.
    """
    if not table.comments:
        return
    known = set(map(str, labels))
    known.update(table.rows[0].cells if table.rows and not table.rows[0].cells[0] else ())  # a matrix's labels
    known.discard("")
    if known and all(map(is_number, known)):
        return
    doubted: dict[str, int] = {}
    for line, text in table.comments.items():
        cells = comment_cells(text, table.separator)
        first = cells[0]
        bare = first.lstrip("#%/")
        is_prose = not bare or bare.startswith((SPACE, "`")) or (line == 1 and is_from_networkx(table))
        if is_prose or (first not in known and (bare in known or len(cells) < 2)):  # or an edge that is commented out
            continue
        has_data = cells[-1].endswith("}")
        has_width = any_width or len(cells) == len(table.rows[-1].cells)
        is_among_rows = has_width and (not table.rows or line > table.rows[0].line)
        joins_a_vertex = has_width and not known.isdisjoint(cells[1:])
        if (
            first in known
            or first in doubted
            or has_data
            or joins_a_vertex
            or (is_among_rows and table.separator != SPACE)
        ):
            raise InputError(
                f"line {line}: {excerpt(first)} may be a label or start a comment; "
                "quote a label, or put a space after a comment's mark"
            )
        if is_among_rows:
            doubted[first] = line
    if doubted:
        first, line = next(iter(doubted.items()))
        warn(f"line {line} was read as a comment; if {excerpt(first)} is a label, quote it")


def doubt_labels(labels: list[str]) -> None:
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
        return as_number(plain)
    return plain.casefold() if len(plain) > 2 else plain
