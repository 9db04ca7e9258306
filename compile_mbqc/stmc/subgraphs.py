"""Cut a fusion graph into subgraphs that each fit one layer of a tile (STMC, section III-A).

Nodes are taken in order until half the tile is used, the layer has its quota of fusions, or one no longer fits. To know
that a node fits, it is placed and its edges are routed as it is taken, which also gives the ILP its fallback. The quota
is ours, and so is the rule that delayed nodes must stay reachable: the paper is silent on nodes that do not fit.
"""

from collections import Counter
from itertools import chain
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import CongestionError, Grid
from compile_mbqc.mapping.fusion_graph import FusionGraph
from compile_mbqc.mapping.routing import route_in_layer
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_SITES_TRIED = 12  # for a node, before its layer is closed. Set by trial: more fill layers better, and take longer
_STEP_WEIGHT = 8  # of a step away from a neighbour, against a free side. Over 4, so that free sides only break ties

_UNSEEN = -1
_OCCUPIED = -2

Edge = tuple[int, int]


class Subgraph(NamedTuple):
    """One layer's part of the fusion graph."""

    delayed: dict[int, int]  # the nodes that arrive from the layer before, and their sites
    new: list[int]
    edges: list[Edge]
    staying: set[int]  # the nodes, of either kind, that have edges in later layers


class Mapping(NamedTuple):
    """Where a subgraph lies in its layer."""

    sites: dict[int, int]  # of the new nodes
    routes: list[list[int]]  # for each edge, the sites between its ends

    @property
    def detour(self) -> int:
        """The sites that routes take."""
        return sum(map(len, self.routes))


def stay_reachable(grid: Grid, sites: list[int]) -> bool:
    """Whether nodes delayed on these sites all touch one region with most free sites, so any two can be joined."""
    return bool(_touch_one_region(grid.sides, np.array(sites, np.int64)))


@kernel
def _touch_one_region(sides: Array, sites: Array) -> bool:
    free_sites = len(sides) - len(sites)
    region = np.full(len(sides), _UNSEEN)  # named after its first site
    region[sites] = _OCCUPIED
    found = np.empty(len(sides), np.int64)  # the sites of the region that is being flooded
    for first in range(len(sides)):
        if region[first] != _UNSEEN:
            continue
        region[first] = first
        found[0] = first
        area = 1
        visited = 0
        while visited < area:
            for beside in sides[found[visited]]:
                if beside >= 0 and region[beside] == _UNSEEN:
                    region[beside] = first
                    found[area] = beside
                    area += 1
            visited += 1

        touching = 0
        for site in sites:
            for beside in sides[site]:
                if beside >= 0 and region[beside] == first:
                    touching += 1
                    break
        if touching == len(sites) and 2 * area > free_sites:
            return True
    return False


