"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Hashable
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_stated_size
from hamlets.inputs.decoding import parse_json
from hamlets.inputs.readers.builder import Builder
from hamlets.model.graph import Graph, from_listed_edges
from hamlets.model.labels import label_from_json


def read(text: str) -> list[Builder]:
    _check_size(text)
    return [lambda: _graph(parse_json(text))]


def _check_size(text: str) -> None:
    """The keys of nodes and edges can be counted far sooner than parsed. An edge may have an id too."""
    edges = min(text.count('"source":'), text.count('"target":'))
    vertices = max(0, text.count('"id":') - edges)
    check_stated_size(vertices, edges if '"directed": false' in text else edges // 2)


def _graph(document: Any) -> Graph:
    if isinstance(document, dict) and str(document.get("format")).startswith("hamlets-plan/"):
        raise InputError("this is a saved plan, not a graph; give it to verify, or as --plan or --assignment")
    links = document.get("edges", document.get("links")) if isinstance(document, dict) else None
    if not isinstance(links, list) or not isinstance(document.get("nodes"), list):
        raise InputError('node-link JSON is an object with a list "nodes" and a list "edges" or "links"')
    if isinstance(document.get("links"), list) and document["links"] not in ([], links):
        raise InputError('there are different lists "edges" and "links"; keep one')
    nodes = document["nodes"]
    check_stated_size(len(nodes))
    labels = [_label(node, v) for v, node in enumerate(nodes)]
    ends = []
    for link in links:
        if not isinstance(link, dict) or "source" not in link or "target" not in link:
            raise InputError(f'an edge needs a "source" and a "target": {excerpt(link)}')
        ends += [label_from_json(link["source"]), label_from_json(link["target"])]
    weighted = any(link.get("weight", 1) != 1 for link in links)
    directed = document.get("directed") is True
    return from_listed_edges(labels, _vertices(ends, nodes, labels), directed=directed, weighted=weighted)


def _vertices(ends: list[Any], nodes: list[Any], labels: list[Hashable]) -> list[int]:
    """The vertex at each end. All ends are labels, or else, as D3 has it for nodes without ids, all are positions."""
    numbers = {label: v for v, label in enumerate(labels)}
    objects = [node for node in nodes if isinstance(node, dict)]
    has_ids = any("id" in node for node in objects)
    are_positions = not has_ids and all(isinstance(end, int) and 0 <= end < len(nodes) for end in ends)
    unknown = [end for end in ends if end not in numbers]
    if unknown and are_positions:
        return ends
    if unknown:
        raise InputError(f'an edge ends at {excerpt(unknown[0])}, which is not among the "nodes"')
    by_label = [numbers[end] for end in ends]
    if objects and are_positions and by_label != ends:
        raise InputError('the edges may give the nodes\' names or their positions; give each node an "id"')
    return by_label


def _label(node: Any, position: int) -> Hashable:
    """A node is its own label, or an object that goes by its id, or else its name, or else its position."""
    if isinstance(node, dict):
        return label_from_json(node.get("id", node.get("name", position)))
    return label_from_json(node)
