"""Run the checkers on a protocol and its partition, and say what they cover.

The checkers themselves get plain arrays and the frozen types, since a `Partition` can count its own costs and they
must not share that code. What that code finds reaches them only as certificates.
"""

import math
from functools import partial

from hamlets.base.errors import VerificationError
from hamlets.checks.computation import FEED_FORWARD, check_computation, unchecked_program_keys
from hamlets.model.network import Network
from hamlets.model.program import Program
from hamlets.model.verdict import NOT_CHECKED, PROVED, Verdict
from hamlets.partitioning.result import Partition
from hamlets.transfers.certifying import certify_matching, certify_rank
from hamlets.transfers.rank import DenseCoreError
from protocols.checks.in_place import check_in_place, check_resident
from protocols.checks.mayors import check_mayors
from protocols.checks.naming import check_name, check_name_in_place
from protocols.checks.order import check_order
from protocols.checks.recount import Solvers, certified_costs, check_costs
from protocols.checks.rules import check_rules
from protocols.checks.state import check_state
from protocols.checks.timing import check_depths, checked_births
from protocols.operations import Protocol, is_in_place
from protocols.schedule import Schedule

# The certificate of a dense matrix lists about half its entries. This many keep it and its check near 1.5 GB.
_MOST_DENSE_ENTRIES = 2**25
# What the user gave, and the record of the run. Nothing in a plan could contradict them.
_ALWAYS_UNCHECKED = ("method", "seconds", "network", "vertices")


def check_protocol(protocol: Protocol, split: Partition) -> None:
    """Prove that the network can run the operations and that they make the graph state."""
    check_rules(protocol, split.homes, split.network)
    layers = split.timeline.layers if split.timeline else None
    check_order(protocol, split.graph, split.dynamic, layers)
    check_in_place(protocol, split.graph)
    check_state(protocol, split.graph)
    if split.dynamic:
        check_mayors(protocol, split.network)
    if split.resident:
        check_resident(protocol, split.graph)


def prove(protocol: Protocol, split: Partition) -> Verdict:
    """Prove the protocol, its name and the costs, and then what the program computes on the state that it makes."""
    check_protocol(protocol, split)
    _check_name_and_mode(protocol, split)
    scope = {"graph state": PROVED, "protocol": PROVED, "costs": recount_costs(split)}
    scope |= check_computation(split.graph, "plan")
    if is_in_place(protocol) and scope[FEED_FORWARD] != PROVED:
        raise VerificationError(f"operations in place need a deterministic program, but this is {scope[FEED_FORWARD]}")
    if split.vcg_bound is not None:
        scope["optimal"] = f"{NOT_CHECKED}, the solver's bound is taken as it stands"
    return Verdict(scope, _unchecked_keys(protocol, split, scope))


def _check_name_and_mode(protocol: Protocol, split: Partition) -> None:
    timeline = split.timeline
    if is_in_place(protocol):
        if timeline is None or timeline.kind != "eager" or not isinstance(split.graph, Program):
            raise VerificationError("operations in place belong to an eager plan")
        check_depths(split.graph, timeline.layers)
        check_name_in_place(protocol)
        return
    births = None
    if timeline:
        births = checked_births(protocol, split.graph, timeline.kind, timeline.layers, resident=split.resident)
    # This certificate needs no limit, since it is about as long as the operations that it is held against.
    check_name(protocol, split.graph, split.network, births, _solvers(math.inf))


def recount_costs(split: Partition) -> str:
    """Prove the partition's costs from certificates, and return the finding for a verdict's scope."""
    try:
        found = certified_costs(split.graph, split.homes, len(split.network), _solvers(_MOST_DENSE_ENTRIES))
    except DenseCoreError:
        return f"{NOT_CHECKED}, the cut is too large and dense for a certificate"
    check_costs(found, split.costs)
    return PROVED


def _solvers(most_dense: float) -> Solvers:
    return Solvers(certify_matching, partial(certify_rank, most_dense=most_dense))


def _states_noise(network: Network) -> bool:
    """A quick test, which spares most plans the count of their rounds."""
    return bool(network.links) or any(network.gate_error + network.measurement_error)


def _unchecked_keys(protocol: Protocol, split: Partition, scope: dict[str, str]) -> tuple[str, ...]:
    keys = list(_ALWAYS_UNCHECKED)
    if scope["costs"] != PROVED:
        keys += ["costs", "pairs"]
    if split.vcg_bound is not None:
        keys += ["vcg_bound", "optimal"]
    if _states_noise(split.network) and Schedule(protocol, split.network).has_fidelities:
        keys.append("fidelity")
    if split.timeline and not isinstance(split.graph, Program):
        keys.append("layers")
    return (*keys, *unchecked_program_keys(split.graph, scope))
