"""GraphML. Only its structure is read, so no attribute, extension or namespace can make a file unreadable."""

from dataclasses import dataclass, field
from xml.parsers import expat

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.objects import from_labelled_pairs
from hamlets.inputs.tables import Builder
from hamlets.model.graph import Graph


@dataclass
class _Found:
    nodes: dict[str, None] = field(default_factory=dict)
    edges: list[tuple[str, str]] = field(default_factory=list)
    directed: bool = False
    weighted: bool = False

    def build(self) -> Graph:
        return from_labelled_pairs(self.edges, self.nodes, directed=self.directed, weighted=self.weighted)


def read(text: str) -> list[Builder]:
    """Stream the file through expat, which knows the line of every fault and keeps no tree in memory."""
    parser = expat.ParserCreate("utf-8")
    graphs: list[_Found] = []
    inside: list[str] = []
    weight_keys: set[str | None] = set()

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, parent = name.rpartition(":")[2], inside[-1] if inside else None
        inside.append("data" if parent == "data" else tag)
        if parent is None and tag != "graphml":
            raise InputError(f"this XML is not GraphML: its root is {excerpt(name)}")
        if tag == "key" and attributes.get("attr.name") == "weight":
            weight_keys.add(attributes.get("id"))
        elif tag == "graph" and parent == "graphml":
            graphs.append(_Found(directed=attributes.get("edgedefault") == "directed"))
        elif graphs and tag == "data":
            graphs[-1].weighted |= attributes.get("key") in weight_keys
        elif graphs and parent == "graph":
            _add(graphs[-1], tag, attributes)

    def refuse_entity(*_: object) -> None:
        raise InputError("XML entity definitions are not accepted")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: inside.pop()
    parser.EntityDeclHandler = refuse_entity
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise InputError(f"line {skipped + error.lineno}: malformed XML ({expat.ErrorString(error.code)})") from None
    except InputError as error:
        raise InputError(f"line {skipped + parser.CurrentLineNumber}: {error}") from None
    return [graph.build for graph in graphs]


def _add(graph: _Found, tag: str, attributes: dict[str, str]) -> None:
    try:
        if tag == "node":
            graph.nodes[attributes["id"]] = None
        elif tag == "edge":
            graph.edges.append((attributes["source"], attributes["target"]))
            graph.directed |= attributes.get("directed") == "true"
        elif tag == "hyperedge":
            raise InputError("a graph state has no hyperedges")
    except KeyError as missing:
        raise InputError(f"<{tag}> has no {missing}") from None
