"""GML, read by networkx. Vertices take their labels if all have different ones, and otherwise their ids."""

import re

from hamlets.base.errors import InputError
from hamlets.inputs.objects import from_networkx
from hamlets.inputs.tables import Builder
from hamlets.model.graph import Graph


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    import networkx as nx

    # networkx refuses a repeated edge unless the file declares a multigraph.
    text = re.sub(r"(?m)^([^#\"\n]*?\bgraph\s*\[)", r"\1 multigraph 1 ", text, count=1)
    try:
        graph = nx.parse_gml(text, label=None)
    except nx.NetworkXError as error:
        found = re.fullmatch(r"(.*) at \((\d+), \d+\)", str(error), re.DOTALL)
        raise InputError(f"line {found[2]}: {found[1][:100]}" if found else str(error)[:200]) from None
    except (AttributeError, IndexError, RecursionError, TypeError, ValueError):
        raise InputError(
            "malformed GML: expected graph [ node [ id .. ] .. edge [ source .. target .. ] .. ]"
        ) from None
    labels = {v: label for v, label in graph.nodes(data="label") if isinstance(label, str | int)}
    return from_networkx(nx.relabel_nodes(graph, labels) if len(set(labels.values())) == len(graph) else graph)
