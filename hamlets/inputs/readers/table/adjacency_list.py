"""Adjacency lists: a row for each vertex, with its label and then its neighbours'.

Almost any table could be one. So unless the suffix, the header or the user says that it is, each neighbour has to have
a row of its own, as networkx writes it.
"""

import re

import numpy as np

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_graph_size
from hamlets.inputs.cells import ARROW
from hamlets.inputs.readers.builder import FileOptions
from hamlets.inputs.readers.table.reading import EDGE_DATA, Fit, Reading
from hamlets.inputs.tables import Row, Table, column_name

_NEIGHBOURS = re.compile(r"neighbou?rs|adjacent|adjacency(list)?|adj|targets|successors")
_WEIGHTED_EDGE = 3  # cells


def read(table: Table, options: FileOptions) -> Reading:
    rows = table.rows
    top = rows[0]
    names_neighbours = len(top.cells) == 2 and _NEIGHBOURS.fullmatch(column_name(top.cells[1])) is not None
    headed = names_neighbours if options.header is None else options.header
    is_declared = options.format == "adjacency-list" or (headed and names_neighbours)
    if headed:
        rows = _with_cells_of_neighbours_cut(rows[1:]) if names_neighbours else rows[1:]
    if not is_declared:
        _check_rows_are_the_vertices(rows)

    numbers: dict[str, int] = {}
    for _, cells in rows:
        numbers.setdefault(cells[0], len(numbers))
    check_graph_size(len(numbers), sum(len(cells) - 1 for _, cells in rows) // 2)
    ends: list[int] = []
    for row in rows:
        vertex = numbers[row.cells[0]]
        for neighbour in _neighbours(row):
            ends += vertex, numbers.setdefault(neighbour, len(numbers))
    edges = np.array(ends, np.int64).reshape(-1, 2)
    sources, targets = edges.T
    both_ways = bool(np.isin(targets * len(numbers) + sources, sources * len(numbers) + targets).all())
    fit = Fit.CERTAIN if is_declared else _fit(rows, both_ways)
    return Reading(fit, list(numbers), edges, [f"header on line {top.line}"] if headed else [], both_ways=both_ways)


def is_from_networkx(table: Table) -> bool:
    """`write_adjlist` starts a file with three comments: the program's name, the time, and the graph's name."""
    return {1, 2, 3} <= table.comments.keys() and table.comments[2].startswith("# GMT ")


def _with_cells_of_neighbours_cut(rows: list[Row]) -> list[Row]:
    """Under a heading such as `neighbours`, one cell may hold them all."""
    vertices = {cells[0] for _, cells in rows}

    def cut(cell: str) -> list[str]:
        if cell in vertices:
            return [cell]
        parts = re.split(r"[,;|]" if re.search(r"[,;|]", cell) else r"\s+", cell.strip("[]{}"))
        return [part.strip(" '\"") for part in parts]

    return [Row(line, [cells[0], *(part for cell in cells[1:] for part in cut(cell))]) for line, cells in rows]


def _check_rows_are_the_vertices(rows: list[Row]) -> None:
    vertices: set[str] = set()
    for line, cells in rows:
        if cells[0] in vertices:
            raise InputError(f"line {line}: {excerpt(cells[0])} has a second row")
        vertices.add(cells[0])
    for row in rows:
        neighbours = _neighbours(row)
        if strangers := [label for label in neighbours if label not in vertices]:
            raise InputError(f"line {row.line}: {excerpt(strangers[0])} has no row")
        if len(set(neighbours)) < len(neighbours) and row.cells[0] in neighbours:
            raise InputError(f"line {row.line} repeats a label")
    if all(len(cells) < 2 for _, cells in rows):
        raise InputError("no vertex has a neighbour")


def _neighbours(row: Row) -> list[str]:
    vertex, *others = row.cells
    if not vertex:
        raise InputError(f"line {row.line}: a vertex's label is missing")
    if others and ARROW.fullmatch(others[0]):
        others = others[1:]
    if data := [cell for cell in others if cell.startswith(EDGE_DATA)]:
        raise InputError(f"line {row.line}: {excerpt(data[0])} is an edge's data, not a neighbour")
    return [cell for cell in others if cell]


def _fit(rows: list[Row], both_ways: bool) -> Fit:
    """Short rows may well be edges, and the third cell a weight that happens to be a label too."""
    widths = {len(cells) for _, cells in rows}
    if max(widths) < _WEIGHTED_EDGE:
        return Fit.POSSIBLE
    repeats = any(len(set(cells)) < len(cells) for _, cells in rows)
    if both_ways and not repeats:
        return Fit.USUAL if widths == {_WEIGHTED_EDGE} else Fit.CERTAIN
    if widths == {_WEIGHTED_EDGE} or (repeats and 1 not in widths):
        return Fit.POSSIBLE
    return Fit.USUAL
