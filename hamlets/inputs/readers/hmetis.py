"""hMETIS hypergraph files whose nets all have two pins, so that they are graphs.

The header is `NETS VERTICES [FLAGS]`. Each net then has a line of its pins, counted from 1. If FLAGS is 1 or 11, that
line starts with the net's weight. If it is 10 or 11, a line for each vertex's weight follows the nets.
"""

from array import array
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt, located, parse_count, warn
from hamlets.base.limits import check_graph_size, check_stated_size
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.entries import entry_of
from hamlets.inputs.readers.lines import content_lines, on_line, vertex_from_one
from hamlets.model.graph import Graph, from_listed_edges

_COMMENTS = ("%", "#")
_MOST_EXTRA_LINES = 1000  # comments and blanks, beyond two a row, in a file known by its content; a round number


class _Header(NamedTuple):
    line: int
    nets: int
    vertices: int
    has_net_weights: bool
    has_vertex_weights: bool

    @property
    def rows(self) -> int:
        return self.nets + (self.vertices if self.has_vertex_weights else 0)


class _Net(NamedTuple):
    line: int
    pins: list[int]


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def fits(text: str) -> bool:
    """Whether text of unknown format is a consistent hMETIS file that makes no sense as an edge list.

    If it makes sense as both, it stays an edge list, with a warning.
    """
    try:
        header = _header(text)
        if not 0 < header.rows <= text.count("\n") <= 2 * header.rows + _MOST_EXTRA_LINES:
            return False
        check_graph_size(header.vertices, header.nets)
        most_pins = max((len(net.pins) for net in _nets(text, header)), default=0)
    except InputError:
        return False
    if header.has_vertex_weights:
        return True
    if most_pins < 2 or (header.nets == header.vertices and most_pins <= 3 and not header.has_net_weights):
        return False  # a line of counts, above edges that may have weights
    # As an edge, such a header would name a vertex whose number is far from all others.
    if most_pins > 2 or header.nets > header.vertices + 1:
        return True
    warn(f"line {header.line} would also fit as the header of an hMETIS file; if it is one, give --format hmetis")
    return False


def _graph(text: str) -> Graph:
    header = _header(text)
    with located(f"line {header.line}"):
        check_stated_size(header.vertices, header.nets)
    ends = array("q")
    for line, pins in _nets(text, header):
        if len(pins) > 2:
            raise InputError(
                f"line {line}: this net has {len(pins)} pins, so the hMETIS file is a hypergraph; "
                "a graph state needs a graph, in which every net has two"
            )
        ends.extend((pins[0], pins[-1]))  # a net of one pin is a self-loop
    weighted = header.has_net_weights or header.has_vertex_weights
    return from_listed_edges(range(1, header.vertices + 1), ends, weighted=weighted)


def _header(text: str) -> _Header:
    number, line = next(content_lines(text, _COMMENTS), (1, ""))
    words = line.split()
    flags = words[2].zfill(2) if len(words) == 3 else "00"
    with located(f"line {number}"):
        if len(words) not in (2, 3) or flags not in ("00", "01", "10", "11"):
            raise InputError(f"expected an hMETIS header such as '60 36', found {excerpt(line)}")
        nets = parse_count(words[0], "the number of nets")
        vertices = parse_count(words[1], "the number of vertices")
    return _Header(number, nets, vertices, has_net_weights=flags[1] == "1", has_vertex_weights=flags[0] == "1")


def _nets(text: str, header: _Header) -> Iterator[_Net]:
    """Each net, with its different pins counted from 0. The rest of the file is held to the header as well."""
    rows = 0
    for number, line in islice(content_lines(text, _COMMENTS), 1, None):
        rows += 1
        words = line.split()
        try:
            if rows <= header.nets:
                yield _Net(number, _pins(words, header))
            elif rows > header.rows:
                raise InputError(f"more lines than the {header.rows:,} that the hMETIS header promises")
            elif len(words) != 1:
                raise InputError(f"expected a vertex's weight, found {excerpt(line)}")
        except InputError as error:
            raise on_line(number, error) from None
    if rows < header.rows:
        raise InputError(f"line {header.line}: the hMETIS header promises {header.rows:,} lines, but {rows:,} follow")


def _pins(words: list[str], header: _Header) -> list[int]:
    if header.has_net_weights:
        entry_of(words.pop(0))  # refuses what is no number
    if not words:
        raise InputError("a net has a weight but no pins")
    return list({vertex_from_one(word, header.vertices) for word in words})
