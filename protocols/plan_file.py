"""Read a saved plan, in the format `hamlets-plan` of docs/formats.md."""

from dataclasses import replace
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, excerpt, located
from hamlets.base.paths import PathLike, file_name
from hamlets.dynamic.timeline import TIMELINES, Timeline, timeline_of, with_resident_inputs
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.network_file import network_from_json
from hamlets.inputs.saved import check_format, graph_from_json, integers, member
from hamlets.model.graph import Graph
from hamlets.model.labels import label_from_json
from hamlets.model.program import Program
from hamlets.partitioning.result import Partition
from protocols.exports.plan_json import FORMAT, IN_PLACE_FORMAT
from protocols.operations import TWO_OPERANDS, Op, Protocol, measured_vertices
from protocols.plan import Plan
from protocols.stated import check_stated
from protocols.verification import prove

_OPS = dict(Op.__members__)
_LONGEST_STAGE = 1e9  # seconds, which is over thirty years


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
    verdict = check_stated(document, plan, prove(plan.protocol, plan.partition))
    return replace(plan, verified=True, verdict=verdict)


def plan_from_json(document: Any) -> Plan:
    check_format(document, FORMAT, IN_PLACE_FORMAT)
    if "operations" not in document:
        raise InputError("this is a summary without operations, as --json prints; save a whole plan with -o")
    labels = tuple(map(label_from_json, member(document, "vertices", list)))
    graph = graph_from_json(member(document, "graph", dict), labels)
    network = network_from_json(member(document, "network", dict)).network
    homes = _for_each_vertex(document, "assignment", len(graph), below=len(network))
    hamlets, slots = integers(member(document, "qubits", list), "qubits", 2).T
    rows = _rows(member(document, "operations", list))
    bound = member(document, "vcg_bound", int) if "vcg_bound" in document else None
    resident = choose({"resident": True}, document["inputs"], '"inputs"') if "inputs" in document else False
    timeline = _timeline(document, graph, rows) if "dynamic" in document else None
    if timeline and resident and isinstance(graph, Program):
        timeline = with_resident_inputs(timeline, graph)
    return Plan(
        Partition(graph, network, homes, member(document, "method", str), bound, timeline, resident=resident),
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
    return {stage: time for stage, time in stated.items() if type(time) in (int, float) and 0 <= time < _LONGEST_STAGE}


def _for_each_vertex(document: dict[str, Any], key: str, n: int, below: int) -> Array:
    values = integers(member(document, key, list), key, below=below)
    if len(values) != n:
        raise InputError(f'"{key}" has {len(values)} entries for {n} vertices')
    return values


def _rows(runs: list[Any]) -> Array:
    """A protocol's rows. The operands of all runs are read at once, since most runs are very short."""
    ops = np.array([_op_of(run) for run in runs], int)
    operands = integers([operand for run in runs for operand in run[1:]], "operations")
    widths = np.where(np.isin(ops, TWO_OPERANDS), 2, 1)
    counts, left_over = np.divmod(np.array([len(run) - 1 for run in runs], int), widths)
    if left_over.any():
        run = runs[left_over.argmax()]
        raise InputError(f"{run[0]} takes its operands in pairs: {excerpt(run)}")
    width = np.repeat(widths, counts)
    first = width.cumsum() - width
    second = np.where(width == 2, operands[first + width - 1], -1)
    return np.column_stack((np.repeat(ops, counts), operands[first], second))


def _op_of(run: Any) -> Op:
    if not isinstance(run, list) or not run:
        raise InputError(f'an entry of "operations" is a name and its operands, not {excerpt(run)}')
    return choose(_OPS, run[0], "operation")
