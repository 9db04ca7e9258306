"""GraphML. Only its structure is read, so no attribute, extension or namespace can make a file unreadable."""

from dataclasses import dataclass, field
from xml.parsers import expat

from hamlets.base.errors import InputError, excerpt, warn
from hamlets.base.limits import check_stated_size
from hamlets.inputs.objects import from_labelled_pairs
from hamlets.inputs.readers.builder import Builder
from hamlets.model.graph import Graph


@dataclass
class _GraphElement:
    """What one top-level <graph> holds, with any graphs nested in it."""

    nodes: dict[str, None] = field(default_factory=dict)  # a set that keeps its order
    edges: list[tuple[str, str]] = field(default_factory=list)
    directed: bool = False
    weighted: bool = False

    def add(self, tag: str, attributes: dict[str, str]) -> None:
        try:
            if tag == "node":
                if attributes["id"] in self.nodes:
                    raise InputError(f"two nodes have the id {excerpt(attributes['id'])}")
                self.nodes[attributes["id"]] = None
            elif tag == "edge":
                self.edges.append((attributes["source"], attributes["target"]))
                self.directed |= attributes.get("directed") == "true"
            elif tag == "hyperedge":
                raise InputError("a graph state has no hyperedges")
        except KeyError as missing:
            raise InputError(f"<{tag}> has no {missing}") from None

    def build(self) -> Graph:
        graph = from_labelled_pairs(self.edges, self.nodes, directed=self.directed, weighted=self.weighted)
        if 0 < len(self.nodes) < len(graph):
            warn(f"an edge ends at {excerpt(graph.labels[len(self.nodes)])}, which no <node> declares; it was added")
        return graph


@dataclass
class _Collector:
    """Gathers the graphs as expat reports the start and the end of each element."""

    graphs: list[_GraphElement] = field(default_factory=list)
    open_tags: list[str] = field(default_factory=list)
    weight_keys: set[str | None] = field(default_factory=set)  # the ids by which a <data> says that it is a weight

    def start(self, name: str, attributes: dict[str, str]) -> None:
        _, _, tag = name.rpartition(":")  # without a namespace's prefix
        parent = self.open_tags[-1] if self.open_tags else None
        # A <data> may hold any XML. All of that counts as data, so that a <node> in it is no vertex.
        self.open_tags.append("data" if parent == "data" else tag)
        if parent is None and tag != "graphml":
            raise InputError(f"this XML is not GraphML: its root is {excerpt(name)}")
        if tag == "key" and attributes.get("attr.name") == "weight":
            self.weight_keys.add(attributes.get("id"))
        elif tag == "graph" and parent == "graphml":
            self.graphs.append(_GraphElement(directed=attributes.get("edgedefault") == "directed"))
        elif self.graphs and tag == "data":
            self.graphs[-1].weighted |= attributes.get("key") in self.weight_keys
        elif self.graphs and parent == "graph":
            self.graphs[-1].add(tag, attributes)

    def end(self, name: str) -> None:
        self.open_tags.pop()


def read(text: str) -> list[Builder]:
    """Stream the file through expat, which knows the line of every fault and keeps no tree in memory."""
    _check_size(text)
    collector = _Collector()
    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler = collector.start
    parser.EndElementHandler = collector.end
    parser.EntityDeclHandler = _refuse_entity
    body = text.lstrip()  # XML allows nothing before its declaration
    skipped_lines = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {skipped_lines + error.lineno}: malformed XML ({cause})") from None
    except InputError as error:
        raise InputError(f"line {skipped_lines + parser.CurrentLineNumber}: {error}") from None
    return [graph.build for graph in collector.graphs]


def _check_size(text: str) -> None:
    """GraphML states no size, but its tags can be counted far sooner than parsed, if all belong to one graph."""
    if text.count("</graph>") == 1 and text.find("<!", text.find("<node ")) < 0:  # no comment or CDATA hides any
        edges = text.count("<edge ")
        check_stated_size(text.count("<node "), edges if 'edgedefault="undirected"' in text else edges // 2)


def _refuse_entity(*_: object) -> None:
    """Entities that refer to each other can make a small file expand without bound."""
    raise InputError("XML entity definitions are not accepted")
