"""Build every protocol that applies to a partition, and choose among them by fidelity."""

import math

import numpy as np

from hamlets.base.errors import InputError
from hamlets.model.network import Network
from hamlets.partitioning.result import Partition
from protocols.builders.registry import BUILDERS, build
from protocols.local_work import local_work
from protocols.operations import Protocol
from protocols.plan import Plan


def each_protocol(split: Partition) -> dict[str, Protocol | InputError]:
    """By name, each protocol for this partition, or the reason why it does not apply."""
    found: dict[str, Protocol | InputError] = {}
    for name in ["relay"] if split.itinerary else BUILDERS:
        try:
            found[name] = build(split, name)
        except InputError as refusal:
            found[name] = refusal
    return found


def most_faithful(splits: list[Partition]) -> Plan:
    """The plan that is likeliest to run with no fault at all, and among equals the one with the fewest pairs.

    That chance is a lower bound on the fidelity. Unlike a sample it still tells plans apart when it is tiny.
    """
    _check_states_noise(splits[0].network)
    built = [(split, found) for split in splits for found in each_protocol(split).values()]
    plans = [Plan(split, found) for split, found in built if isinstance(found, Protocol)]
    if not plans:
        raise next(found for _, found in built if isinstance(found, InputError))
    return min(plans, key=lambda plan: (-_log_chance_of_no_fault(plan), plan.link_cost))


def _check_states_noise(network: Network) -> None:
    stated = {link.fidelity is not None for link in (network.links or {}).values()}
    has_local_errors = any(network.gate_error + network.measurement_error)
    if len(stated) > 1 or not (True in stated or has_local_errors):
        raise InputError(
            "the objective fidelity needs a network that states a fidelity for every link, "
            "or for none of them but a gate_error or a measurement_error"
        )


def _log_chance_of_no_fault(plan: Plan) -> float:
    network = plan.partition.network
    work = local_work(plan.protocol, len(network))
    total = work.gates @ np.log1p(-np.array(network.gate_error))
    total += work.measurements @ np.log1p(-np.array(network.measurement_error))
    for pair, load in plan.link_loads.items():
        link = network.link(*pair)
        if link and link.fidelity:
            total += load * math.log(link.fidelity)
    return float(total)
