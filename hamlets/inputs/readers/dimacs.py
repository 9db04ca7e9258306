"""DIMACS: `p edge N M`, then `e U V` for each edge. Also shortest-path arcs (`a U V W`) and PACE's bare pairs."""

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import check_graph_size
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.tables import content_lines
from hamlets.model.graph import Graph, from_listed_edges

# The letter that starts a line
_EDGE = "e"
_ARC = "a"
_VERTEX_WEIGHT = "n"


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    lines = content_lines(text.lower(), ("c", "%", "#"))
    header_line, header = next(lines, (1, ""))
    with located(f"line {header_line}"):
        n, m = _sizes(header)
    edges = []
    weighted = directed = False
    for number, line in lines:
        words = line.split()
        kind = _EDGE if words[0].isdigit() else words.pop(0)
        with located(f"line {number}"):
            if kind not in (_EDGE, _ARC, _VERTEX_WEIGHT) or len(words) < 2:
                raise InputError(f"expected 'e U V', found {excerpt(line.strip())}")
            if kind == _VERTEX_WEIGHT:
                weighted = True
                continue
            u = parse_count(words[0], "a vertex")
            v = parse_count(words[1], "a vertex")
            if not (1 <= u <= n and 1 <= v <= n):
                raise InputError(f"vertices are numbered 1 to {n}, but it has {excerpt(line.strip())}")
        edges.append((u - 1, v - 1))
        weighted |= words[2:] not in ([], ["1"])
        directed |= kind == _ARC
    if m not in (len(edges), 2 * len(edges), len(edges) / 2):  # published files count edges either once or twice
        raise InputError(f"line {header_line}: the header promises {m:,} edges, but {len(edges):,} follow")
    return from_listed_edges(range(1, n + 1), edges, weighted=weighted, directed=directed)


def _sizes(header: str) -> tuple[int, int]:
    """The numbers of vertices and of edges."""
    match header.split():
        case ["p", _, vertices, edges]:
            n = parse_count(vertices, "the number of vertices")
            m = parse_count(edges, "the number of edges")
            check_graph_size(n, m)
            return n, m
    raise InputError(f"expected 'p edge VERTICES EDGES', found {excerpt(header.strip())}")
