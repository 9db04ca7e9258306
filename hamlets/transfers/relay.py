"""The cheaper of the relay protocol's two forms."""

from typing import NamedTuple

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.routes import Routes
from hamlets.transfers.forwarding import Stop, carry_cost, cheapest_carries
from hamlets.transfers.gathering import Gathering, gather


class Relay(NamedTuple):
    cost: float
    carries: list[Stop]
    gatherings: list[Gathering]


def cheapest_relay(graph: Graph, homes: Array, routes: Routes) -> Relay:
    carries = cheapest_carries(graph, homes, routes)
    options = [Relay(sum(carry_cost(carry, routes) for carry in carries), carries, [])]
    if (work := gather(graph, homes, routes)) is not None:
        costs = routes.costs or {}
        cost = sum(len(step.sends) * costs.get((min(step[:2]), max(step[:2])), 1) for step in work)
        options.append(Relay(cost, [], work))
    return min(options, key=lambda option: option.cost)
