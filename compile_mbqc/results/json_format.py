"""Write layouts and lattices as JSON, in the formats of docs/photonic-files.md."""

from collections.abc import Mapping
from typing import Any

from compile_mbqc.results.records import VERTEX, LatticeRecord, LayoutRecord, Record
from compile_mbqc.results.rules_json import rules_to_json
from hamlets.inputs.network_file import network_to_json
from hamlets.inputs.saved import document_text, graph_to_json
from hamlets.model.labels import labels_to_json
from hamlets.model.verdict import Verdict

LAYOUT = "fusion-layout/1"
LATTICE = "lattice/1"
LATTICE_WITH_MAYORS = "lattice/2"  # its "graph" has more vertices than the user's, which is under "program"
ARRAYS = {  # of each format, with their numbers of columns
    LAYOUT: {"states": 4, "vertices": 2, "fusions": 4, "remote": 5, "held": 2},
    LATTICE: {"cells": 5, "links": 2, "remote": 3},
    LATTICE_WITH_MAYORS: {"cells": 5, "links": 2, "remote": 3, "mayors": 2},
}


def format_of(record: Record) -> str:
    if isinstance(record, LatticeRecord):
        return LATTICE_WITH_MAYORS if len(record.mayors) else LATTICE
    return LAYOUT


def result_text(record: Record, figures: Mapping[str, int], verdict: Verdict | None) -> str:
    format = format_of(record)
    document: dict[str, Any] = {
        "format": format,
        "figures": figures,
        "details": dict(record.details),
        **(verdict.to_json() if verdict else {}),
        "grid": record.grid,
        "k_max": record.k_max,
    }
    if record.max_link:
        document["max_link"] = record.max_link
    if record.network is not None:
        document["network"] = network_to_json(record.network)
    if isinstance(record, LayoutRecord):
        document["resource_state"] = {"photons": record.resource_state.photons, "edges": record.resource_state.edges}
    document |= graph_keys(record)
    document["labels"] = labels_to_json(record.graph.labels)
    for name in ARRAYS[format]:
        document[name] = getattr(record, name).tolist()
    if record.rules is not None:
        document["rules"] = rules_to_json(record.rules)
    return document_text(document)


def graph_keys(record: Record) -> dict[str, dict[str, Any]]:
    """The file's "graph", and its "program" if the two differ."""
    program = graph_to_json(record.graph)
    dependencies = {"dependencies": record.dependencies.tolist()}
    if not isinstance(record, LatticeRecord) or not len(record.mayors):
        return {"graph": program | dependencies}
    ends = record.cells[record.all_links, VERTEX].tolist()
    edges = sorted([min(u, v), max(u, v)] for u, v in ends if u != v)
    return {"graph": {"vertices": record.vertex_count, "edges": edges, **dependencies}, "program": program}
