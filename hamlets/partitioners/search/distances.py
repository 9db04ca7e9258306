"""What copies cost on a network whose hamlets are not all one cheap link apart.

With entanglement swapping, each copy of a node pays for its whole route. Under `relay`, the copies of one node are
forwarded along the tree of their routes, and each link of that tree is paid for once.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel
from hamlets.model.routes import UNROUTABLE
from hamlets.partitioners.search import bits
from hamlets.partitioners.task import Task

# Two hamlets with no route count as this many times their distance if every hamlet could relay. An infinite distance
# would leave the search no slope to follow, and a short one would not deter it. Set by trial.
_UNROUTABLE_FACTOR = 8


class RouteCosts(NamedTuple):
    """Each route as legs. Under `relay` a leg is one link; otherwise it is the whole route."""

    stops: Array  # [home, target]: the set of hamlets at which the route's legs end
    leg_cost: Array  # [home, stop]: the cost of the leg that ends at this stop


def distances(task: Task) -> Array:
    """Between each two hamlets, in units of a typical link."""
    routes = task.routes
    if routes is None or routes.uniform or routes.costs is None:
        return 1 - np.eye(task.k)
    hamlets = np.arange(task.k)
    distance = routes.distance(hamlets[:, None], hamlets)
    if_all_relayed, _ = routes.shortest(np.ones(task.k, bool))
    distance = np.where(distance < UNROUTABLE, distance, _UNROUTABLE_FACTOR * if_all_relayed)
    typical_link = np.median(list(routes.costs.values()))
    return np.asarray(distance / typical_link)


def route_costs_for(task: Task) -> RouteCosts | None:
    """None if every copy costs 1. Numba then compiles the kernels without their branches for networks."""
    if task.routes is None or task.routes.uniform:
        return None
    distance = distances(task)
    stops = np.tile(1 << np.arange(task.k), (task.k, 1))
    leg_cost = distance.copy()
    if task.objective == "relay":
        for home, target in np.argwhere(distance > 0).tolist():
            if task.routes.distance(home, target) < UNROUTABLE:
                path = task.routes.path(home, target)
                last_relay = path[-2]
                stops[home, target] = sum(1 << hamlet for hamlet in path[1:])
                leg_cost[home, target] = distance[home, target] - distance[home, last_relay]
    return RouteCosts(stops, leg_cost)


@inner_kernel
def reach_cost(routes: RouteCosts | None, home: int, reach: int) -> float:
    """The cost of copying one vertex from its home to the other hamlets of the set `reach`."""
    if routes is None:
        return float(bits.count(reach) - 1)
    stops = 0
    while reach:
        stops |= routes.stops[home, bits.lowest(reach)]
        reach &= reach - 1
    total = 0.0
    while stops:
        total += routes.leg_cost[home, bits.lowest(stops)]
        stops &= stops - 1
    return total
