"""Place the parts of a partition on a network, so that those which share many edges are near each other.

This is a quadratic assignment problem: minimise the sum of cut edges times distance. It is solved roughly, by steepest
descent over swaps of two whole parts, from the given arrangement and from a few shuffled ones.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.partitioners.search.distances import distances
from hamlets.partitioners.task import Task
from hamlets.transfers.blocks import cut_edges

_SHUFFLED_STARTS = 3  # more escape more local minima, and delay the annealing; set by trial
_ROUNDING = 1e-6  # a swap must gain more than this, or the descent might never end


def arrange(task: Task, homes: Array, rng: np.random.Generator) -> Array:
    """The same parts, in other hamlets."""
    if task.routes is None or task.routes.uniform:
        return homes
    u, v = cut_edges(task.graph, homes)
    traffic = np.zeros((task.k, task.k))
    np.add.at(traffic, (homes[u], homes[v]), 1)
    traffic += traffic.T
    distance = distances(task)
    swaps = _allowed_swaps(task)

    def cost(place: Array) -> float:
        return float((traffic * distance[np.ix_(place, place)]).sum())

    places = []
    for random_swaps in [0] + [task.k] * _SHUFFLED_STARTS:
        place = np.arange(task.k)  # for each part, its hamlet
        for a, b in rng.permutation(swaps)[:random_swaps]:
            place[a], place[b] = place[b], place[a]
        _descend(place, traffic, distance, swaps)
        places.append(place)
    return np.asarray(min(places, key=cost)[homes], np.int32)


def _allowed_swaps(task: Task) -> Array:
    """The pairs of hamlets that have equal capacities and no pinned vertices."""
    unpinned = task.vacancies == task.capacities
    alike = task.capacities[:, None] == task.capacities
    return np.argwhere(np.triu(alike & unpinned[:, None] & unpinned, 1))


def _descend(place: Array, traffic: Array, distance: Array, swaps: Array) -> None:
    """Make the best swap in `place` until none gains."""
    if not len(swaps):
        return
    a, b = swaps.T
    while True:
        apart = distance[np.ix_(place, place)]
        cost_at = traffic @ apart  # what each part would pay in each other's place
        change = cost_at[a, b] + cost_at[b, a] - cost_at[a, a] - cost_at[b, b] + 2 * traffic[a, b] * apart[a, b]
        if change.min() > -_ROUNDING:
            return
        first, second = swaps[change.argmin()]
        place[first], place[second] = place[second], place[first]
