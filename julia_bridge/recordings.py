"""Answers recorded from the unmodified QuantumHamlets.jl, for machines without Julia."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from hamlets.base.errors import InputError
from hamlets.model.graph import Graph, from_edges


@cache
def _document() -> Any:
    return json.loads(files("julia_bridge").joinpath("recordings.json").read_text("utf-8"))


def recorded_cases() -> list[tuple[str, Graph, int]]:
    return [(case["name"], from_edges(range(case["n"]), case["edges"]), case["k"]) for case in _document()["cases"]]


def recorded_answer(graph: Graph, k: int) -> dict[str, Any]:
    """In the worker's form. The graph must be a recorded one in the same order of vertices, since ties follow it."""
    same = {
        known_k: case
        for (_, known, known_k), case in zip(recorded_cases(), _document()["cases"], strict=True)
        if len(known) == len(graph) and np.array_equal(known.edges, graph.edges)
    }
    if k not in same:
        hint = f"this graph was recorded for k = {', '.join(map(str, same))}" if same else "try grid:6x6 with k = 3"
        raise InputError(f"there is no recording of this graph and k; {hint}")
    keys = {"homes": "{}", "cut_edges": "cut_edges_{}", "vcg": "matching_cost_{}", "seconds": "seconds_{}"}
    methods = {
        method: {ours: same[k][key] for ours, form in keys.items() if (key := form.format(name)) in same[k]}
        for method, name in (("bury", "bury"), ("bury-seeded", "bury_seeded"))
    }
    return {"version": _document()["source"]["julia_version"], "methods": methods}
