"""`compile_mbqc.load`: read a saved layout or lattice, and check it before anyone sees it."""

from dataclasses import replace
from typing import Any

import numpy as np

from compile_mbqc.checks.common import need
from compile_mbqc.checks.recount import check_figures
from compile_mbqc.hardware.machine import ResourceState
from compile_mbqc.results.compiled import Compiled, Lattice, Layout
from compile_mbqc.results.json_format import ARRAYS, LATTICE_WITH_MAYORS, LAYOUT, graph_keys
from compile_mbqc.results.rules_json import rules_from_json, rules_to_json
from compile_mbqc.verifying import NETWORK_LINKS, RULES, verify
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, located, whole_number
from hamlets.base.limits import MAX_PHOTONS, check_limit
from hamlets.base.paths import PathLike, file_name
from hamlets.checks.computation import check_stated_scope
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.network_file import network_from_json
from hamlets.inputs.saved import check_format, graph_from_json, integers, keys_beyond, member
from hamlets.model.labels import label_from_json

_SHARED_KEYS = ("format", "figures", "details", "scope", "unchecked", "grid", "k_max", "max_link", "network", "labels")


def load(path: PathLike) -> Compiled:
    """Read a saved layout or lattice, and check it and the figures that it states.

    Raises:
        InputError: the file is not a whole layout or lattice.
        VerificationError: it is one, but a wrong one.
    """
    with located(file_name(path)):
        return result_from_json(parse_json(read_text(path, saved=True)))


def result_from_json(document: Any) -> Compiled:
    """As `load`, from JSON that is already parsed."""
    format = check_format(document, *ARRAYS)
    defaults = {"remote": [], "held": [], "k_max": 0, "details": {}, "figures": {}}
    whole = defaults | document
    result = _unchecked_result(whole, format)
    verdict = verify(result)
    if format == LATTICE_WITH_MAYORS:
        _check_graph_with_mayors(document["graph"], result)
    check_figures(member(whole, "figures", dict), result.figures)
    check_stated_scope(document.get("scope"), verdict.scope, {RULES, NETWORK_LINKS} & set(verdict.scope))
    # The file's own verdict is never believed. Where it is not the one that is found, it is named like an unknown key.
    differing = [key for key, found in verdict.to_json().items() if document.get(key, found) != found]
    unchecked = (*verdict.unchecked, *differing, *_unknown_keys(document, result, format))
    verdict = replace(verdict, unchecked=unchecked)
    return replace(result, verified=True, verdict=verdict, _saves_verdict="scope" in document)


def _check_graph_with_mayors(stated: dict[str, Any], result: Compiled) -> None:
    """The checker works from the links and the program, so the graph between the two is held to the links here."""
    made = graph_keys(result)
    need("program" in made, "a {} file has mayors", LATTICE_WITH_MAYORS)
    graph = graph_from_json(stated)
    is_made = len(graph) == made["graph"]["vertices"] and graph.edges.tolist() == made["graph"]["edges"]
    need(is_made, '"graph" is not the graph that the links make')


def _unknown_keys(document: dict[str, Any], result: Compiled, format: str) -> list[str]:
    """The keys that nothing reads."""
    known: dict[str, Any] = dict.fromkeys((*_SHARED_KEYS, *ARRAYS[format]))
    known |= graph_keys(result)
    if result.rules is not None:
        known["rules"] = dict.fromkeys(rules_to_json(result.rules))
    if format == LAYOUT:
        known["resource_state"] = dict.fromkeys(("photons", "edges"))
    return keys_beyond(document, known)


def _unchecked_result(document: dict[str, Any], format: str) -> Compiled:
    labels = None
    if "labels" in document:
        labels = tuple(map(label_from_json, member(document, "labels", list)))
    made = member(document, "graph", dict)
    graph = graph_from_json(member(document, "program", dict) if format == LATTICE_WITH_MAYORS else made, labels)
    grid = integers(member(document, "grid", list), "grid").tolist()
    if len(grid) != 2:
        raise InputError('"grid" must be a width and a height')
    dependencies = integers(member(made, "dependencies", list), "dependencies", 2, len(graph))
    fields: dict[str, Any] = {
        "graph": graph,
        "dependencies": _in_topological_order(dependencies),
        "grid": tuple(grid),
        "k_max": whole_number(member(document, "k_max", int), '"k_max"'),
        "max_link": _max_link(document),
        "network": network_from_json(member(document, "network", dict)).network if "network" in document else None,
        "rules": rules_from_json(member(document, "rules", dict)) if "rules" in document else None,
        "details": member(document, "details", dict),
    }
    for name, columns in ARRAYS[format].items():
        fields[name] = integers(member(document, name, list), name, columns)
    if format != LAYOUT:
        return Lattice(**fields)
    return Layout(resource_state=_resource_state(member(document, "resource_state", dict)), **fields)


def _max_link(document: dict[str, Any]) -> int | None:
    return whole_number(member(document, "max_link", int), '"max_link"') if "max_link" in document else None


def _resource_state(document: dict[str, Any]) -> ResourceState:
    photons = member(document, "photons", int)
    check_limit(photons, MAX_PHOTONS, "photons in a resource state")
    graph = graph_from_json({"vertices": photons, "edges": member(document, "edges", list)})
    return ResourceState(photons, tuple((p, q) for p, q in graph.edges.tolist()))


def _in_topological_order(dependencies: Array) -> Array:
    """Sorted so that all rows into a vertex come before any out of it, as our own files already are."""
    import networkx as nx

    tails, heads = dependencies.T
    row = np.arange(len(dependencies))
    last_row_into = np.full(dependencies.max(initial=0) + 1, -1)
    np.maximum.at(last_row_into, heads, row)
    if (last_row_into[tails] < row).all():
        return dependencies
    order = nx.DiGraph(dependencies.tolist())
    need(nx.is_directed_acyclic_graph(order), "the dependencies have a cycle")
    return np.array([(u, v) for v in nx.topological_sort(order) for u in order.predecessors(v)])
