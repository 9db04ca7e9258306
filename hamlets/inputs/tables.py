"""Rows of text as people and spreadsheets save them."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt

_SAMPLED_LINES = 200  # looked at to tell the delimiter; a round number, enough to outvote a title
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r"""\s*(?:"((?:[^"]|"")*)"|'([^']*)'(?!\S)|(\{.*\})|(#(?!\S).*)|(\S+))""")
_SPREADSHEET_ERROR = re.compile(r"(?m)(?:^|[,;\t])(#(?:N/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV/0)!))")
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)([eE][-+]?\d+)?")


class Row(NamedTuple):
    """A row's cells, with the number of its line in the file."""

    line: int
    cells: list[str]


def content_lines(text: str, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
    """Each line that is neither blank nor a comment, with its number."""
    for number, line in enumerate(text.split("\n"), 1):
        if (stripped := line.strip()) and not stripped.startswith(comments):
            yield number, line


def is_number(cell: str) -> bool:
    """Whether the cell is a decimal number, with a point or a comma."""
    return _NUMBER.fullmatch(cell) is not None


def read_rows(text: str) -> list[Row]:
    """Split text at commas, semicolons, tabs, bars or spaces, without comments, padding, or empty rows and columns."""
    if broken := _SPREADSHEET_ERROR.search(text):  # at the start of a row it would pass for a comment
        line_number = text.count("\n", 0, broken.end()) + 1
        raise InputError(f"line {line_number}: {broken[1]} is a spreadsheet's error, not a value")
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    lines = list(content_lines(text, ("#", "%", "//", "```")))
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0][1].strip(" "))):
        delimiter, lines = declared[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines[:_SAMPLED_LINES]])
    rows = []
    for number, line in lines:
        cells = [cell.strip() for cell in _split(line, delimiter, number)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
    filled = {i for _, cells in rows for i, cell in enumerate(cells) if cell}
    if len(filled) <= max(filled, default=-1):
        rows = [Row(line, [cell for i, cell in enumerate(cells) if i in filled]) for line, cells in rows]
    return rows


def _delimiter(lines: list[str]) -> str:
    """The first mark that most lines hold outside quotes and brackets; failing that, white space."""
    bare = [re.sub(r"\{.*\}|\(.*?\)|\s#\s.*", "x", _QUOTED.sub("x", line)).strip() for line in lines]
    for mark in ";\t,|":
        marked = sum(mark in line for line in bare)
        spaced = sum(" " in line and mark not in line for line in bare)
        if marked and (marked > spaced or 2 * marked > len(bare)):
            if mark == "\t" and all(is_number(word) for line in bare for word in line.split()):
                return " "  # numbers hold no spaces, so tabs and spaces may be mixed between them
            return mark
    return " "


def _split(line: str, delimiter: str, number: int) -> list[str]:
    if delimiter == " ":
        if not re.search("[\"'{#]", line):
            return line.split()
        words = (match.groups(default="") for match in _WORD.finditer(line))
        return [
            double_quoted.replace('""', '"') or single_quoted or braced or bare
            for double_quoted, single_quoted, braced, comment, bare in words
            if not comment
        ]
    if '"' not in line:
        return line.split(delimiter)
    try:
        tidy = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', line)
        return next(csv.reader([tidy], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(f"line {number}: the quotes in {excerpt(line)} do not pair up") from None


def column_name(cell: str) -> str:
    """A heading, without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())
