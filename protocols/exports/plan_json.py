"""Write a plan as JSON, in the format `hamlets-plan` of docs/formats.md."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hamlets.inputs.network_file import network_to_json
from hamlets.inputs.saved import graph_to_json
from hamlets.model.labels import labels_to_json
from hamlets.model.program import Program
from hamlets.partitioning.result import Partition
from protocols.exports.fidelity import Fidelity
from protocols.local_work import local_depth, local_work
from protocols.operations import Protocol, is_in_place, peak_villagers, runs
from protocols.schedule import Schedule

FORMAT = "hamlets-plan/1"
IN_PLACE_FORMAT = "hamlets-plan/2"  # for a plan with operations in place, where a vertex can change its hamlet
COST_NAMES = ("cut_edges", "vcg", "cut_rank", "lower_bound")
_STAGES = ("read", "partition", "protocol", "verify")


def costs_by_name(split: Partition) -> dict[str, int]:
    return {name: getattr(split.costs, name) for name in COST_NAMES}


def summary_keys(
    protocol: Protocol, split: Partition, *, verified: bool, seconds: Mapping[str, float], fidelity: Fidelity | None
) -> dict[str, Any]:
    """What `--json` prints, and what a saved plan starts with."""
    schedule = Schedule(protocol, split.network)
    keys: dict[str, Any] = {
        "format": IN_PLACE_FORMAT if is_in_place(protocol) else FORMAT,
        "hamlets": len(split.network),
        "method": split.method,
        "protocol": protocol.name,
        "bell_pairs": protocol.bell_pairs,
        "verified": verified,
        "costs": costs_by_name(split),
        "seconds": {stage: round(seconds.get(stage, 0.0), 4) for stage in _STAGES},
    }
    if split.vcg_bound is not None:
        keys["vcg_bound"] = split.vcg_bound
        keys["optimal"] = split.vcg_bound == split.costs.vcg
    if split.dynamic:
        keys["dynamic"] = split.dynamic
        keys["peak"] = peak_villagers(protocol, split.network.capacities)
    if split.resident:
        keys["inputs"] = "resident"
    keys["edges"] = len(split.graph.edges)
    keys["sizes"] = split.sizes
    keys["pairs"] = [{"hamlets": pair, **costs._asdict()} for pair, costs in split.costs.pairs.items()]
    keys["network"] = network_to_json(split.network)
    keys["rounds"] = len(schedule.rounds)
    keys["local_gates"] = int(local_work(protocol, len(split.network)).gates.sum())
    keys["local_depth"] = local_depth(protocol)
    keys["links"] = {f"{a}-{b}": load for (a, b), load in schedule.link_loads.items()}
    keys["link_cost"] = schedule.link_cost
    if (run_time := schedule.run_time) is not None:
        keys["run_time"] = run_time
    if fidelity is not None:
        keys["fidelity"] = fidelity._asdict()
    if isinstance(split.graph, Program) and split.graph.qubits:
        keys["circuit_qubits"] = {name: ends._asdict() for name, ends in split.graph.qubits.items()}
    keys["vertices"] = labels_to_json(split.graph.labels)
    keys["assignment"] = split.homes.tolist()
    return keys


def body_keys(protocol: Protocol, split: Partition) -> dict[str, Any]:
    """What a saved plan adds to its summary, so that it can be proved again with nothing else."""
    keys: dict[str, Any] = {
        "graph": graph_to_json(split.graph),
        "qubits": np.column_stack((protocol.hamlets, protocol.slots)).tolist(),
        "operations": [[op.name, *operands.ravel().tolist()] for op, operands in runs(protocol)],
    }
    if split.timeline:
        keys["layers"] = split.timeline.layers.tolist()
    return keys
