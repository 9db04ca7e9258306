"""Refuse a table that is past the limits before it is cut into cells, which takes many times its size in memory."""

import re

import numpy as np

from hamlets.base.limits import MAX_EDGES, MAX_VERTICES, check_graph_size, check_limit

_SPARE_ROWS = 1000  # for a title, a header and comments; a round number
_NO_ROW = re.compile(r"\n(?=[\n#%])")
_TWO_WHOLE_NUMBERS = re.compile(r"(?:\d{1,18}+[ \t,;|]\d{1,18}+\n)*+", re.ASCII)
_MARKS_TO_SPACES = str.maketrans(",;|", "   ")


def check_table_size(text: str) -> None:
    """Count the rows and, where they are plain pairs of numbers, the vertices."""
    lines = text.count("\n")
    if lines > MAX_EDGES + _SPARE_ROWS:
        rows = lines - sum(1 for _ in _NO_ROW.finditer(text))
        if rows > MAX_EDGES + _SPARE_ROWS:
            check_limit(rows, MAX_EDGES, "rows of edges")
    if 2 * lines > MAX_VERTICES:
        _check_vertices(text)


def _check_vertices(text: str) -> None:
    start = 0
    for _ in range(_SPARE_ROWS):
        start = text.find("\n", start) + 1
    pairs = _TWO_WHOLE_NUMBERS.match(text, start)
    if pairs and pairs[0]:
        ends = np.sort(np.fromstring(pairs[0].translate(_MARKS_TO_SPACES), np.int64, sep=" "))
        check_graph_size(1 + int(np.count_nonzero(ends[1:] != ends[:-1])))
