"""METIS graph files: a header, then each vertex's neighbours on a line, counted from 1.

The header is `VERTICES EDGES [FLAGS [WEIGHTS]]`. The three binary digits of FLAGS say whether each line starts with
the vertex's size, whether WEIGHTS weights of the vertex come next, and whether a weight follows each neighbour. Sizes
and weights are skipped. A blank line is a vertex with no neighbours.
"""

import re
import warnings
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import MAX_DIGITS, InputError, excerpt, located, parse_count
from hamlets.base.limits import check_stated_size, size_check
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.lines import content_lines, numbered_lines
from hamlets.model.graph import Graph, from_listed_edges

_COMMENTS = ("%", "#")

_Lines: TypeAlias = list[tuple[int, str]]  # each with its number in the file


class _Header(NamedTuple):
    vertices: int
    edges: int
    leading_numbers: int  # on each line, before the neighbours
    numbers_per_neighbour: int


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def fits(text: str) -> bool:
    """Whether text of unknown format is a consistent METIS file, which an edge list almost never is."""
    try:
        # A job's own limit on the size must not change the format.
        with warnings.catch_warnings(action="ignore"), size_check(None):
            edges = 0 if _has_too_many_lines(text) else len(_graph(text).edges)
    except InputError:
        return False
    # Pairs below a line of counts may pass for neighbours, but only with self-loops, and then edges are missing.
    pairs = re.fullmatch(r"\s*\d+[ \t]+(\d+)(?:[ \t]*\n\d+[ \t]+\d+)*+\s*", text)
    return edges > 0 and (not pairs or edges == int(pairs[1]))


def _has_too_many_lines(text: str) -> bool:
    """Tell a long edge list by counting, before its lines take memory."""
    _, first_line = next(content_lines(text, _COMMENTS), (1, ""))
    surplus = text.count("\n") - 2 - _header(first_line).vertices
    if surplus <= 0:
        return False
    blanks = 2 * text.count("\n\n") + text.count(" \n") + text.count("\t\n")  # at least as many as there are
    return surplus > blanks + sum(map(text.count, _COMMENTS))


def _graph(text: str) -> Graph:
    numbered = numbered_lines(text)
    uncommented = ((number, line) for number, line in numbered if not line.lstrip().startswith(_COMMENTS))
    header_line, header_text = next(((number, line) for number, line in uncommented if line.strip()), (1, ""))
    with located(f"line {header_line}"):
        header = _header(header_text)
    lines = _vertex_lines(uncommented, header.vertices)

    sources: list[int] = []
    targets: list[int] = []
    for v, (number, line) in enumerate(lines):
        neighbours = _neighbours(number, line, header)
        sources += [v] * len(neighbours)
        targets += neighbours
    arcs = np.column_stack((sources, targets)).astype(np.int64)

    with located(f"line {header_line}"):
        _check_edge_count(arcs, header, lines)
    _check_symmetric(arcs, header.vertices, lines)
    weighted = header.leading_numbers > 0 or header.numbers_per_neighbour > 1
    return from_listed_edges(range(1, header.vertices + 1), arcs, weighted=weighted, both_ways=True)


def _header(line: str) -> _Header:
    words = line.split()
    flags = words[2] if len(words) > 2 else "0"
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{1,3}", flags):
        raise InputError(f"expected a METIS header such as '36 60', found {excerpt(line.strip())}")
    n = parse_count(words[0], "the number of vertices")
    m = parse_count(words[1], "the number of edges")
    check_stated_size(n, m)
    vertex_weights = parse_count(words[3], "the number of weights") if len(words) == 4 else 1
    has_size, has_vertex_weights, has_edge_weights = (digit == "1" for digit in flags.zfill(3))
    leading_numbers = 1 if has_size else 0
    if has_vertex_weights:
        leading_numbers += vertex_weights
    return _Header(n, m, leading_numbers, numbers_per_neighbour=2 if has_edge_weights else 1)


def _vertex_lines(below_header: Iterable[tuple[int, str]], n: int) -> _Lines:
    """The lines of vertices 1, 2 and so on. There may be fewer than n."""
    lines = iter(below_header)
    first = list(islice(lines, n))
    surplus = list(islice(((number, line) for number, line in lines if line.strip()), n + 1))
    if not surplus:
        return first
    # With too many lines, the blank ones can only be spacing and not isolated vertices.
    filled = [(number, line) for number, line in first if line.strip()] + surplus
    if len(filled) != n:
        number, _ = surplus[0]
        raise InputError(f"line {number}: more lines than the {n:,} vertices in the header")
    return filled


def _neighbours(number: int, line: str, header: _Header) -> list[int]:
    """The vertices that a line lists, counted from 0."""
    n, _, leading, step = header
    words = line.split()
    if not re.fullmatch(r"[0-9\s]*", line) or max(map(len, words), default=0) > MAX_DIGITS:
        raise InputError(f"line {number}: expected whole numbers, found {excerpt(line.strip())}")
    if len(words) < leading or (len(words) - leading) % step:
        raise InputError(f"line {number}: a weight that the header promises is missing")
    neighbours = [int(word) - 1 for word in words[leading::step]]
    if neighbours and (min(neighbours) < 0 or max(neighbours) >= n):
        raise InputError(f"line {number}: vertices are numbered 1 to {n}, but it lists {excerpt(line.strip())}")
    return neighbours


def _check_edge_count(arcs: Array, header: _Header, lines: _Lines) -> None:
    """Editors strip the blank lines of isolated vertices from a file's end; the edge count shows that none is lost."""
    sources, targets = arcs.T
    loops = int((sources == targets).sum())
    promised = 2 * header.edges
    # A self-loop may be listed only once, and the header may or may not count it.
    if len(arcs) not in (promised, promised - loops, promised + loops):
        raise InputError(
            f"the header promises {header.vertices:,} vertices and {header.edges:,} edges, each listed from both ends, "
            f"but {len(lines):,} lines list {len(arcs):,} neighbours"
        )


def _check_symmetric(arcs: Array, n: int, lines: _Lines) -> None:
    sources, targets = arcs.T
    has_reverse = np.isin(targets * n + sources, sources * n + targets)
    if not has_reverse.all():
        u, v = arcs[~has_reverse][0]
        number, _ = lines[u]
        raise InputError(f"line {number}: vertex {u + 1} lists {v + 1}, but {v + 1} does not list {u + 1}")
