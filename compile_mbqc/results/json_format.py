"""Write layouts and lattices as JSON, in the formats `fusion-layout/1` and `lattice/1` of docs/formats.md."""

from collections.abc import Mapping
from typing import Any

from compile_mbqc.results.records import LayoutRecord, Record
from hamlets.inputs.saved import document_text, graph_to_json
from hamlets.model.labels import labels_to_json
from hamlets.model.verdict import Verdict

LAYOUT = "fusion-layout/1"
LATTICE = "lattice/1"
ARRAYS = {  # of each format, with their numbers of columns
    LAYOUT: {"states": 4, "vertices": 2, "fusions": 4, "remote": 5, "held": 2},
    LATTICE: {"cells": 5, "links": 2, "remote": 3},
}


def format_of(record: Record) -> str:
    return LAYOUT if isinstance(record, LayoutRecord) else LATTICE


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
    if isinstance(record, LayoutRecord):
        document["resource_state"] = {"photons": record.resource_state.photons, "edges": record.resource_state.edges}
    document["graph"] = graph_to_json(record.graph) | {"dependencies": record.dependencies.tolist()}
    document["labels"] = labels_to_json(record.graph.labels)
    for name in ARRAYS[format]:
        document[name] = getattr(record, name).tolist()
    return document_text(document)
