"""The cheaper of the relay protocol's two forms: forwarding, and gathering if the mayors allow it."""

from typing import NamedTuple

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.routes import Routes
from hamlets.transfers.forwarding import cheapest_forwarding
from hamlets.transfers.gathering import Gathering, gather, gathering_cost
from hamlets.transfers.stops import Stop, forwarding_cost


class Relay(NamedTuple):
    """One of the two forms. The other's list is empty."""

    cost: float
    forwarded: list[Stop]  # the first stop of each parity
    gatherings: list[Gathering]


def cheapest_relay(graph: Graph, homes: Array, routes: Routes) -> Relay:
    forwarded = cheapest_forwarding(graph, homes, routes)
    options = [Relay(sum(forwarding_cost(first, routes) for first in forwarded), forwarded, gatherings=[])]
    gatherings = gather(graph, homes, routes)
    if gatherings is not None:
        options.append(Relay(gathering_cost(gatherings, routes), forwarded=[], gatherings=gatherings))
    return min(options, key=lambda option: option.cost)
