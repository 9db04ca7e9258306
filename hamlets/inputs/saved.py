"""Reading and writing the toolkit's own JSON files, which people may have edited or cut short."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_graph_size
from hamlets.inputs.saved_program import program_from_json, program_to_json
from hamlets.model.graph import Graph, from_edges
from hamlets.model.program import Program

T = TypeVar("T")
_KINDS = {int: "a whole number", str: "text", list: "a list", dict: "an object", bool: "true or false"}


def document_text(document: Mapping[str, Any]) -> str:
    """JSON with one key to a line: small, and still easy to look into."""
    lines = [f' "{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in document.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def check_format(document: Any, *known: str) -> str:
    """Return the document's format, which must be one of the known."""
    found = document.get("format") if isinstance(document, dict) else None
    if found in known:
        return str(found)
    if isinstance(found, str) and _without_version(found) in map(_without_version, known):
        raise InputError(f"the format {excerpt(found)} is not one that this release reads; upgrade hamlets")
    raise InputError(f'expected "format" to be {" or ".join(known)}, found {excerpt(found)}')


def _without_version(format: str) -> str:
    name, _, _ = format.partition("/")
    return name


def member(document: Mapping[str, Any], key: str, kind: type[T]) -> T:
    """The value of a key that must be there, and of exactly this type: `true` is no whole number."""
    if key not in document:
        raise InputError(f'"{key}" is missing')
    value = document[key]
    if type(value) is not kind:
        raise InputError(f'"{key}" must be {_KINDS[kind]}, not {excerpt(value)}')
    return value


def integers(values: Any, what: str, columns: int | None = None, below: int = 2**31) -> Array:
    """A list of whole numbers from 0, or with `columns` a list of such rows. By default they fit in 32 bits."""
    row_shape = () if columns is None else (columns,)
    if values == []:  # NumPy would make it an array of floats, with no columns
        return np.zeros((0, *row_shape), np.int64)
    items = "whole numbers" if columns is None else f"rows of {columns} whole numbers"
    malformed = InputError(f'"{what}" must be a list of {items}')
    try:
        array = np.array(values)
    except ValueError:  # rows of different lengths
        raise malformed from None
    if array.dtype.kind != "i" or array.ndim == 0 or array.shape[1:] != row_shape:
        raise malformed
    outside = array[(array < 0) | (array >= below)]
    if len(outside):
        raise InputError(f'"{what}" holds {outside[0]}, outside 0 to {below - 1}')
    return array


def graph_to_json(graph: Graph) -> dict[str, Any]:
    """A graph or a program, by vertex number. Its labels are saved apart, if at all."""
    program = program_to_json(graph) if isinstance(graph, Program) else {}
    return {"vertices": len(graph), "edges": graph.edges.tolist(), **program}


def graph_from_json(document: Mapping[str, Any], labels: Any = None) -> Graph:
    """The graph or program that `graph_to_json` saved, with these labels or else with 0..n-1."""
    n = member(document, "vertices", int)
    check_graph_size(n)
    if n < 1 or (labels is not None and (len(labels) != n or len(set(labels)) != n)):
        raise InputError(f"the graph has {n} vertices; it needs at least one, and a different label for each")
    edges = integers(member(document, "edges", list), "edges", columns=2, below=n)
    graph = from_edges(range(n) if labels is None else labels, edges)
    if len(graph.edges) != len(edges):
        raise InputError('"edges" holds a self-loop or a repeated edge')
    return program_from_json(graph, document) if "measurements" in document or "stabilizers" in document else graph


def keys_beyond(stated: Mapping[str, Any], known: Mapping[str, Any]) -> list[str]:
    """The keys of a file that are not among the known. A key inside another is written after it and a dot."""
    keys = []
    for key, value in stated.items():
        if key not in known:
            keys.append(key)
        elif isinstance(known[key], dict):
            keys += [f"{key}.{inner}" for inner in keys_beyond(value, known[key])]
    return keys
