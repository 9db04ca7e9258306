"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Hashable
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.decoding import parse_json
from hamlets.inputs.tables import Builder
from hamlets.model.graph import Graph, from_listed_edges
from hamlets.model.labels import label_from_json


def read(text: str) -> list[Builder]:
    return [lambda: _graph(parse_json(text))]


def _graph(data: Any) -> Graph:
    links = data.get("edges", data.get("links")) if isinstance(data, dict) else None
    if not isinstance(links, list) or not isinstance(data.get("nodes"), list):
        raise InputError('node-link JSON is an object with a list "nodes" and a list "edges" or "links"')
    nodes = data["nodes"]
    labels = [
        label_from_json(node.get("id", node.get("name", v)) if isinstance(node, dict) else node)
        for v, node in enumerate(nodes)
    ]
    numbers: dict[Hashable, int] = {label: v for v, label in enumerate(labels)}
    if not any(isinstance(node, dict) and "id" in node for node in nodes):  # D3 then links nodes by position
        numbers = {v: v for v in range(len(nodes))} | numbers
    ends = []
    for link in links:
        if not isinstance(link, dict) or not {"source", "target"} <= link.keys():
            raise InputError(f'an edge needs a "source" and a "target": {excerpt(link)}')
        for end in (label_from_json(link["source"]), label_from_json(link["target"])):
            if end not in numbers:
                raise InputError(f'an edge ends at {excerpt(end)}, which is not among the "nodes"')
            ends.append(numbers[end])
    weighted = any(link.get("weight", 1) != 1 for link in links)
    return from_listed_edges(labels, ends, directed=data.get("directed") is True, weighted=weighted)
