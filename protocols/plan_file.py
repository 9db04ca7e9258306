"""Plans as JSON, in the format `hamlets-plan/1` of docs/formats.md."""

from dataclasses import replace
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, VerificationError, choose, excerpt, located
from hamlets.base.paths import PathLike, file_name
from hamlets.dynamic.timeline import TIMELINES, timeline_of
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.network_file import network_from_json, network_to_json
from hamlets.inputs.saved import check_format, document_text, graph_from_json, graph_to_json, integers, member
from hamlets.model.labels import label_from_json, labels_to_json
from hamlets.partitioning.result import Partition
from protocols.exports.fidelity import Fidelity
from protocols.operations import TWO_OPERANDS, Op, Protocol, runs
from protocols.plan import Plan
from protocols.verification import COST_NAMES, check_plan, costs_by_name

FORMAT = "hamlets-plan/1"
_RECOUNTED = ("edges", "sizes", "pairs", "peak", "rounds", "links", "link_cost", "run_time")
_STAGES = ("read", "partition", "protocol", "verify")


def plan_summary(plan: Plan, fidelity: Fidelity | None = None) -> dict[str, Any]:
    """What `--json` prints, and what a saved plan starts with."""
    split = plan.partition
    return {
        "format": FORMAT,
        "hamlets": len(split.network),
        "method": split.method,
        "protocol": plan.protocol.name,
        "bell_pairs": plan.bell_pairs,
        "verified": plan.verified,
        "costs": costs_by_name(split),
        "seconds": {stage: round(plan.seconds.get(stage, 0.0), 4) for stage in _STAGES},
        **(
            {}
            if split.vcg_bound is None
            else {"vcg_bound": split.vcg_bound, "optimal": split.vcg_bound == split.costs.vcg}
        ),
        **({"dynamic": split.dynamic, "peak": plan.peak} if split.dynamic else {}),
        "edges": len(split.graph.edges),
        "sizes": split.sizes,
        "pairs": [{"hamlets": pair, **costs._asdict()} for pair, costs in split.costs.pairs.items()],
        "network": network_to_json(split.network),
        "rounds": len(plan.rounds),
        "links": {f"{a}-{b}": load for (a, b), load in plan.link_loads.items()},
        "link_cost": plan.link_cost,
        **({} if plan.run_time is None else {"run_time": plan.run_time}),
        **({} if fidelity is None else {"fidelity": fidelity._asdict()}),
        "vertices": labels_to_json(split.graph.labels),
        "assignment": split.homes.tolist(),
    }


def plan_text(plan: Plan, fidelity: Fidelity | None = None) -> str:
    protocol = plan.protocol
    body = {
        "graph": graph_to_json(plan.partition.graph),
        "qubits": np.column_stack((protocol.hamlets, protocol.slots)).tolist(),
        "operations": [[op.name, *operands.ravel().tolist()] for op, operands in runs(protocol)],
    }
    if timeline := plan.partition.timeline:
        body["layers"] = timeline.layers.tolist()
    return document_text(plan_summary(plan, fidelity) | body)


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
    check_plan(plan)
    check_stated(document, plan)
    return replace(plan, verified=True)


def plan_from_json(document: Any) -> Plan:
    check_format(document, FORMAT)
    if "operations" not in document:
        raise InputError("this is a summary without operations, as --json prints; save a whole plan with -o")
    labels = tuple(map(label_from_json, member(document, "vertices", list)))
    graph = graph_from_json(member(document, "graph", dict), labels)
    network = network_from_json(member(document, "network", dict))[0]
    homes = _for_each_vertex(document, "assignment", len(graph), below=len(network))
    hamlets, slots = integers(member(document, "qubits", list), "qubits", 2).T
    rows = np.concatenate([np.zeros((0, 3), int), *map(_rows, member(document, "operations", list))])
    bound = member(document, "vcg_bound", int) if "vcg_bound" in document else None
    timeline = None
    if "dynamic" in document:
        choose(TIMELINES, document["dynamic"], "dynamic mode")
        layers, order = (
            _for_each_vertex(document, "layers", len(graph), below=len(graph) + 1),
            rows[rows[:, 0] == Op.MEASURE, 1],
        )
        timeline = timeline_of(document["dynamic"], graph, layers, order[order < len(graph)])
    seconds = document.get("seconds")
    return Plan(
        Partition(graph, network, homes, member(document, "method", str), bound, timeline),
        Protocol(member(document, "protocol", str), hamlets, slots, rows),
        seconds={s: t for s, t in seconds.items() if isinstance(t, int | float)} if isinstance(seconds, dict) else {},
    )


def _for_each_vertex(document: dict[str, Any], key: str, n: int, below: int) -> Array:
    values = integers(member(document, key, list), key, below=below)
    if len(values) != n:
        raise InputError(f'"{key}" has {len(values)} entries for {n} vertices')
    return values


def _rows(run: Any) -> Array:
    if not isinstance(run, list) or not run:
        raise InputError(f'an entry of "operations" is a name and its operands, not {excerpt(run)}')
    op = choose(Op.__members__, run[0], "operation")
    width, operands = 2 if op in TWO_OPERANDS else 1, integers(run[1:], op.name)
    if len(operands) % width:
        raise InputError(f"{op.name} takes its operands in pairs: {excerpt(run)}")
    rows = np.full((len(operands) // width, 3), -1)
    rows[:, 0], rows[:, 1 : 1 + width] = op, operands.reshape(-1, width)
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
