"""DIMACS: `p edge N M`, then `e U V` for each edge. Also shortest-path arcs (`a U V W`) and PACE's bare pairs."""

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import check_graph_size
from hamlets.inputs.tables import Builder, content_lines
from hamlets.model.graph import Graph, from_listed_edges


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    lines = content_lines(text.lower(), ("c", "%", "#"))
    header_line, header = next(lines, (1, ""))
    with located(f"line {header_line}"):
        words = header.split()
        if len(words) != 4 or words[0] != "p":
            raise InputError(f"expected 'p edge VERTICES EDGES', found {excerpt(header.strip())}")
        n, m = parse_count(words[2], "the number of vertices"), parse_count(words[3], "the number of edges")
        check_graph_size(n, m)
    edges, weighted, directed = [], False, False
    for number, line in lines:
        words = line.split()
        kind = "e" if words[0].isdigit() else words.pop(0)
        with located(f"line {number}"):
            if kind not in ("e", "a", "n") or len(words) < 2:
                raise InputError(f"expected 'e U V', found {excerpt(line.strip())}")
            weighted |= kind == "n" or words[2:] not in ([], ["1"])
            directed |= kind == "a"
            if kind != "n":
                ends = [parse_count(word, "a vertex") - 1 for word in words[:2]]
                if not 0 <= min(ends) <= max(ends) < n:
                    raise InputError(f"vertices are numbered 1 to {n}, but it has {excerpt(line.strip())}")
                edges.append(ends)
    if m not in (len(edges), 2 * len(edges), len(edges) / 2):  # published files count edges either once or twice
        raise InputError(f"line {header_line}: the header promises {m:,} edges, but {len(edges):,} follow")
    return from_listed_edges(range(1, n + 1), edges, weighted=weighted, directed=directed)
