"""METIS graph files: a header, then each vertex's neighbours on a line, counted from 1."""

import re
import warnings

import numpy as np

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import check_graph_size
from hamlets.inputs.tables import Builder
from hamlets.model.graph import Graph, from_listed_edges


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def fits(text: str) -> bool:
    """Whether text of unknown format is a consistent METIS file, which an edge list almost never is."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return len(_graph(text).indices) > 0
    except InputError:
        return False


def _graph(text: str) -> Graph:
    lines = ((i, line) for i, line in enumerate(text.split("\n"), 1) if not line.lstrip().startswith(("%", "#")))
    header_line, header = next(((i, line) for i, line in lines if line.strip()), (1, ""))
    with located(f"line {header_line}"):
        n, m, skipped, stride = _header(header)
    rows = list(lines)
    if any(line.strip() for _, line in rows[n:]):  # too many lines: a blank one cannot then be an isolated vertex
        filled = [(i, line) for i, line in rows if line.strip()]
        if len(filled) != n:
            extra = next(i for i, line in rows[n:] if line.strip())
            raise InputError(f"line {extra}: more lines than the {n:,} vertices in the header")
        rows = filled
    rows = rows[:n]
    sources: list[int] = []
    targets: list[int] = []
    for v, (number, line) in enumerate(rows):
        words = line.split()
        if not re.fullmatch(r"[0-9\s]*", line) or max(map(len, words), default=0) > 18:
            raise InputError(f"line {number}: expected whole numbers, found {excerpt(line.strip())}")
        if len(words) < skipped or (len(words) - skipped) % stride:
            raise InputError(f"line {number}: a weight that the header promises is missing")
        neighbours = [int(word) - 1 for word in words[skipped::stride]]
        if neighbours and not 0 <= min(neighbours) <= max(neighbours) < n:
            raise InputError(f"line {number}: vertices are numbered 1 to {n}, but it lists {excerpt(line.strip())}")
        sources += [v] * len(neighbours)
        targets += neighbours
    arcs = np.column_stack((sources, targets)).astype(np.int64)
    # Editors strip the blank lines of isolated vertices from a file's end; the edge count shows that none is lost.
    loops = int((arcs[:, 0] == arcs[:, 1]).sum())
    if len(arcs) not in (2 * m, 2 * m - loops, 2 * m + loops):
        raise InputError(
            f"line {header_line}: the header promises {n:,} vertices and {m:,} edges, each listed from both ends, "
            f"but {len(rows):,} lines list {len(arcs):,} neighbours"
        )
    if not (answered := np.isin(arcs[:, 1] * n + arcs[:, 0], arcs[:, 0] * n + arcs[:, 1])).all():
        u, v = arcs[answered.argmin()]
        raise InputError(f"line {rows[u][0]}: vertex {u + 1} lists {v + 1}, but {v + 1} does not list {u + 1}")
    return from_listed_edges(range(1, n + 1), arcs, weighted=skipped > 0 or stride > 1, both_ways=True)


def _header(line: str) -> tuple[int, int, int, int]:
    """Vertices, edges, how many numbers come before a line's neighbours, and how many each neighbour takes."""
    words = line.split()
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{1,3}", flags := (*words, "0")[2]):
        raise InputError(f"expected a METIS header such as '36 60', found {excerpt(line.strip())}")
    n, m = parse_count(words[0], "the number of vertices"), parse_count(words[1], "the number of edges")
    check_graph_size(n, m)
    sizes, vertex_weights, edge_weights = map(int, flags.zfill(3))
    constraints = parse_count(words[3], "the number of weights") if len(words) == 4 else 1
    return n, m, sizes + vertex_weights * constraints, 1 + edge_weights
