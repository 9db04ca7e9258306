"""Adjacency matrices: a square of numbers, with labels along the top, down the side, on both or on neither.

A zero or a blank is no edge. Where both sides are labelled, the columns may be in any order.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.cells import as_number, is_number
from hamlets.inputs.readers.builder import FileOptions
from hamlets.inputs.readers.table.reading import MOST_TITLE_ROWS, Fit, Reading, UndecidedError
from hamlets.inputs.tables import Row, Table

_WORDS = {"": 0.0, "-": 0.0, "nan": 0.0, "na": 0.0, "false": 0.0, "true": 1.0}


class _Square(NamedTuple):
    """A way to divide a table into labels and a square of entries."""

    top: Row | None  # the columns' labels
    side: list[str] | None  # the rows' labels
    entries: list[list[str]]
    corner: str | None  # the cell above the rows' labels


def read(table: Table, options: FileOptions) -> Reading:
    # A blank row and column are an isolated vertex in a matrix of blanks, and padding around any other.
    layouts = [table.rows] if table.grid is table.rows else [table.grid, table.rows]
    faults = []
    readings = []
    for square in chain.from_iterable(_squares(rows, options.header) for rows in layouts):
        try:
            reading = _reading(square)
        except InputError as fault:
            faults.append(fault)
            continue
        if options.header or not _labels_are_weights(square, reading):
            readings.append(reading)
    if not readings:
        raise faults[0] if faults else InputError("the rows do not make a square")
    return max(readings, key=lambda reading: reading.fit)


def _labels_are_weights(square: _Square, reading: Reading) -> bool:
    """A symmetric matrix's first row equals its first column, just as the labels along the top and the side do."""
    if square.corner is None or not square.top or square.top.cells != square.side:
        return False
    if not all(map(is_number, square.top.cells)):
        return False
    numbers = list(map(as_number, square.top.cells))
    is_one_to_n = square.top.cells == [str(v + 1) for v in range(len(numbers))]
    if is_number(square.corner):
        if not is_one_to_n or reading.weighted or len(numbers) < 3:
            return True
    elif square.corner or is_one_to_n or 0 in numbers or _writes_zeros(square.entries):
        return False
    elif not all(map(str.isdecimal, square.top.cells)):
        return True
    elif not reading.weighted and len(reading.edges) > 0 and len(numbers) > 3:
        return False
    raise UndecidedError(f"line {square.top.line} may hold a matrix's labels or weights; say --header or --no-header")


def _squares(rows: list[Row], header: bool | None) -> Iterator[_Square]:
    """Each division that has the right shape."""
    width = max(len(cells) for _, cells in rows[-1 - MOST_TITLE_ROWS :])
    if len(rows) > width + MOST_TITLE_ROWS + 1 and not (header or rows[0].cells[:1] == [""]):
        return
    rows = _below_title(rows, width)
    for has_top, has_side in product((True, False) if header is None else (header,), (True, False)):
        body = rows[has_top:]
        n = len(body)
        top = rows[0].cells
        if not n or max(len(cells) for _, cells in rows) != n + has_side:
            continue
        corner = None  # R leaves it out
        if has_top and has_side and len(top) == n + 1:
            corner, *top = top
        if corner != "" and any(len(cells) < n + has_side for _, cells in body):
            continue
        yield _Square(
            Row(rows[0].line, top) if has_top else None,
            [cells[0] for _, cells in body] if has_side else None,
            [cells[has_side:] + [""] * (n + has_side - len(cells)) for _, cells in body],
            corner,
        )


def _below_title(rows: list[Row], width: int) -> list[Row]:
    """Without the rows of words above the table, or the one number that gives its size."""
    for start, (_, cells) in enumerate(rows[:MOST_TITLE_ROWS]):
        filled = [cell for cell in cells if cell]
        is_size = len(cells) < min(3, width - 1) and set(filled) == {str(len(rows) - start - 1)}
        is_words = 0 < len(filled) < width - 1 and not any(map(is_number, filled[:1]))
        if not (is_size or is_words):
            return rows[start:]
    return rows


def _reading(square: _Square) -> Reading:
    top, side, entries, _ = square
    for labels in (top.cells if top else None, side):
        if labels and ("" in labels or len(set(labels)) < len(entries)):
            raise InputError("a label is missing or comes twice")
    values = _values(entries)
    details = [f"header on line {top.line}"] if top else []
    if side:
        details.append("labels in the first column")
    if top and side:
        values = values[:, _column_order(top.cells, side)]
    elif not all(map(any, entries)) and _writes_zeros(entries):
        raise InputError("a row and its column are blank")
    vertices: Sequence[str] | range = side or (top.cells if top else range(len(entries)))
    weighted = not np.isin(values, (0, 1)).all()
    fit = _fit(square, values, weighted)
    return Reading(fit, vertices, np.argwhere(values), details, weighted=weighted, both_ways=True)


def _values(entries: list[list[str]]) -> Array:
    value_of = {}
    for cell in dict.fromkeys(chain.from_iterable(entries)):
        if not is_number(cell) and cell.lower() not in _WORDS:
            raise InputError(f"{excerpt(cell)} is not a number")
        value_of[cell] = as_number(cell) if is_number(cell) else _WORDS[cell.lower()]
    return np.array([[value_of[cell] for cell in cells] for cells in entries])


def _writes_zeros(entries: list[list[str]]) -> bool:
    """Whether no edge is a zero, and not only a blank."""
    return any(is_number(cell) and not as_number(cell) for cell in chain(*entries))


def _column_order(top: list[str], side: list[str]) -> list[int]:
    """The column of each row's vertex."""
    if top in (side, [f"V{label}" for label in side], [f"X{label}" for label in side]):  # R's names for numbers
        return list(range(len(side)))
    column_of = {label: column for column, label in enumerate(top)}
    if strangers := [label for label in side if label not in column_of]:
        raise InputError(f"{excerpt(strangers[0])} labels a row but no column")
    return [column_of[label] for label in side]


def _fit(square: _Square, values: Array, weighted: bool) -> Fit:
    """A few edges with their weights make a square too, so a small one has to look like an adjacency matrix."""
    n = len(values)
    is_symmetric = np.array_equal(values, values.T)
    has_loops = bool(values.diagonal().any())
    is_simple = is_symmetric and not has_loops
    zeros = values.size - np.count_nonzero(values)
    has_words = any(not is_number(label) for label in square.side or ())
    if n == 1:
        return Fit.POSSIBLE
    if square.top and square.side:
        if has_words or is_simple or (n > 2 and (is_symmetric or not has_loops or not weighted)) or n > 3:
            return Fit.CERTAIN
        return Fit.USUAL if n > 2 else Fit.POSSIBLE
    if n == 2:
        has_blanks = "" in chain(*square.entries)
        return Fit.USUAL if is_simple and (has_words or has_blanks) else Fit.POSSIBLE
    if not weighted or (is_symmetric and n > 3) or is_simple:
        return Fit.CERTAIN
    is_below_numbers = square.top is not None and all(map(is_number, square.top.cells))
    if not has_loops or 2 * zeros >= values.size or (is_symmetric and zeros and not is_below_numbers):
        return Fit.USUAL
    return Fit.POSSIBLE
