"""A sweep's CSV file, in the formats `hamlets-sweep/1` and `/2` of docs/sweeps.md: one row for each case."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from hamlets.base.errors import InputError, excerpt, located
from hamlets.base.writing import write_whole
from hamlets.inputs.cells import as_number, is_number
from hamlets.inputs.decoding import read_text
from hamlets.inputs.tables import read_rows
from hamlets.sweep.case import COSTS, Case

Row: TypeAlias = dict[str, Any]  # by column; one that is left out or None is written empty
CaseKey: TypeAlias = tuple[str, ...]

FORMAT_1 = "hamlets-sweep/1"
FORMAT_2 = "hamlets-sweep/2"
PER_HAMLET = "+"  # joins a number for each hamlet; a spreadsheet would take colons for a time, and slashes for a date

COST_COLUMNS = ("cut_edges", "vcg", "cut_rank", "lower_bound")
_FIGURE_TYPES: dict[str, type] = {
    **dict.fromkeys(("vertices", "edges", "hamlets", "bell_pairs", *COST_COLUMNS), int),
    "built_protocol": str,
    **dict.fromkeys(("rounds", "local_gates", "peak_villagers"), int),
    **dict.fromkeys(("link_cost", "run_time", "fidelity", "fidelity_error"), float),
    "verified": bool,
    "seconds": float,
    "warnings": str,
    "error": str,
}
_CASE_COLUMNS_1 = ("input", "k", "method", "protocol", "effort", "seed")
_COLUMNS = {
    FORMAT_1: (*_CASE_COLUMNS_1, "vertices", "edges", "bell_pairs", *COST_COLUMNS, "seconds", "error", "format"),
    FORMAT_2: (*Case._fields, *_FIGURE_TYPES, "format"),
}

_COUNTS_OF_A_CASE = ("k", "seed", "mayors", "capacity")
_WHOLE_NUMBER = re.compile(r"(\d+)(?:[.,]00?)?")  # pandas saves 2 as 2.0 in a column that has empty cells
_FORMULA_STARTS = ("=", "+", "-", "@")
_COMMENT_STARTS = ("#", "%", "//")
_LONGEST_CELL = 30_000  # characters; a spreadsheet holds 32,767


class Table:
    """A sweep's file, ready to append to.

    Opening it drops the failed rows of the `retried` cases, and raises its format to `least_format` if it is lower.
    """

    def __init__(self, path: Path, least_format: str, retried: Collection[CaseKey]) -> None:
        found_format, rows = _read(path)
        self.earlier_rows = [row for row in rows if not (row["error"] and case_key(row) in retried)]
        self._path = path
        self._format = FORMAT_2 if FORMAT_2 in (found_format, least_format) else FORMAT_1
        write_whole(path, ",".join(_COLUMNS[self._format]) + "\n" + self._csv_text(self.earlier_rows))

    def append(self, row: Row) -> None:
        """Put the row on disk at once, so that a crash loses no finished case."""
        with open(self._path, "a", encoding="utf-8", newline="") as file:
            file.write(self._csv_text([row]))
            file.flush()
            os.fsync(file.fileno())

    def _csv_text(self, rows: list[Row]) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for row in rows:
            cells = row | {"format": self._format}
            writer.writerow([_cell(cells.get(name)) for name in _COLUMNS[self._format]])
        return text.getvalue()


def format_for(cases: Iterable[Case]) -> str:
    """The lowest format that has a column for all that these cases say."""
    fits_first = all(case.kind == COSTS and not case.read_with and not case.fingerprint for case in cases)
    return FORMAT_1 if fits_first else FORMAT_2


def case_columns(case: Case) -> Row:
    """The start of the case's row."""
    return {
        name: PER_HAMLET.join(map(str, value)) if isinstance(value, tuple) else value
        for name, value in case._asdict().items()
    }


def case_key(row: Row) -> CaseKey:
    """Which case a row is of, in a form that is the same before it is written and after it is read back."""
    cells = {name: unicodedata.normalize("NFKC", _cell(row.get(name))) for name in Case._fields}
    for name in _COUNTS_OF_A_CASE:
        if whole := _WHOLE_NUMBER.fullmatch(cells[name]):
            cells[name] = whole[1]
    return tuple(cells.values())


def typed(row: Row) -> Row:
    """The row with every column but the format, with numbers as numbers, and with None for what is empty."""
    figures = {name: _figure(row.get(name), name) for name in _FIGURE_TYPES}
    return {name: row[name] for name in Case._fields} | figures


def _figure(value: Any, column: str) -> Any:
    kind = _FIGURE_TYPES[column]
    if value is None or value == "":
        return None
    if kind is str or not isinstance(value, str):
        return kind(value)
    if kind is int and (whole := _WHOLE_NUMBER.fullmatch(value)):
        return int(whole[1])
    if kind is float and is_number(value):
        return as_number(value)
    if kind is bool and value.lower() in ("true", "false"):
        return value.lower() == "true"
    raise InputError(f"the sweep's file has {excerpt(value)} in the column {column}, where no sweep writes that")


def _read(path: Path) -> tuple[str, list[Row]]:
    """The file's format and its rows."""
    if not path.exists() or path.stat().st_size == 0:
        return FORMAT_1, []
    found_format = FORMAT_1
    rows = []
    with located(str(path)):
        for line, cells in _split(_without_torn_row(read_text(path, saved=True))):
            if tuple(cells) == _COLUMNS[FORMAT_2] or cells[-1] == FORMAT_2:
                found_format = FORMAT_2
            if tuple(cells) in _COLUMNS.values():
                continue
            columns = _COLUMNS.get(cells[-1], ())
            if len(cells) != len(columns):
                raise InputError(
                    f"line {line}: this is no heading or row of a {FORMAT_1} or {FORMAT_2} file, so the sweep will not "
                    "add to it; undo any change to its columns, such as an index that pandas added, "
                    "or name another file"
                )
            row = dict(zip(columns, cells, strict=True))
            rows.append(row if cells[-1] == FORMAT_2 else _migrated(row))
    return found_format, rows


def _split(text: str) -> Iterable[tuple[int, list[str]]]:
    """Each line's number and cells. Only a file that another program saved needs its separator to be worked out."""
    with suppress(csv.Error):
        header, *rows = csv.reader(text.strip().split("\n"))
        if tuple(header) in _COLUMNS.values() and all(len(row) == len(header) and row[-1] in _COLUMNS for row in rows):
            return enumerate(([cell.strip() for cell in row] for row in (header, *rows)), 1)
    return read_rows(text)


def _migrated(row: Row) -> Row:
    """A row of the first format, with the columns that go without saying there."""
    return row | {"kind": COSTS, "hamlets": "" if row["error"] else row["k"]}


def _without_torn_row(text: str) -> str:
    """A run that was killed can leave half a row, which then lacks the closing format column."""
    whole_lines, _, last_line = text.rpartition("\n")
    if whole_lines and not re.search(r"hamlets-sweep/\d", last_line):
        return whole_lines
    return text


def _cell(value: object) -> str:
    """One line of text that a spreadsheet will not take for a formula, nor `read_rows` for a comment."""
    text = "" if value is None else " ".join(str(value).splitlines()).strip()[:_LONGEST_CELL]
    return "'" + text if text.startswith(_FORMULA_STARTS + _COMMENT_STARTS) else text
