"""GML, read by networkx. Vertices take their labels if all have different ones, and otherwise their ids."""

import re

from hamlets.base.errors import InputError
from hamlets.inputs.objects import from_networkx
from hamlets.inputs.readers.builder import Builder
from hamlets.model.graph import Graph

_GRAPH_OPENING = re.compile(r"(?m)^[^#\"\n]*?\bgraph\s*\[")  # not in a comment or a string
_PLACED_ERROR = re.compile(r"(?P<cause>.*) at \((?P<line>\d+), \d+\)", re.DOTALL)

# networkx's messages may quote the rest of a line, and a whole file may be one line. These lengths keep them readable.
_LONGEST_CAUSE = 100
_LONGEST_MESSAGE = 200


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    import networkx as nx

    # networkx refuses a repeated edge unless the file declares a multigraph.
    text = _GRAPH_OPENING.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        graph = nx.parse_gml(text, label=None)
    except nx.NetworkXError as error:
        if placed := _PLACED_ERROR.fullmatch(str(error)):
            raise InputError(f"line {placed['line']}: {placed['cause'][:_LONGEST_CAUSE]}") from None
        raise InputError(str(error)[:_LONGEST_MESSAGE]) from None
    except (AttributeError, IndexError, RecursionError, TypeError, ValueError):
        raise InputError(
            "malformed GML: expected graph [ node [ id .. ] .. edge [ source .. target .. ] .. ]"
        ) from None
    labels = {v: label for v, label in graph.nodes(data="label") if isinstance(label, str | int)}
    if len(set(labels.values())) == len(graph):
        graph = nx.relabel_nodes(graph, labels)
    return from_networkx(graph)
