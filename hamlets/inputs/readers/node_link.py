"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Hashable
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.decoding import parse_json
from hamlets.inputs.readers.builder import Builder
from hamlets.model.graph import Graph, from_listed_edges
from hamlets.model.labels import label_from_json


def read(text: str) -> list[Builder]:
    return [lambda: _graph(parse_json(text))]


def _graph(document: Any) -> Graph:
    links = document.get("edges", document.get("links")) if isinstance(document, dict) else None
    if not isinstance(links, list) or not isinstance(document.get("nodes"), list):
        raise InputError('node-link JSON is an object with a list "nodes" and a list "edges" or "links"')
    nodes = document["nodes"]
    labels = [_label(node, v) for v, node in enumerate(nodes)]
    numbers: dict[Hashable, int] = {label: v for v, label in enumerate(labels)}
    has_ids = any(isinstance(node, dict) and "id" in node for node in nodes)
    if not has_ids:  # D3 then links nodes by position
        for v in range(len(nodes)):
            numbers.setdefault(v, v)
    ends = []
    for link in links:
        if not isinstance(link, dict) or "source" not in link or "target" not in link:
            raise InputError(f'an edge needs a "source" and a "target": {excerpt(link)}')
        for end in (label_from_json(link["source"]), label_from_json(link["target"])):
            if end not in numbers:
                raise InputError(f'an edge ends at {excerpt(end)}, which is not among the "nodes"')
            ends.append(numbers[end])
    weighted = any(link.get("weight", 1) != 1 for link in links)
    return from_listed_edges(labels, ends, directed=document.get("directed") is True, weighted=weighted)


def _label(node: Any, position: int) -> Hashable:
    """A node is its own label, or an object that goes by its id, or else its name, or else its position."""
    if isinstance(node, dict):
        return label_from_json(node.get("id", node.get("name", position)))
    return label_from_json(node)
