"""Cheapest paths over free sites, in one layer or in a window of layers. Every back end routes with this.

It is Dijkstra's search from all sources at once. A node is a site in a layer, numbered layer * sites + site. A step
goes to an adjacent site of the same layer or, through a delay line, to the same site in any other layer. The cost lies
on the nodes, not on the steps, so the first way found to a node is the cheapest, and no node is queued twice.
"""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_NONE = -1


class Path(NamedTuple):
    source: int  # which of the sources it starts from
    target: int  # which of the targets it ends at, or -1 if there are none
    nodes: list[int]  # between the two


def route(grid: Grid, cost: Array, sources: Array, targets: Array, *, least: int = 0) -> Path | None:
    """The cheapest path from any source to any target, or None. With no targets, it is the cheapest single node.

    Args:
        grid: the sites of a layer.
        cost: of each node, as layers x sites, with 0 where it is blocked.
        sources: rows (layer, site). A negative layer is before the window, so only a delay line leads from it.
        targets: likewise.
        least: the fewest nodes that the path may have, 0 or 1.
    """
    return _path(_search(cost, grid.sides, sources, targets, least, True))


def route_in_layer(
    grid: Grid, cost: Array, sources: Iterable[int], targets: Iterable[int], *, least: int = 0
) -> Path | None:
    """As `route`, on one layer's sites and with no delay lines."""
    return _path(_search(cost.reshape(1, -1), grid.sides, _in_layer(sources), _in_layer(targets), least, False))


def _in_layer(sites: Iterable[int]) -> Array:
    return np.array([(0, site) for site in sites], np.int64).reshape(-1, 2)


def _path(found: Array) -> Path | None:
    if not len(found):
        return None
    source, *nodes, target = found.tolist()
    return Path(source, target, nodes)


@kernel
def _search(cost: Array, sides: Array, sources: Array, targets: Array, least: int, delays: bool) -> Array:
    """Return the source, the nodes and the target in one array, or an empty one."""
    layers, sites = cost.shape
    nodes = layers * sites
    target_beside = np.full(nodes, _NONE, np.int32)  # a target that is one step from a node, within its layer
    target_on = np.full(sites, _NONE, np.int32)  # and one that is a delay line away from any node of a site
    for i in range(len(targets)):
        layer, site = targets[i]
        if delays:
            target_on[site] = i
        for beside in sides[site]:
            if layer >= 0 and beside >= 0:
                target_beside[layer * sites + beside] = i

    came_from = np.full(nodes, _NONE, np.int32)  # a node, or `nodes + i` for source i
    delays_tried = np.zeros(sites, np.bool_)
    # An entry is cost * nodes + node, as integers sort faster than pairs. The comprehension gives Numba the type.
    queue = [0 for _ in range(0)]
    next_source = 0
    while next_source < len(sources) or queue:
        is_source = next_source < len(sources)
        if is_source:
            layer, site = sources[next_source]
            here = nodes + next_source
            spent = 0
            next_source += 1
        else:
            spent, here = divmod(heapq.heappop(queue), nodes)
            layer, site = divmod(here, sites)

        target = target_on[site]
        if layer >= 0:
            target = max(target, target_beside[layer * sites + site])
        is_long_enough = not is_source or least == 0
        is_lone_node = not is_source and len(targets) == 0
        if (target != _NONE and is_long_enough) or is_lone_node:
            return _trace_back(came_from, here, target)

        if layer >= 0:
            for side in range(4):
                beside = sides[site, side]
                node = layer * sites + beside
                if beside >= 0 and cost[layer, beside] and came_from[node] == _NONE:
                    came_from[node] = here
                    heapq.heappush(queue, (spent + cost[layer, beside]) * nodes + node)
        if delays and not delays_tried[site]:
            delays_tried[site] = True
            for other_layer in range(layers):
                node = other_layer * sites + site
                if cost[other_layer, site] and came_from[node] == _NONE:
                    came_from[node] = here
                    heapq.heappush(queue, (spent + cost[other_layer, site]) * nodes + node)
    return np.zeros(0, np.int64)


@kernel
def _trace_back(came_from: Array, last: int, target: int) -> Array:
    nodes = len(came_from)
    backwards = [np.int64(target)]
    while last < nodes:
        backwards.append(np.int64(last))
        last = came_from[last]
    backwards.append(np.int64(last - nodes))
    return np.array(backwards[::-1])
