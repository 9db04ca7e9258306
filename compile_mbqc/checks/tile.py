"""Check what STMC states of a tile: the means of running its copies, the cost of rerunning it, and the ILP's totals."""

import math
from collections.abc import Mapping
from typing import Any

from compile_mbqc.checks.common import Findings, is_count, is_number, need, need_close, need_count
from compile_mbqc.checks.copies import Run, log10_attempts, means_of
from compile_mbqc.checks.first_copy import Means
from compile_mbqc.results.records import LAYER, LayoutRecord
from hamlets.base.errors import excerpt
from hamlets.base.limits import MAX_GRID_SIDE
from hamlets.model.verdict import NOT_CHECKED

RUN_KEYS = ("copies", "fusion_success", "photon_loss", "failure")
_MEANS = "means of the copies"
_NULL_FROM = 1e250  # null stands for a mean that floats cannot hold, and in some saved files for any above this


def check_tile(tile: LayoutRecord, depth: int) -> Findings:
    run = _stated_run(tile.details)
    findings = _check_means(tile, depth, run)
    return Findings(findings.scope, findings.checked | _check_reruns(tile, depth, run) | _check_ilp(tile, depth))


def _stated_run(details: Mapping[str, Any]) -> Run:
    for key in RUN_KEYS:
        need(key in details, 'a tile\'s details lack "{}"', key)
    copies, success, loss, failure = (details[key] for key in RUN_KEYS)
    most = MAX_GRID_SIDE**2
    need(is_count(copies) and 1 <= copies <= most, "a layer holds 1 to {:,} copies, not {}", most, excerpt(copies))
    need(is_number(success) and 0 < success <= 1, "fusion_success cannot be {}", excerpt(success))
    need(is_number(loss) and 0 < 1 - loss <= 1, "photon_loss cannot be {}", excerpt(loss))
    need(failure in ("paper", "strict"), "failure is paper or strict, not {}", excerpt(failure))
    return Run(int(copies), float(success), float(1 - loss), is_strict=failure == "strict")


def _check_means(tile: LayoutRecord, depth: int, run: Run) -> Findings:
    stated = {name: tile.details[name] for name in Means._fields if name in tile.details}
    if not stated:
        return Findings({}, set())
    means = means_of(tile, depth, run)
    if means is None:
        _check_at_least(stated, Means(depth, len(tile.states)))
        return Findings({_MEANS: f"{NOT_CHECKED}, a run takes too long to follow"}, set())
    checked: set[tuple[str, ...]] = set()
    for name, value in stated.items():
        mean = getattr(means, name)
        if value is not None or mean < _NULL_FROM:
            need_close(f"the mean of {name} for {run.copies:,} copies", value, mean)
        if value is not None or math.isinf(mean):
            checked.add((name,))
    if len(checked) < len(stated):
        return Findings({_MEANS: f"over {_NULL_FROM:g}, where the file gives null"}, checked)
    return Findings({_MEANS: "recomputed, for the stated copies and chances"}, checked)


def _check_at_least(stated: Mapping[str, Any], least: Means) -> None:
    """Null stands for a mean that floats cannot hold."""
    for name, value in stated.items():
        bound = getattr(least, name)
        is_possible = value is None or (is_number(value) and (value >= bound or math.isclose(value, bound)))
        need(is_possible, "the mean of {} is at least {:g}, not {}", name, bound, excerpt(value))


def _check_reruns(tile: LayoutRecord, depth: int, run: Run) -> set[tuple[str, ...]]:
    stated = _group(tile, "rerun_log10")
    attempts = log10_attempts(tile, run)
    for_each_attempt = {"layers": depth, "resource_states": len(tile.states)}
    for name, count in for_each_attempt.items():
        if name in stated:
            need_close(f"rerun_log10.{name}", stated[name], attempts + math.log10(count))
    return {("rerun_log10", name) for name in for_each_attempt}


def _check_ilp(tile: LayoutRecord, depth: int) -> set[tuple[str, ...]]:
    """The solver's bound has no certificate, so it and its gap are only held to agree with the cost."""
    stated = _group(tile, "ilp")
    layers_held = sum(last - int(tile.states[state, LAYER]) for state, last in tile.held.tolist())
    cost = len(tile.states) + layers_held + len(tile.fusions)
    counted = {"subgraphs": depth, "cost": cost}
    for name, count in counted.items():
        if name in stated:
            need_count(f"ilp.{name}", stated[name], count)
    for name, most in {"optimal": depth, "repeated": depth, "bound": cost}.items():
        value = stated.get(name, 0)
        need(is_count(value) and value <= most, "ilp.{} is from 0 to {}, not {}", name, most, excerpt(value))
    if "gap" in stated and "bound" in stated:
        need_close("ilp.gap", stated["gap"], 1 - stated["bound"] / cost)
    return {("ilp", name) for name in counted}


def _group(tile: LayoutRecord, key: str) -> Mapping[str, Any]:
    group: Mapping[str, Any] = tile.details.get(key, {})
    need(isinstance(group, Mapping), "{} must be an object, not {}", key, excerpt(group))
    return group
