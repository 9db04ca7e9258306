"""`protocols.distribute`: the main job."""

from dataclasses import replace
from typing import Any

from hamlets.base.errors import InputError, choose
from hamlets.base.stopwatch import timed
from hamlets.partitioning.entry import partition
from hamlets.partitioning.request import (
    ANY_TRANSLATION,
    IN_PLACE_PROTOCOLS,
    OBJECTIVE_OF,
    Loaded,
    check_protocol_applies,
    loaded,
)
from hamlets.partitioning.result import Partition
from hamlets.partitioning.sizes import partitionable_sizes
from protocols.builders.registry import build
from protocols.choosing import most_faithful
from protocols.plan import Plan
from protocols.verification import prove


def distribute(
    graph: object,
    k: int | None = None,
    *,
    protocol: str = "auto",
    objective: str = "bell-pairs",
    verify: bool = True,
    **options: Any,
) -> Plan:
    """Partition a graph, build the protocol that makes its graph state, and prove it correct.

    Args:
        graph: a `Partition`, or anything that `hamlets.partition` takes.
        k: the number of hamlets.
        protocol: `auto` (the cheapest), `edges`, `vcg`, `cut-rank`, `relay` or `disentangle`.
        objective: what `auto` chooses the protocol by: `bell-pairs`, or `fidelity` under the network's noise.
        verify: whether to run the checker.
        options: passed to `hamlets.partition`.

    >>> distribute("grid:6x6", 3, method="bury", protocol="vcg")
    <Plan: 9 Bell pairs by vcg over 3 hamlets, verified>
    """
    choose(OBJECTIVE_OF, protocol, "protocol")
    by_fidelity = choose({"bell-pairs": False, "fidelity": True}, objective, "objective")
    if by_fidelity and protocol != "auto":
        raise InputError(f"the objective fidelity chooses the protocol; give it or the protocol {protocol}, not both")
    seconds: dict[str, float] = {}
    if isinstance(graph, Partition):
        if options or k not in (None, len(graph.network)):
            raise InputError(f"a Partition is already made, so it takes no {', '.join(options) or 'other k'}")
        check_protocol_applies(protocol, graph.graph, is_dynamic=graph.dynamic is not None)
        splits = [_suited_to(graph, protocol)]
    else:
        with timed(seconds, "read"), partitionable_sizes(options.get("method", "auto"), k, protocol):
            graph = loaded(graph, options.pop("translation", None), options.get("seed", 0))
        with timed(seconds, "partition"):
            # A partition that suits the fewest pairs need not suit the protocols with fewer local gates.
            searched_for = ("cut-rank", "auto") if by_fidelity and not options.get("dynamic") else (protocol,)
            if (time_limit := options.get("time_limit") or 0) > 0:
                options["time_limit"] = time_limit / len(searched_for)
            splits = [partition(graph, k, protocol=name, **options) for name in searched_for]
    with timed(seconds, "protocol"):
        plan = most_faithful(splits) if by_fidelity else Plan(splits[0], build(splits[0], protocol))
    plan = replace(plan, seconds=seconds)
    if not verify:
        return plan
    with timed(seconds, "verify"):
        verdict = prove(plan.protocol, plan.partition)
    return replace(plan, verified=True, verdict=verdict)


def _suited_to(split: Partition, protocol: str) -> Partition:
    """The partition itself, unless its wires advance in place and this protocol cannot follow them.

    A saved plan has operations and no itinerary, so its partition too may have to be searched again.
    """
    if split.timeline is None:
        return split
    if split.itinerary is not None:
        is_usable = protocol in IN_PLACE_PROTOCOLS
    else:
        is_usable = all(split.timeline.peaks(split.homes, len(split.network)) <= split.network.capacities)
    if is_usable:
        return split
    inputs = "resident" if split.resident else None
    source = Loaded(split.graph, ANY_TRANSLATION)
    return partition(source, network=split.network, protocol=protocol, dynamic=split.dynamic, inputs=inputs)
