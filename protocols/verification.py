"""Run the checkers on a plan."""

from hamlets.partitioning.result import Partition
from protocols.checks.order import check_order
from protocols.checks.recount import check_costs
from protocols.checks.rules import check_rules
from protocols.checks.state import check_state
from protocols.plan import Plan

COST_NAMES = ("cut_edges", "vcg", "cut_rank", "lower_bound")


def costs_by_name(split: Partition) -> dict[str, int]:
    return {name: getattr(split.costs, name) for name in COST_NAMES}


def check_plan(plan: Plan) -> None:
    """Prove that the network can run the operations and that they make the graph state."""
    check_rules(plan.protocol, plan.partition.homes, plan.partition.network)
    timeline = plan.partition.timeline
    check_order(plan.protocol, plan.partition.graph, plan.partition.dynamic, timeline.layers if timeline else None)
    check_state(plan.protocol, plan.partition.graph)


def verify(plan: Plan) -> None:
    """Prove a plan's operations correct, and count its costs again with networkx and galois.

    Raises:
        VerificationError: with the first fault found.
    """
    check_plan(plan)
    check_costs(plan.partition.graph, plan.partition.homes, costs_by_name(plan.partition))
