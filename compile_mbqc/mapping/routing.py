"""Cheapest paths over free sites, in one layer or in a window of layers. Every back end routes with this."""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel


class Path(NamedTuple):
    source: int  # which of the sources it starts from
    target: int
    nodes: list[int]  # between the two, each as layer * sites + site


def route(grid: Grid, cost: Array, sources: Array, targets: Array, *, least: int = 0) -> Path | None:
    """Join a source to a target through layers x sites of `cost`, where 0 is blocked, hopping freely in time.

    Ends are rows (layer, site); a negative layer is one before the window. A path has at least `least` nodes, 0 or 1.
    With no targets, it is the cheapest single node.
    """
    found = _search(cost, grid.sides, sources, targets, least, True).tolist()
    return Path(found[0], found[-1], found[1:-1]) if found else None


def route_in_layer(
    grid: Grid, cost: Array, sources: Iterable[int], targets: Iterable[int], *, least: int = 0
) -> Path | None:
    """As `route`, on one layer's sites."""
    ends = (np.array([(0, site) for site in sites], np.int64).reshape(-1, 2) for sites in (sources, targets))
    found = _search(cost.reshape(1, -1), grid.sides, next(ends), next(ends), least, False).tolist()
    return Path(found[0], found[-1], found[1:-1]) if found else None


@kernel
def _search(cost: Array, sides: Array, sources: Array, targets: Array, least: int, hops: bool) -> Array:
    """Dijkstra's search. Return the source, the nodes and the target in one array, or an empty one."""
    layers, sites = cost.shape
    size = layers * sites
    goal, came = np.zeros(size + sites, np.int32), np.zeros(size + sites, np.int32)  # past `size`: a site in any layer
    for i in range(len(targets)):
        layer, site = targets[i]
        goal[size + site] = (i + 1) * hops
        for beside in sides[site]:
            if layer >= 0 and beside >= 0:
                goal[layer * sites + beside] = i + 1
    queue, next_source = [0][:0], 0
    while next_source < len(sources) or queue:
        if next_source < len(sources):
            layer, site = sources[next_source]
            next_source += 1
            spent, mark = 0, -next_source
        else:
            spent, node = divmod(heapq.heappop(queue), size)
            layer, site = divmod(node, sites)
            mark = node + 1
        reached = max(goal[size + site], goal[layer * sites + site] if layer >= 0 else 0)
        if (reached and (mark > 0 or least == 0)) or (mark > 0 and not len(targets)):
            path = [reached - 1]
            while mark > 0:
                path.append(mark - 1)
                mark = came[mark - 1]
            path.append(-mark - 1)
            return np.array(path[::-1])
        for way in range(4 + (layers if hops and not came[size + site] else 0)):
            t, s = (layer, sides[site, way]) if way < 4 else (way - 4, site)
            if t >= 0 and s >= 0 and cost[t, s] and not came[t * sites + s]:
                came[t * sites + s] = mark
                heapq.heappush(queue, (spent + cost[t, s]) * size + t * sites + s)
        came[size + site] = 1
    return np.zeros(0, np.int64)
