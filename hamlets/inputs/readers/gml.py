"""GML, read by networkx. Vertices take their labels if all have different ones, and otherwise their ids.

networkx reads line by line, and knows only its own spelling of numbers. So it gets a copy without comments, with each
string on one line, and with the numbers that other programs write (`Inf`, `NaN`, `1e-05`) in quotes. Lines keep their
numbers in that copy.
"""

import re

from hamlets.base.errors import InputError
from hamlets.base.limits import check_stated_size
from hamlets.inputs.objects import from_networkx
from hamlets.inputs.readers.builder import Builder
from hamlets.model.graph import Graph

_TO_REWRITE = re.compile(
    r"""
      (?P<string> "[^"]*" )
    | (?P<lone_quote> " )
    | (?P<comment> \#.* )
    | (?P<opening> \bgraph\s*\[ )
    | (?P<key> \b[A-Za-z]\w*+\s++ ) (?P<number> [-+]? (?i: inf(?:inity)? | nan | 1\.\#\w+ | \d++e[-+]?\d+ ) \b )
    """,
    re.VERBOSE,
)
_PLACED_ERROR = re.compile(r"(?P<cause>.*) at \((?P<line>\d+), \d+\)", re.DOTALL)

# networkx's messages may quote the rest of a line, and a whole file may be one line. These lengths keep them readable.
_LONGEST_CAUSE = 100
_LONGEST_MESSAGE = 200


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    import networkx as nx

    _check_size(text)
    lines = _TO_REWRITE.sub(_rewritten, text).removesuffix("\n").split("\n")
    try:
        graph = nx.parse_gml(lines, label=None)
    except nx.NetworkXError as error:
        if placed := _PLACED_ERROR.fullmatch(str(error)):
            raise InputError(f"line {placed['line']}: {placed['cause'][:_LONGEST_CAUSE]}") from None
        raise InputError(str(error)[:_LONGEST_MESSAGE]) from None
    except (AttributeError, IndexError, RecursionError, TypeError, ValueError):
        raise InputError(
            "malformed GML: expected graph [ node [ id .. ] .. edge [ source .. target .. ] .. ]"
        ) from None
    # networkx turns the labels "()" and "[]" into an empty tuple and an empty list.
    given = ((v, str(label) if label in ((), []) else label) for v, label in graph.nodes(data="label"))
    labels = {v: label for v, label in given if isinstance(label, str | int)}
    if len(set(labels.values())) == len(graph):
        graph = nx.relabel_nodes(graph, labels)
    return from_networkx(graph)


def _check_size(text: str) -> None:
    """GML states no size, but its entries can be counted far sooner than parsed, if no comment may hide any."""
    if "\n#" not in text:
        edges = _count_entries(text, "edge")
        check_stated_size(_count_entries(text, "node"), edges // 2 if "directed 1" in text else edges)


def _count_entries(text: str, key: str) -> int:
    """How often the key opens a list, spaced as it is the first time."""
    first = re.search(rf"{key}\s*\[", text)
    return text.count(first[0]) if first else 0


def _rewritten(found: re.Match[str]) -> str:
    if string := found["string"]:
        return " ".join(part.strip() for part in string.split("\n")) + "\n" * string.count("\n")
    if found["lone_quote"]:
        line = found.string.count("\n", 0, found.start()) + 1
        raise InputError(f"line {line}: the quotes up to here do not pair up")
    if found["comment"]:
        return ""
    if found["opening"]:  # networkx refuses a repeated edge unless the file declares a multigraph
        return f"{found['opening']} multigraph 1 "
    return f'{found["key"]}"{found["number"]}"'
