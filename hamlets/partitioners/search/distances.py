"""What copies cost on a network whose hamlets are not all one cheap link apart."""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel
from hamlets.model.routes import UNROUTABLE
from hamlets.partitioners.search import bits
from hamlets.partitioners.task import Task
from hamlets.transfers.blocks import cut_edges

_DETOUR = 8  # a pair with no route counts as this many times its distance, which leaves the search a slope to follow


class Tolls(NamedTuple):
    """A copy sent from a to b pays `fee[a, c]` for each c in `passes[a, b]`. Copies of one node pay each fee once."""

    passes: Array
    fee: Array


def distances(task: Task) -> Array:
    """Between each two hamlets, in units of a typical link."""
    everyone, routes = np.arange(task.k), task.routes
    if routes is None or routes.uniform or routes.costs is None:
        return 1 - np.eye(task.k)
    distance = routes.distance(everyone[:, None], everyone)
    distance = np.where(distance < UNROUTABLE, distance, _DETOUR * routes.shortest(everyone >= 0)[0])
    return np.asarray(distance / np.median(list(routes.costs.values())))


def tolls_for(task: Task) -> Tolls | None:
    if task.routes is None or task.routes.uniform:
        return None
    fee, passes = distances(task), np.tile(1 << np.arange(task.k), (task.k, 1))
    if task.objective == "relay":  # forwarding shares the links of a tree, where swapping pays for each path
        distance = fee.copy()
        for a, b in np.argwhere(fee > 0).tolist():
            if task.routes.distance(a, b) < UNROUTABLE:
                path = task.routes.path(a, b)
                passes[a, b], fee[a, b] = sum(1 << h for h in path[1:]), distance[a, b] - distance[a, path[-2]]
    return Tolls(passes, fee)


@inner_kernel
def toll(tolls: Tolls | None, home: int, reach: int) -> float:
    """The cost of one node's copies."""
    if tolls is None:
        return float(bits.count(reach) - 1)
    passed, total = 0, 0.0
    while reach:
        passed |= tolls.passes[home, bits.lowest(reach)]
        reach &= reach - 1
    while passed:
        total += tolls.fee[home, bits.lowest(passed)]
        passed &= passed - 1
    return total


def arrange(task: Task, homes: Array, rng: np.random.Generator) -> Array:
    """Swap whole hamlets until those that share many edges are near each other."""
    if task.routes is None or task.routes.uniform:
        return homes
    traffic, distance = np.zeros((task.k, task.k)), distances(task)
    np.add.at(traffic, tuple(homes[ends] for ends in cut_edges(task.graph, homes)), 1)
    traffic += traffic.T
    free = task.vacancies == task.capacities
    swappable = np.argwhere(np.triu((task.capacities[:, None] == task.capacities) & free[:, None] & free, 1))
    places = [
        _descend(traffic, distance, swappable, rng.permutation(swappable)[:kicks]) for kicks in (0, *[task.k] * 3)
    ]
    return np.asarray(min(places, key=lambda p: (traffic * distance[np.ix_(p, p)]).sum())[homes], np.int32)


def _descend(traffic: Array, distance: Array, swappable: Array, kicks: Array) -> Array:
    place, (a, b) = np.arange(len(traffic)), swappable.T
    for pair in kicks:
        place[pair] = place[pair[::-1]]
    while len(swappable):
        apart = distance[np.ix_(place, place)]
        at = traffic @ apart  # what each hamlet would pay in each other's place
        change = at[a, b] + at[b, a] - at[a, a] - at[b, b] + 2 * traffic[a, b] * apart[a, b]
        if change.min() > -1e-6:
            break
        pair = swappable[change.argmin()]
        place[pair] = place[pair[::-1]]
    return place
