"""Layouts and lattices as JSON, in the formats `fusion-layout/1` and `lattice/1` of docs/formats.md."""

from dataclasses import replace
from typing import Any

import numpy as np

from compile_mbqc.checks.common import need
from compile_mbqc.checks.lattice import check_lattice
from compile_mbqc.checks.layout import check_layout
from compile_mbqc.hardware.machine import ResourceState
from compile_mbqc.results.compiled import Compiled, Lattice, Layout
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, located
from hamlets.base.limits import MAX_PHOTONS, check_limit
from hamlets.base.paths import PathLike, file_name
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.saved import check_format, document_text, graph_from_json, graph_to_json, integers, member
from hamlets.model.labels import label_from_json, labels_to_json
from hamlets.model.program import Program

LAYOUT, LATTICE = "fusion-layout/1", "lattice/1"
_COLUMNS = {
    LAYOUT: {"states": 4, "vertices": 2, "fusions": 4, "remote": 5, "held": 2},
    LATTICE: {"cells": 5, "links": 2, "remote": 3},
}


def format_of(result: Compiled) -> str:
    return LAYOUT if isinstance(result, Layout) else LATTICE


def verify(result: Compiled) -> None:
    """Check that the hardware can make a layout or a lattice, and that what is left is the program's graph.

    Raises:
        VerificationError: with the first fault found.
    """
    (check_layout if isinstance(result, Layout) else check_lattice)(result)


def result_text(result: Compiled) -> str:
    document: dict[str, Any] = {"format": format_of(result), "figures": result.figures, "details": dict(result.details)}
    document |= {"grid": result.grid, "k_max": result.k_max} | (
        {"max_link": result.max_link} if result.max_link else {}
    )
    if isinstance(result, Layout):
        document["resource_state"] = {"photons": result.resource_state.photons, "edges": result.resource_state.edges}
    document["graph"] = graph_to_json(result.graph) | {"dependencies": result.dependencies.tolist()}
    document["labels"] = labels_to_json(result.graph.labels)
    return document_text(document | {key: getattr(result, key).tolist() for key in _COLUMNS[format_of(result)]})


def load(path: PathLike) -> Compiled:
    """Read a saved layout or lattice, and check it and the figures that it states.

    Raises:
        InputError: the file is not a whole layout or lattice.
        VerificationError: it is one, but a wrong one.
    """
    with located(file_name(path)):
        return result_from_json(parse_json(read_text(path, saved=True)))


def result_from_json(document: Any) -> Compiled:
    format = check_format(document, LAYOUT, LATTICE)
    document = {"remote": [], "held": [], "k_max": 0, "details": {}, "figures": {}} | document
    labels = tuple(map(label_from_json, member(document, "labels", list))) if "labels" in document else None
    graph = graph_from_json(program := member(document, "graph", dict), labels)
    grid = integers(member(document, "grid", list), "grid").tolist()
    if len(grid) != 2:
        raise InputError('"grid" must be a width and a height')
    fields: dict[str, Any] = {
        "graph": graph,
        "dependencies": _in_order(integers(member(program, "dependencies", list), "dependencies", 2, len(graph))),
        "grid": tuple(grid),
        "k_max": member(document, "k_max", int),
        "max_link": member(document, "max_link", int) if "max_link" in document else None,
        "details": member(document, "details", dict),
        **{key: integers(member(document, key, list), key, columns) for key, columns in _COLUMNS[format].items()},
    }
    result = (
        Layout(resource_state=_state(member(document, "resource_state", dict)), **fields)
        if format == LAYOUT
        else Lattice(**fields)
    )
    verify(result)
    if isinstance(graph, Program):
        stated = set(map(tuple, result.dependencies.tolist()))
        need(
            stated >= set(map(tuple, graph.dependencies.tolist())),
            "a dependency that the measurements have is not listed",
        )
    for name, value in member(document, "figures", dict).items():
        need(result.figures.get(name) == value, "{} is {}, not {}", name, result.figures.get(name), value)
    return replace(result, verified=True)


def _state(document: dict[str, Any]) -> ResourceState:
    check_limit(photons := member(document, "photons", int), MAX_PHOTONS, "photons in a resource state")
    graph = graph_from_json({"vertices": photons, "edges": member(document, "edges", list)})
    return ResourceState(photons, tuple((p, q) for p, q in graph.edges.tolist()))


def _in_order(dependencies: Array) -> Array:
    """Sorted so that all rows into a vertex come before any out of it, as our own files already are."""
    import networkx as nx

    last_in, row = np.full(dependencies.max(initial=0) + 1, -1), np.arange(len(dependencies))
    np.maximum.at(last_in, dependencies[:, 1], row)
    if (last_in[dependencies[:, 0]] < row).all():
        return dependencies
    order = nx.DiGraph(dependencies.tolist())
    need(nx.is_directed_acyclic_graph(order), "the dependencies have a cycle")
    return np.array([(u, v) for v in nx.topological_sort(order) for u in order.predecessors(v)])
