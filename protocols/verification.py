"""Run the checkers on a protocol and its partition.

The checkers themselves get plain arrays and the frozen types, since a `Partition` can count its own costs and they
must not share that code.
"""

from hamlets.checks.computation import check_computation
from hamlets.model.verdict import PROVED, Verdict
from hamlets.partitioning.result import Partition
from protocols.checks.order import check_order
from protocols.checks.recount import check_costs
from protocols.checks.rules import check_rules
from protocols.checks.state import check_state
from protocols.exports.plan_json import costs_by_name
from protocols.operations import Protocol


def check_protocol(protocol: Protocol, split: Partition) -> None:
    """Prove that the network can run the operations and that they make the graph state."""
    check_rules(protocol, split.homes, split.network)
    layers = split.timeline.layers if split.timeline else None
    check_order(protocol, split.graph, split.dynamic, layers)
    check_state(protocol, split.graph)


def prove(protocol: Protocol, split: Partition) -> Verdict:
    """Prove the protocol, and then what the program computes on the state that it makes."""
    check_protocol(protocol, split)
    return Verdict({"graph state": PROVED, **check_computation(split.graph, "plan")})


def recount_costs(split: Partition) -> None:
    """Count the partition's costs again, with other code."""
    check_costs(split.graph, split.homes, costs_by_name(split))
