"""A sweep's CSV file, in the format `hamlets-sweep/1` of docs/formats.md: one row for each case."""

import csv
import io
import os
import unicodedata
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple, TextIO, TypeAlias

from hamlets.base.errors import InputError, located
from hamlets.base.writing import write_whole
from hamlets.inputs.decoding import read_text
from hamlets.inputs.tables import read_rows

FORMAT = "hamlets-sweep/1"


class Case(NamedTuple):
    """One request to partition. Its fields are the first columns of its row."""

    input: str
    k: int
    method: str
    protocol: str
    effort: str
    seed: int


COST_COLUMNS = ("cut_edges", "vcg", "cut_rank", "lower_bound")
COLUMNS = (*Case._fields, "vertices", "edges", "bell_pairs", *COST_COLUMNS, "seconds", "error", "format")

Row: TypeAlias = dict[str, Any]  # by column; one that is left out is written empty
CaseKey: TypeAlias = tuple[str, ...]

_FORMULA_STARTS = ("=", "+", "-", "@")
_COMMENT_STARTS = ("#", "%", "//")


def case_key(row: Row) -> CaseKey:
    """Which case a row is of, in a form that is the same before it is written and after it is read back."""
    return tuple(unicodedata.normalize("NFKC", _cell(row[name])) for name in Case._fields)


def resume(path: Path, retried: Collection[CaseKey]) -> list[Row]:
    """Leave the file ready to append to, and return its rows. Failed rows of the `retried` cases go."""
    rows = []
    for row in _read(path):
        if not (row["error"] and case_key(row) in retried):
            rows.append(row)
    write_whole(path, ",".join(COLUMNS) + "\n" + _csv_text(rows))
    return rows


def append_row(file: TextIO, row: Row) -> None:
    """Put the row on disk at once, so that a crash loses no finished case."""
    file.write(_csv_text([row]))
    file.flush()
    os.fsync(file.fileno())


def _read(path: Path) -> list[Row]:
    if not path.exists() or path.stat().st_size == 0:
        return []
    rows = []
    with located(str(path)):
        for line, cells in read_rows(_without_torn_row(read_text(path))):
            if tuple(cells) == COLUMNS:
                continue
            if len(cells) != len(COLUMNS) or cells[-1] != FORMAT:
                raise InputError(f"line {line}: this is no row of a {FORMAT} file, so the sweep will not add to it")
            rows.append(dict(zip(COLUMNS, cells, strict=True)))
    return rows


def _without_torn_row(text: str) -> str:
    """A run that was killed can leave half a row, which then lacks the closing format column."""
    whole_lines, _, last_line = text.rpartition("\n")
    if whole_lines and FORMAT not in last_line:
        return whole_lines
    return text


def _csv_text(rows: list[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        writer.writerow([_cell(row.get(name, "")) for name in COLUMNS])
    return text.getvalue()


def _cell(value: object) -> str:
    """One line of text that a spreadsheet will not take for a formula, nor `read_rows` for a comment."""
    text = " ".join(str(value).splitlines()).strip()
    return "'" + text if text.startswith(_FORMULA_STARTS + _COMMENT_STARTS) else text
