"""Rows of text as people and spreadsheets save them."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.cells import ARROW, SPACE, cut
from hamlets.inputs.separators import choose_split

_COMMENTS = ("#", "%", "//", "```")
_SPREADSHEET_ERROR = re.compile(r"(?m)(?:^|[,;\t])(#(?:N/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV/0)!))")
_OPEN_QUOTE = re.compile(r'(?:^|[,;|\s])"(?:[^"]|"")*+$')
_RULE = re.compile(r"[-|+: ]+")  # drawn below a header, as in Markdown
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"])"?')


class Row(NamedTuple):
    """A row's cells, with the number of its line in the file."""

    line: int
    cells: list[str]


class Lines(NamedTuple):
    """The text of each row, not yet cut into cells, and the comments between the rows."""

    numbers: list[int]
    texts: list[str]
    comments: dict[int, str]  # by the number of the line


class Table(NamedTuple):
    """A file's cells."""

    grid: list[Row]  # every cell in its place
    rows: list[Row]  # without empty rows, empty columns, and the empty cells at a row's end
    separator: str
    comments: dict[int, str]


def read_rows(text: str) -> list[Row]:
    """Split text at commas, semicolons, tabs, bars or spaces, without comments, padding, or empty rows and columns."""
    return read_table(read_lines(text)).rows


def read_lines(text: str) -> Lines:
    """Tell rows from comments. A row goes on over several lines while a quote is open."""
    if "#" in text and (broken := _SPREADSHEET_ERROR.search(text)):  # at the start of a row it would pass for a comment
        line_number = text.count("\n", 0, broken.end()) + 1
        raise InputError(f"line {line_number}: {broken[1]} is a spreadsheet's error, not a value")
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    lines = Lines([], [], {})
    numbered = enumerate(text.split("\n"), 1)
    for number, line in numbered:
        stripped = line.strip()
        if stripped.startswith(_COMMENTS):
            lines.comments[number] = stripped
        elif stripped and not ("---" in stripped and _RULE.fullmatch(stripped)):
            is_open = '"' in line and line.count('"') % 2 and _OPEN_QUOTE.search(line)
            lines.numbers.append(number)
            lines.texts.append(_up_to_closing_quote(number, line, numbered) if is_open else line)
    return lines


def _up_to_closing_quote(number: int, first: str, following: Iterator[tuple[int, str]]) -> str:
    parts = [first]
    for _, line in following:
        parts.append(line)
        if line.count('"') % 2:
            return "\n".join(parts)
    raise _unpaired_quotes(number, first)


def _unpaired_quotes(number: int, text: str) -> InputError:
    return InputError(f"line {number}: the quotes in {excerpt(text)} do not pair up")


def read_table(lines: Lines) -> Table:
    """Cut the rows at the separator that fits them."""
    numbers, texts, comments = lines
    declared = _DECLARED_SEPARATOR.fullmatch(texts[0].strip(" ")) if texts else None
    if declared:
        numbers, texts = numbers[1:], texts[1:]
    split = choose_split(texts, declared[1] if declared else None)
    if split.separator == SPACE:
        texts = _as_words(texts)
    whole = "".join(texts)
    brackets = split.brackets and any(bracket in whole for bracket in "([{")

    grid: list[Row] = []
    try:
        for number, cells in zip(numbers, cut(texts, split.separator, brackets=brackets), strict=True):
            grid.append(Row(number, list(map(str.strip, cells))))
    except csv.Error as error:
        if "limit" in str(error):
            limit = csv.field_size_limit()
            raise InputError(f"line {numbers[len(grid)]}: a cell is over the limit of {limit:,} characters") from None
        raise _unpaired_quotes(numbers[len(grid)], texts[len(grid)]) from None
    return Table(grid, _without_padding(grid), split.separator, comments)


def _as_words(texts: list[str]) -> list[str]:
    """Drop the semicolon that ends most rows, and set apart the arrow that most rows hold, as in `a->b;`."""
    if not texts:
        return texts
    middle = texts[(len(texts) - 1) // 2]  # looked at first, which spares an ordinary file the passes
    if middle.rstrip().endswith(";") and 2 * sum(text.rstrip().endswith(";") for text in texts) >= len(texts):
        texts = [text.rstrip().removesuffix(";") for text in texts]
    if ARROW.search(middle) and all(len(ARROW.findall(text.split()[0])) == 1 for text in texts if text.strip()):
        texts = [ARROW.sub(r" \g<0> ", text, count=1) for text in texts]
    return texts


def _without_padding(grid: list[Row]) -> list[Row]:
    if not any("" in cells or not cells for _, cells in grid):
        return grid
    filled = {i for _, cells in grid for i, cell in enumerate(cells) if cell}
    rows = []
    for line, cells in grid:
        kept = [cell for i, cell in enumerate(cells) if i in filled]
        while kept and not kept[-1]:
            kept.pop()
        if kept:
            rows.append(Row(line, kept))
    return rows


def comment_cells(comment: str, separator: str) -> list[str]:
    """The cells that a comment would have as a row."""
    return comment.split() if separator == SPACE else [cell.strip() for cell in comment.split(separator)]


def column_name(cell: str) -> str:
    """A heading, without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())
