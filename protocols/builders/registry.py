"""The table of protocols. Each builder takes a `Partition` and the protocol's name, and returns the `Protocol`."""

from contextlib import suppress

from hamlets.base.errors import InputError
from hamlets.partitioning.request import check_protocol_applies
from hamlets.partitioning.result import Partition
from hamlets.transfers.relay import cheapest_relay
from protocols.builders.disentangle import build_disentangle, disentangling_below, write_disentangling
from protocols.builders.dynamic import build_dynamic
from protocols.builders.in_place import build_in_place
from protocols.builders.pairwise import build_pairwise
from protocols.builders.relay import build_relay
from protocols.operations import Protocol

BUILDERS = {
    "edges": build_pairwise,
    "vcg": build_pairwise,
    "cut-rank": build_pairwise,
    "relay": build_relay,
    "disentangle": build_disentangle,
}


def build(split: Partition, name: str) -> Protocol:
    """`auto` is the cheapest: `cut-rank`, unless `relay` costs less, or `disentangle` less than both.

    Wires that advance in place have one builder, whose copies and parities are those of either protocol.
    """
    check_protocol_applies(name, split.graph, is_dynamic=split.dynamic is not None)
    if split.itinerary is not None:
        return build_in_place(split, "relay" if name == "auto" else name)
    if split.dynamic:
        return build_dynamic(split, name)
    return _build_cheapest(split) if name == "auto" else BUILDERS[name](split, name)


def _build_cheapest(split: Partition) -> Protocol:
    routes = split.network.routes
    name = "cut-rank"
    cost = sum(routes.distance(a, b) * costs.cut_rank for (a, b), costs in split.costs.pairs.items())
    if max(split.network.mayors) > 1:
        with suppress(InputError):  # a route is missing, which disentangling may do without
            relay_cost = cheapest_relay(split.graph, split.homes, routes).cost
            if relay_cost < cost:
                name, cost = "relay", relay_cost
    plan = disentangling_below(split, cost)
    return write_disentangling(split, plan) if plan else BUILDERS[name](split, name)
