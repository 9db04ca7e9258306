"""The table of protocols. Each builder takes a `Partition` and the protocol's name, and returns the `Protocol`."""

from hamlets.partitioning.request import check_protocol_applies
from hamlets.partitioning.result import Partition
from hamlets.transfers.relay import cheapest_relay
from protocols.builders.disentangle import build_disentangle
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
    """`auto` is the cheapest: `relay` if spare mayors make it so, and otherwise `cut-rank`.

    Wires that advance in place have one builder, whose copies and parities are those of either protocol.
    """
    check_protocol_applies(name, split.graph, is_dynamic=split.dynamic is not None)
    if split.itinerary is not None:
        return build_in_place(split, "relay" if name == "auto" else name)
    if split.dynamic:
        return build_dynamic(split, name)
    if name == "auto":
        name = "relay" if _relay_is_cheaper(split) else "cut-rank"
    return BUILDERS[name](split, name)


def _relay_is_cheaper(split: Partition) -> bool:
    if max(split.network.mayors) < 2:
        return False
    routes = split.network.routes
    cut_rank_cost = sum(routes.distance(a, b) * costs.cut_rank for (a, b), costs in split.costs.pairs.items())
    return bool(cheapest_relay(split.graph, split.homes, routes).cost < cut_rank_cost)
