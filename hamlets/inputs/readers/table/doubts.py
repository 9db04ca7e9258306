"""What may be wrong with a table although it reads as a graph."""

import unicodedata
from collections.abc import Hashable, Sequence

from hamlets.base.errors import InputError, excerpt, warn
from hamlets.inputs.cells import SPACE, as_number, is_number
from hamlets.inputs.tables import Table

_SLIP_SHARE = 0.25  # set by trial: among numbers, words look like slips if they are under this share of the labels


def check_comments(table: Table, labels: Sequence[Hashable]) -> None:
    """A row whose first label starts with `#`, `%` or `//` passes for a comment, and its edge must not vanish."""
    if not table.comments:
        return
    known = set(map(str, labels))
    if all(map(is_number, known)):
        return
    for line, text in table.comments.items():
        cells = text.split() if table.separator == SPACE else [cell.strip() for cell in text.split(table.separator)]
        first = cells[0]
        bare = first.lstrip("#%/")
        is_prose = not bare or bare.startswith((SPACE, "`"))
        if first not in known and (is_prose or bare in known or len(cells) < 2):
            continue
        has_width = len(cells) == len(table.rows[-1].cells) or cells[-1].endswith("}")
        if (first in known and bare) or (has_width and len(cells) > 1 and cells[1] in known):
            raise InputError(
                f"line {line}: {excerpt(first)} may be a label or start a comment; "
                "quote a label, or put a space after a comment's mark"
            )
        if has_width and (line > table.rows[0].line or cells[-1].endswith("}")):
            warn(f"line {line} was read as a comment; if {excerpt(first)} is a label, quote it")
            return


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
