"""Cut a fusion graph into subgraphs that each fit one layer of a tile (STMC, section III-A).

Nodes are taken in order until half the tile is used, the layer has its quota of fusions, or one no longer fits. A node
with edges still to come is delayed: it keeps its site in the next layer. Placing nodes as they are taken also gives
the ILP its fallback.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import CongestionError, Grid
from compile_mbqc.mapping.fusion_graph import FusionGraph
from compile_mbqc.mapping.photons import Cells
from compile_mbqc.mapping.routing import route_in_layer
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_SITES_TRIED = 12


class Subgraph(NamedTuple):
    delayed: dict[int, int]  # the nodes that arrive, and their sites
    new: list[int]
    edges: list[tuple[int, int]]
    staying: set[int]


class Mapping(NamedTuple):
    sites: dict[int, int]  # of the new nodes
    routes: list[list[int]]  # for each edge, the sites between its ends

    @property
    def detour(self) -> int:
        return sum(map(len, self.routes))


def leaves_a_way(grid: Grid, sites: list[int]) -> bool:
    """Whether nodes delayed on these sites all touch one region with most free sites, so any two can be joined."""
    return bool(_touch_one_region(grid.sides, np.array(sites, np.int64)))


@kernel
def _touch_one_region(sides: Array, sites: Array) -> bool:
    region, stack = np.full(len(sides), -1), np.empty(len(sides), np.int64)
    region[sites] = -2
    for seed in range(len(sides)):
        if region[seed] == -1:
            region[seed], stack[0], size, area = seed, seed, 1, 0
            while size:
                size, area = size - 1, area + 1
                for site in sides[stack[size]]:
                    if site >= 0 and region[site] == -1:
                        region[site], stack[size] = seed, site
                        size += 1
            touching = 0
            for site in sites:
                for beside in sides[site]:
                    if beside >= 0 and region[beside] == seed:
                        touching += 1
                        break
            if touching == len(sites) and 2 * area > len(sides) - len(sites):
                return True
    return False


def map_tile(fusions: FusionGraph, grid: Grid, quota: float, improve: Callable[[Subgraph, Mapping], Mapping]) -> Cells:
    near: list[list[int]] = [[] for _ in fusions.qubit]
    for a, b in fusions.edges:
        near[a].append(b)
        near[b].append(a)
    waiting = sorted(range(len(near)), key=lambda node: (fusions.step[node], node), reverse=True)
    cells, cell, layer, filler = Cells(), dict[int, int](), 0, _Filler(grid, quota, near)
    delayed: dict[int, int] = {}
    while waiting or filler.owed:
        subgraph, mapping = filler.fill(delayed, waiting)
        mapping = improve(subgraph, mapping)
        cell |= {node: cells.add(layer, site, fusions.qubit[node]) for node, site in mapping.sites.items()}
        for (a, b), sites in zip(subgraph.edges, mapping.routes, strict=True):
            cells.links += pairwise([cell[a], *(cells.add(layer, site, fusions.qubit[a]) for site in sites), cell[b]])
        cells.held |= {cell[node]: layer for node in delayed}
        delayed, layer = (
            {node: site for node, site in (delayed | mapping.sites).items() if node in subgraph.staying},
            layer + 1,
        )
    cells.stubs = [(cell[node], stub) for node, stub in fusions.stubs]
    return cells


class _Filler:
    def __init__(self, grid: Grid, quota: float, near: list[list[int]]) -> None:
        self.grid, self.quota, self.near, self.left = grid, quota, near, list(map(len, near))
        self.owed: list[tuple[int, int]] = []  # edges between delayed nodes that an earlier layer had no room for

    def fill(self, delayed: dict[int, int], waiting: list[int]) -> tuple[Subgraph, Mapping]:
        self.sites: dict[int, int] = dict(delayed)
        self.free = np.ones(len(self.grid), np.int64)
        self.free[list(delayed.values())] = 0
        self.edges, self.mapping = list[tuple[int, int]](), Mapping({}, [])
        self._keep(self.owed, self._route(self.owed, self.free))
        while waiting and not self.owed and (self._is_empty() or self._has_room()):
            if not (
                self._place(waiting[-1], whole=True) or (self._is_empty() and self._place(waiting[-1], whole=False))
            ):
                break
            waiting.pop()
        if self._is_empty():
            raise CongestionError
        return Subgraph(
            delayed, list(self.mapping.sites), self.edges, {u for u in self.sites if self.left[u]}
        ), self.mapping

    def _has_room(self) -> bool:
        return 2 * (len(self.sites) + 1) <= len(self.grid) and len(self.edges) + self.mapping.detour < self.quota

    def _is_empty(self) -> bool:
        return not (self.edges or self.mapping.sites)

    def _route(self, edges: list[tuple[int, int]], free: Array) -> dict[tuple[int, int], list[int]]:
        routes = {}
        for a, b in edges:
            if path := route_in_layer(self.grid, free, [self.sites[a]], [self.sites[b]]):
                routes[a, b], free[path.nodes] = path.nodes, 0
        return routes

    def _keep(self, edges: list[tuple[int, int]], routes: dict[tuple[int, int], list[int]]) -> None:
        self.owed = [edge for edge in edges if edge not in routes]
        self.edges += routes
        self.mapping.routes.extend(routes.values())
        for node in chain(*routes):
            self.left[node] -= 1

    def _place(self, node: int, whole: bool) -> bool:
        """Place a node, with all its edges to earlier ones if `whole`."""
        edges = [(u, node) for u in self.near[node] if u in self.sites]
        for site in self._candidates([u for u, _ in edges]):
            free, self.sites[node] = self.free.copy(), site
            free[site] = 0
            made = Counter(chain(*(routes := self._route(edges, free))))
            staying = [s for u, s in self.sites.items() if self.left[u] > made[u]]
            if (len(routes) == len(edges) or not whole) and leaves_a_way(self.grid, staying):
                self.free, self.mapping.sites[node] = free, site
                self._keep(edges, routes)
                return True
            del self.sites[node]
        return False

    def _candidates(self, earlier: list[int]) -> Iterator[int]:
        """Free sites near the neighbours, and then with room around them. A layer's first node may try them all."""
        sites = np.flatnonzero(self.free)
        anchors = [self.sites[u] for u in earlier] or [*self.mapping.sites.values()][-1:] or [0]
        y, x = np.divmod(sites, self.grid.width)
        away = sum(abs(x - a % self.grid.width) + abs(y - a // self.grid.width) for a in anchors)
        order = np.argsort(8 * away - np.append(self.free, 0)[self.grid.sides[sites]].sum(axis=1), kind="stable")
        yield from sites[order[: None if self._is_empty() else _SITES_TRIED]].tolist()
