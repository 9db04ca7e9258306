"""DIMACS: `p edge N M`, then `e U V` for each edge. Also shortest-path arcs (`a U V W`) and PACE's bare pairs."""

from array import array

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import check_graph_size, check_stated_size
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.lines import content_lines, on_line, vertex_from_one
from hamlets.model.graph import Graph, from_listed_edges

# The letter that starts a line
_EDGE = "e"
_ARC = "a"
_VERTEX_WEIGHT = "n"


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    lines = content_lines(text, ("c", "C", "%", "#"))
    header_line, header = next(lines, (1, ""))
    with located(f"line {header_line}"):
        n, m = _sizes(header.lower())
    ends = array("q")
    weighted = directed = False
    for number, line in lines:
        words = line.split()
        kind = _EDGE if words[0].isdigit() else words.pop(0).lower()
        try:
            if kind not in (_EDGE, _ARC, _VERTEX_WEIGHT) or len(words) < 2:
                raise InputError(f"expected 'e U V', found {excerpt(line)}")
            if kind != _VERTEX_WEIGHT:
                ends.extend((vertex_from_one(words[0], n), vertex_from_one(words[1], n)))
        except InputError as error:
            raise on_line(number, error) from None
        weighted |= kind == _VERTEX_WEIGHT or words[2:] not in ([], ["1"])
        directed |= kind == _ARC
    listed = len(ends) // 2
    if m not in (listed, 2 * listed, listed / 2):  # published files count edges either once or twice
        raise InputError(f"line {header_line}: the header promises {m:,} edges, but {listed:,} follow")
    return from_listed_edges(range(1, n + 1), ends, weighted=weighted, directed=directed)


def _sizes(header: str) -> tuple[int, int]:
    """The numbers of vertices and of edges."""
    match header.split():
        case ["p", _, vertices, edges]:
            n = parse_count(vertices, "the number of vertices")
            m = parse_count(edges, "the number of edges")
            check_graph_size(n, m)
            check_stated_size(n, m // 2)  # each edge may be counted twice
            return n, m
    raise InputError(f"expected 'p edge VERTICES EDGES', found {excerpt(header.strip())}")
