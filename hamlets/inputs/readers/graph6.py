"""graph6 and sparse6, one graph a line, read by networkx.

Each character from `?` to `~` holds six bits. A line gives the number of vertices and then the edges: in graph6 a bit
for each pair of vertices, and in sparse6, which starts with a colon, a list. The size is worked out here first,
so that an absurd one is refused before networkx builds anything.
"""

import re
from functools import partial

import numpy as np

from hamlets.base.errors import InputError, excerpt, located
from hamlets.base.limits import check_stated_size
from hamlets.inputs.objects import from_networkx
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.lines import content_lines
from hamlets.model.graph import Graph

_BITS_PER_CHARACTER = 6
_LINE = re.compile(
    r"""
    (?: >>(?:graph|sparse)6<< )?
    (?P<sparse> :? )
    (?P<code>
        (?: ~~ (?P<large_n> [?-~]{6} ) | ~ (?P<medium_n> [?-}][?-~]{2} ) | (?P<small_n> [?-}] ) )
        (?P<edges> [?-~]* )
    )
    """,
    re.VERBOSE,
)


def read(text: str) -> list[Builder]:
    return [partial(_graph, number, line) for number, line in content_lines(text, ("#", "%"))]


def fits(head: str) -> bool:
    """Whether text of unknown format starts with a line of graph6 or sparse6."""
    first_line, _, _ = head.partition("\n")
    parts = _LINE.fullmatch(first_line.strip())
    if parts is None:
        return False
    return bool(parts["sparse"]) or len(parts["edges"]) == _graph6_length(_vertex_count(parts))


def _vertex_count(parts: re.Match[str]) -> int:
    n = 0
    for character in parts["large_n"] or parts["medium_n"] or parts["small_n"]:
        n = (n << _BITS_PER_CHARACTER) + ord(character) - ord("?")
    return n


def _graph6_length(n: int) -> int:
    """The characters that hold a bit for each pair of n vertices."""
    pairs = n * (n - 1) // 2
    return (pairs + _BITS_PER_CHARACTER - 1) // _BITS_PER_CHARACTER


def _graph(number: int, line: str) -> Graph:
    import networkx as nx

    with located(f"line {number}"):
        parts = _LINE.fullmatch(line)
        if parts is None:
            raise InputError(f"{excerpt(line)} is neither graph6 nor sparse6")
        n = _vertex_count(parts)
        if parts["sparse"]:
            check_stated_size(n, _fewest_sparse6_edges(n, len(parts["edges"])))
            return from_networkx(nx.from_sparse6_bytes(b":" + parts["code"].encode()))
        check_stated_size(n, _set_bits(parts["edges"]))
        if len(parts["edges"]) != _graph6_length(n):
            raise InputError(f"{n} vertices take {_graph6_length(n)} characters in graph6, not {len(parts['edges'])}")
        return from_networkx(nx.from_graph6_bytes(parts["code"].encode()))


def _set_bits(characters: str) -> int:
    return int(np.bitwise_count(np.frombuffer(characters.encode(), np.uint8) - ord("?")).sum())


def _fewest_sparse6_edges(n: int, characters: int) -> int:
    """Each item is a bit and a vertex's number. It is an edge, unless it moves on to a later vertex or is padding."""
    item_bits = 1 + max(1, (n - 1).bit_length())
    items = (characters - 1) * _BITS_PER_CHARACTER // item_bits
    return max(0, items - n)
