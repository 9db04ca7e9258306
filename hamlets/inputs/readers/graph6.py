"""graph6 and sparse6, one graph a line, read by networkx."""

import re
from functools import partial

from hamlets.base.errors import InputError, excerpt, located
from hamlets.base.limits import check_graph_size
from hamlets.inputs.objects import from_networkx
from hamlets.inputs.tables import Builder, content_lines
from hamlets.model.graph import Graph

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)((?:~~([?-~]{6})|~([?-}][?-~]{2})|([?-}]))([?-~]*))")


def read(text: str) -> list[Builder]:
    return [partial(_graph, number, line.strip()) for number, line in content_lines(text, ("#", "%"))]


def fits(head: str) -> bool:
    """Whether text of unknown format starts with a line of graph6 or sparse6."""
    found = _LINE.fullmatch(head.partition("\n")[0].strip())
    return found is not None and (bool(found[1]) or len(found[6]) == _dense_length(_vertices(found)))


def _vertices(found: re.Match[str]) -> int:
    return sum((ord(digit) - 63) << 6 * i for i, digit in enumerate(reversed(found[3] or found[4] or found[5])))


def _dense_length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6


def _graph(number: int, line: str) -> Graph:
    import networkx as nx

    with located(f"line {number}"):
        if not (found := _LINE.fullmatch(line)):
            raise InputError(f"{excerpt(line)} is neither graph6 nor sparse6")
        check_graph_size(n := _vertices(found))
        if found[1]:
            return from_networkx(nx.from_sparse6_bytes(b":" + found[2].encode()))
        if len(found[6]) != _dense_length(n):
            raise InputError(f"{n} vertices take {_dense_length(n)} characters in graph6, not {len(found[6])}")
        return from_networkx(nx.from_graph6_bytes(found[2].encode()))
