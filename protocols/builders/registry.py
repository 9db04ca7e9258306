"""Protocols. Each builder takes a `Partition` and the protocol's name, and returns the `Protocol`."""

from hamlets.partitioning.result import Partition
from hamlets.transfers.relay import cheapest_relay
from protocols.builders.dynamic import dynamic
from protocols.builders.pairwise import pairwise
from protocols.builders.relay import relay
from protocols.operations import Protocol

BUILDERS = {"edges": pairwise, "vcg": pairwise, "cut-rank": pairwise, "relay": relay}


def build(split: Partition, name: str) -> Protocol:
    """`auto` is the cheapest: `relay` if spare mayors make it so, and otherwise `cut-rank`."""
    if name == "auto":
        name = "relay" if not split.dynamic and _relay_pays(split) else "cut-rank"
    return (dynamic if split.dynamic else BUILDERS[name])(split, name)


def _relay_pays(split: Partition) -> bool:
    if max(split.network.mayors) < 2:
        return False
    routes = split.network.routes
    by_rank = sum(routes.distance(*pair) * costs.cut_rank for pair, costs in split.costs.pairs.items())
    return bool(cheapest_relay(split.graph, split.homes, routes).cost < by_rank)
