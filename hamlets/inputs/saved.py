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
    return (
        "{\n"
        + ",\n".join(f' "{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in document.items())
        + "\n}\n"
    )


def check_format(document: Any, *known: str) -> str:
    """Return the document's format, which must be one of the known."""
    found = document.get("format") if isinstance(document, dict) else None
    if found in known:
        return str(found)
    if isinstance(found, str) and any(found.partition("/")[0] == name.partition("/")[0] for name in known):
        raise InputError(f"the format {excerpt(found)} is not one that this release reads; upgrade hamlets")
    raise InputError(f'expected "format" to be {" or ".join(known)}, found {excerpt(found)}')


def member(document: Mapping[str, Any], key: str, kind: type[T]) -> T:
    if key not in document:
        raise InputError(f'"{key}" is missing')
    value = document[key]
    if type(value) is not kind:
        raise InputError(f'"{key}" must be {_KINDS[kind]}, not {excerpt(value)}')
    return value


def integers(values: Any, what: str, columns: int | None = None, below: int = 2**31) -> Array:
    """A list of whole numbers from 0, or with `columns` a list of such rows."""
    shape = (-1,) if columns is None else (-1, columns)
    try:
        array = np.array(values) if values != [] else np.zeros(0, np.int64).reshape(0, *shape[1:])
    except ValueError:
        array = np.zeros(())
    if array.dtype.kind != "i" or array.ndim != len(shape) or array.shape[1:] != shape[1:]:
        raise InputError(f'"{what}" must be a list of {f"rows of {columns} " if columns else ""}whole numbers')
    if (outside := (array < 0) | (array >= below)).any():
        raise InputError(f'"{what}" holds {array[outside][0]}, outside 0 to {below - 1}')
    return array


def graph_to_json(graph: Graph) -> dict[str, Any]:
    program = program_to_json(graph) if isinstance(graph, Program) else {}
    return {"vertices": len(graph), "edges": graph.edges.tolist(), **program}


def graph_from_json(document: Mapping[str, Any], labels: Any = None) -> Graph:
    n = member(document, "vertices", int)
    check_graph_size(n)
    if n < 1 or (labels is not None and not n == len(labels) == len(set(labels))):
        raise InputError(f"the graph has {n} vertices; it needs at least one, and a different label for each")
    edges = integers(member(document, "edges", list), "edges", 2, n)
    graph = from_edges(range(n) if labels is None else labels, edges)
    if len(graph.edges) != len(edges):
        raise InputError('"edges" holds a self-loop or a repeated edge')
    return program_from_json(graph, document) if "measurements" in document else graph