class Cutter:
    """Hands out a fusion graph one layer at a time, each with a greedy mapping."""

    def __init__(self, fusions: FusionGraph, grid: Grid, quota: float) -> None:
        self._grid = grid
        self._quota = quota
        self._near: list[list[int]] = [[] for _ in fusions.qubit]
        for a, b in fusions.edges:
            self._near[a].append(b)
            self._near[b].append(a)
        self._edges_left = [len(near) for near in self._near]
        # A stack, with the node that is needed first on top.
        self._unplaced = sorted(range(len(self._near)), key=lambda node: (fusions.step[node], node), reverse=True)
        self._postponed: list[Edge] = []  # edges between delayed nodes that an earlier layer had no room for
        self._start_layer({})

    def is_done(self) -> bool:
        return not self._unplaced and not self._postponed

    def next_layer(self, delayed: dict[int, int]) -> tuple[Subgraph, Mapping]:
        """Fill a layer around the delayed nodes. Postponed edges go first, and no new node comes until all are made."""
        self._start_layer(delayed)
        self._record(self._postponed, self._route(self._postponed, self._free))
        while self._unplaced and not self._postponed and (self._is_empty() or self._has_room()):
            node = self._unplaced[-1]
            placed = self._place(node, may_postpone=False)
            if not placed and self._is_empty():  # the next layer would be no better
                placed = self._place(node, may_postpone=True)
            if not placed:
                break
            self._unplaced.pop()
        if self._is_empty():
            raise CongestionError
        staying = {node for node in self._site_of if self._edges_left[node]}
        return Subgraph(delayed, list(self._mapping.sites), self._edges, staying), self._mapping

    def _start_layer(self, delayed: dict[int, int]) -> None:
        self._site_of = dict(delayed)  # of delayed and new nodes alike
        self._free = np.ones(len(self._grid), np.int64)
        self._free[list(delayed.values())] = 0
        self._edges: list[Edge] = []
        self._mapping = Mapping({}, [])

    def _is_empty(self) -> bool:
        """Whether the layer has made no progress yet."""
        return not self._edges and not self._mapping.sites

    def _has_room(self) -> bool:
        stays_within_half = 2 * (len(self._site_of) + 1) <= len(self._grid)
        fusions = len(self._edges) + self._mapping.detour
        return stays_within_half and fusions < self._quota

    def _place(self, node: int, may_postpone: bool) -> bool:
        """Place a node and route its edges to earlier ones, on the first site where that works. Return if one did."""
        earlier = [u for u in self._near[node] if u in self._site_of]
        edges = [(u, node) for u in earlier]
        for site in self._candidate_sites(earlier):
            self._site_of[node] = site
            free = self._free.copy()
            free[site] = 0
            routes = self._route(edges, free)
            enough_routed = may_postpone or len(routes) == len(edges)
            if enough_routed and stay_reachable(self._grid, self._sites_staying_after(routes)):
                self._free = free
                self._mapping.sites[node] = site
                self._record(edges, routes)
                return True
            del self._site_of[node]
        return False

    def _candidate_sites(self, neighbours: list[int]) -> list[int]:
        """Free sites near the neighbours, and then with room around them. A layer's first node may try them all."""
        if neighbours:
            anchors = [self._site_of[u] for u in neighbours]
        else:  # near the newest node of this layer, or else in the corner
            anchors = [next(reversed(self._mapping.sites.values()), 0)]
        width = self._grid.width
        sites = np.flatnonzero(self._free)
        y, x = np.divmod(sites, width)
        steps = sum(abs(x - anchor % width) + abs(y - anchor // width) for anchor in anchors)
        free_and_inside = np.append(self._free, 0)  # `sides` has -1 beyond the edge, which reads the added entry
        free_sides = free_and_inside[self._grid.sides[sites]].sum(axis=1)
        ranked = sites[np.argsort(_STEP_WEIGHT * steps - free_sides, kind="stable")]
        if not self._is_empty():
            ranked = ranked[:_SITES_TRIED]
        return list(ranked.tolist())

    def _route(self, edges: list[Edge], free: Array) -> dict[Edge, list[int]]:
        """Route those of the edges that have a way, one after another, and take their sites out of `free`."""
        routes = {}
        for a, b in edges:
            if path := route_in_layer(self._grid, free, [self._site_of[a]], [self._site_of[b]]):
                routes[a, b] = path.nodes
                free[path.nodes] = 0
        return routes

    def _sites_staying_after(self, routes: dict[Edge, list[int]]) -> list[int]:
        """The sites of the nodes that would still have edges to come, once these are made."""
        made = Counter(chain.from_iterable(routes))
        return [site for node, site in self._site_of.items() if self._edges_left[node] > made[node]]

    def _record(self, edges: list[Edge], routes: dict[Edge, list[int]]) -> None:
        """Add the routed edges to the layer, and postpone the others."""
        self._postponed = [edge for edge in edges if edge not in routes]
        for (a, b), sites in routes.items():
            self._edges.append((a, b))
            self._mapping.routes.append(sites)
            self._edges_left[a] -= 1
            self._edges_left[b] -= 1
