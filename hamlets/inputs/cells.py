"""Cutting a table's rows into cells at a given separator.

Quotes are the `csv` module's. Brackets also hold a cell together, because networkx writes the label `(0, 1)` and the
data `{'weight': 2, 'kind': 'cz'}` without quotes.
"""

import csv
import re
from collections.abc import Iterable, Iterator

SPACE = " "  # as a separator, any run of white space
ARROW = re.compile("<?-{1,2}>|<-{1,2}|--|<?=>|[→↔]")

_DEEPEST_BRACKETS = 6  # in one label; a product of products of grids has three
_HIDDEN = "\0"  # stands for a separator inside brackets while a row is cut; no text holds it
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)([eE][-+]?\d+)?")


def _bracketed() -> str:
    """A pattern for a dict, or for balanced brackets that hold a comma."""
    plain = r"[^()\[\]{}\n]"
    nested = "(?!)"
    for _ in range(_DEEPEST_BRACKETS):
        nested = rf"[(\[{{](?:{plain}++|{nested})*+[)\]}}]"
    return rf"""\{{['"].*\}}|(?=\{{|.{plain}*+[(\[{{]|.(?:(?!,){plain})*+,){nested}"""


_QUOTED = r'"(?:[^"]|"")*+"'
_BRACKETED = rf"(?=[(\[{{])(?:{_bracketed()})"
_QUOTED_OR_BRACKETED = re.compile(f"({_QUOTED})|{_BRACKETED}")
_WORD = re.compile(rf"""({_QUOTED}|'[^']*')(?!\S)|#(?!\S).*|((?:[^\s(\[{{]++|{_BRACKETED}|\S)++)""")
_NEEDS_CARE = re.compile(r"""["'#(\[{]""")


def is_number(cell: str) -> bool:
    """Whether the cell is a decimal number, with a point or a comma."""
    return cell.isdecimal() or _NUMBER.fullmatch(cell) is not None


def as_number(cell: str) -> float:
    """The value of a cell that `is_number`."""
    return float(cell.replace(",", "."))


def cut(rows: Iterable[str], separator: str, *, brackets: bool) -> Iterator[list[str]]:
    """Each row's cells, untrimmed. Quotes that do not pair up raise `csv.Error`."""
    if separator == SPACE:
        return map(_words, rows)
    closing_quote = re.compile(f'" +(?={re.escape(separator)}|$)')
    rows = (closing_quote.sub('"', row) if '" ' in row else row for row in rows)
    if not brackets:
        return csv.reader(rows, delimiter=separator, skipinitialspace=True, strict=True)

    def hide(match: re.Match[str]) -> str:
        return match[1] or match[0].replace(separator, _HIDDEN)

    hidden = (_QUOTED_OR_BRACKETED.sub(hide, row) for row in rows)
    return ([cell.replace(_HIDDEN, separator) for cell in cells] for cells in cut(hidden, separator, brackets=False))


def _words(row: str) -> list[str]:
    """The cells between runs of white space, up to any comment."""
    if not _NEEDS_CARE.search(row):
        return row.split()
    words = [_unquoted(quoted) if quoted else bare for quoted, bare in _WORD.findall(row) if quoted or bare]
    if "\n" in row and row.count("\n") != "".join(words).count("\n"):
        raise csv.Error("a line ends outside the quotes")
    return words


def _unquoted(word: str) -> str:
    return word[1:-1].replace('""', '"') if word.startswith('"') else word[1:-1]


def without_enclosed(text: str) -> str:
    """The text without what is in quotes or brackets."""
    return _QUOTED_OR_BRACKETED.sub("", text)
