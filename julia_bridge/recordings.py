"""Answers recorded from the unmodified QuantumHamlets.jl, for machines without Julia."""

import json
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from hamlets.base.errors import InputError
from hamlets.model.graph import Graph, from_edges

# The keys of a recording for each method, by the keys of a worker's answer.
_RECORDED_KEYS = {
    "bury": {
        "homes": "bury",
        "cut_edges": "cut_edges_bury",
        "vcg": "matching_cost_bury",
        "seconds": "seconds_bury",
    },
    "bury-seeded": {
        "homes": "bury_seeded",
        "cut_edges": "cut_edges_bury_seeded",
        "vcg": "matching_cost_bury_seeded",
        "seconds": "seconds_bury_seeded",
    },
}


class Case(NamedTuple):
    """A graph to split over k hamlets on both sides."""

    name: str
    graph: Graph
    k: int


@cache
def read_recordings() -> Any:
    """recordings.json, parsed."""
    return json.loads(files("julia_bridge").joinpath("recordings.json").read_text("utf-8"))


def recorded_cases() -> list[Case]:
    return [Case(recording["name"], _graph(recording), recording["k"]) for recording in read_recordings()["cases"]]


def recorded_answer(graph: Graph, k: int) -> dict[str, Any]:
    """In the worker's form. The graph must be a recorded one in the same order of vertices, since ties follow it."""
    document = read_recordings()
    by_k = {}
    for recording in document["cases"]:
        if recording["n"] == len(graph) and np.array_equal(_graph(recording).edges, graph.edges):
            by_k[recording["k"]] = recording
    if k not in by_k:
        hint = f"this graph was recorded for k = {', '.join(map(str, by_k))}" if by_k else "try grid:6x6 with k = 3"
        raise InputError(f"there is no recording of this graph and k; {hint}")
    recording = by_k[k]
    methods = {}
    for method, keys in _RECORDED_KEYS.items():
        methods[method] = {key: recording[recorded] for key, recorded in keys.items() if recorded in recording}
    return {"version": document["source"]["julia_version"], "methods": methods}


def _graph(recording: dict[str, Any]) -> Graph:
    return from_edges(range(recording["n"]), recording["edges"])
