"""Read a saved plan, in the format `hamlets-plan/1` of docs/formats.md."""

from dataclasses import replace
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, VerificationError, choose, excerpt, located
from hamlets.base.paths import PathLike, file_name
from hamlets.checks.computation import check_stated_scope
from hamlets.dynamic.timeline import TIMELINES, Timeline, timeline_of
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.network_file import network_from_json
from hamlets.inputs.saved import check_format, document_text, graph_from_json, integers, member
from hamlets.model.graph import Graph
from hamlets.model.labels import label_from_json
from hamlets.partitioning.result import Partition
from protocols.exports.plan_json import COST_NAMES, FORMAT
from protocols.operations import Op, Protocol, measured_vertices, operand_count
from protocols.plan import Plan, plan_summary
from protocols.verification import prove

_RECOUNTED = ("edges", "sizes", "pairs", "peak", "rounds", "links", "link_cost", "run_time", "circuit_qubits")


def load_plan(path: PathLike, *, verify: bool = True) -> Plan:
    """Read a saved plan. Unless `verify` is off, prove its operations and the figures that it states.

    Raises:
        InputError: the file is not a whole plan.
        VerificationError: it is one, but a wrong one.
    """
    with located(file_name(path)):
        document = parse_json(read_text(path, saved=True))
        return verified_plan(document) if verify else plan_from_json(document)


def verified_plan(document: Any) -> Plan:
    plan = plan_from_json(document)
    verdict = prove(plan.protocol, plan.partition)
    check_stated_scope(document.get("scope"), verdict.scope)
    check_stated(document, plan)
    return replace(plan, verified=True, verdict=verdict)


def plan_from_json(document: Any) -> Plan:
    check_format(document, FORMAT)
    if "operations" not in document:
        raise InputError("this is a summary without operations, as --json prints; save a whole plan with -o")
    labels = tuple(map(label_from_json, member(document, "vertices", list)))
    graph = graph_from_json(member(document, "graph", dict), labels)
    network = network_from_json(member(document, "network", dict)).network
    homes = _for_each_vertex(document, "assignment", len(graph), below=len(network))
    hamlets, slots = integers(member(document, "qubits", list), "qubits", 2).T
    rows = np.concatenate([np.zeros((0, 3), int), *map(_rows, member(document, "operations", list))])
    bound = member(document, "vcg_bound", int) if "vcg_bound" in document else None
    timeline = _timeline(document, graph, rows) if "dynamic" in document else None
    return Plan(
        Partition(graph, network, homes, member(document, "method", str), bound, timeline),
        Protocol(member(document, "protocol", str), hamlets, slots, rows),
        seconds=_seconds(document.get("seconds")),
    )


def _timeline(document: dict[str, Any], graph: Graph, rows: Array) -> Timeline:
    choose(TIMELINES, document["dynamic"], "dynamic mode")
    layers = _for_each_vertex(document, "layers", len(graph), below=len(graph) + 1)
    order = measured_vertices(rows)
    return timeline_of(document["dynamic"], graph, layers, order[order < len(graph)])  # the checker rejects any others


def _seconds(stated: Any) -> dict[str, float]:
    if not isinstance(stated, dict):
        return {}
    return {stage: seconds for stage, seconds in stated.items() if isinstance(seconds, int | float)}


def _for_each_vertex(document: dict[str, Any], key: str, n: int, below: int) -> Array:
    values = integers(member(document, key, list), key, below=below)
    if len(values) != n:
        raise InputError(f'"{key}" has {len(values)} entries for {n} vertices')
    return values


def _rows(run: Any) -> Array:
    if not isinstance(run, list) or not run:
        raise InputError(f'an entry of "operations" is a name and its operands, not {excerpt(run)}')
    op = choose(Op.__members__, run[0], "operation")
    width = operand_count(op)
    operands = integers(run[1:], op.name)
    if len(operands) % width:
        raise InputError(f"{op.name} takes its operands in pairs: {excerpt(run)}")
    rows = np.full((len(operands) // width, 3), -1)
    rows[:, 0] = op
    rows[:, 1 : 1 + width] = operands.reshape(-1, width)
    return rows


def check_stated(document: dict[str, Any], plan: Plan) -> None:
    """Every figure that the file states must be the one that its partition and operations give."""
    found = parse_json(document_text(plan_summary(plan)))
    costs = member(document, "costs", dict)
    figures = [(name, member(costs, name, int), found["costs"][name]) for name in COST_NAMES]
    figures += [(name, member(document, name, int), found[name]) for name in ("bell_pairs", "hamlets")]
    figures += [(name, document[name], found.get(name)) for name in _RECOUNTED if name in document]
    if plan.partition.vcg_bound is not None and plan.partition.vcg_bound > found["costs"]["vcg"]:
        raise VerificationError("vcg_bound is above this partition's own cost")
    for name, stated, true in figures:
        if stated != true:
            raise VerificationError(f"{name} is {excerpt(true)}, not {excerpt(stated)}")
