"""OneQ's in-layer mapping (section 6): lay part of a fusion graph out compactly on one extended layer.

Edges are mapped breadth first, those on cycles ahead of the bridges. An edge to a placed node takes the shortest route.
An edge to a new node puts that node a few steps away, wherever the paper's cost H is least: the area of the layout plus
a penalty for each node with fewer free sides than unmapped edges. What finds no room is left for a later layer. Unlike
the paper's search, this one does not reserve a node's sides by the planar embedding.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid
from compile_mbqc.mapping.routing import route_in_layer

_PARTIAL_BLOCKAGE = 1  # what H charges for a node with too few free sides
_TOTAL_BLOCKAGE = 4  # and for one with none: the paper's alpha, which is the grid's degree
# The most steps from a node to a new neighbour. Set by trial: more avoid more blockage, but there are more to compare.
_FARTHEST = 3


class Route(NamedTuple):
    start: int  # a node
    between: list[int]  # sites
    end: int


class Box(NamedTuple):
    """The first and the last column and row in use."""

    left: int
    top: int
    right: int
    bottom: int


class ExtendedLayer:
    """A layout of some nodes and edges of `graph`, a networkx graph, on the sites of `grid`."""

    def __init__(self, grid: Grid, graph: Any) -> None:
        self.grid = grid
        self.site: dict[int, int] = {}  # of each node that is placed
        self.routes: dict[frozenset[int], Route] = {}  # of each edge that is mapped
        self.box = Box(left=grid.width, top=grid.height, right=-1, bottom=-1)  # empty: any site replaces all four
        self._graph = graph
        self._free = np.ones(len(grid), np.int64)
        self._node_at: dict[int, int] = {}
        self._edges_left = dict(graph.degree)

    def fill(self, nodes: list[int]) -> None:
        """Start a search from each of the nodes that is not yet placed, until there is no room for another."""
        import networkx as nx

        bridges = set(map(frozenset, nx.bridges(self._graph)))
        for root in nodes:
            if root in self.site:
                continue
            site = self._starting_site()
            if site is None:
                return
            self._put(root, [site])
            self._search_from(root, bridges)

    def has_route(self, a: int, b: int) -> bool:
        return frozenset((a, b)) in self.routes

    def _starting_site(self) -> int | None:
        """A free site whose neighbours are all free, as near as can be to the second column and then the middle row."""
        free_or_outside = np.append(self._free, 1)  # `sides` has -1 beyond the edge, which reads the added entry
        sites = np.flatnonzero(self._free & free_or_outside[self.grid.sides].all(axis=1))
        if not len(sites):
            return None
        y, x = np.divmod(sites, self.grid.width)
        rank = abs(x - 1) * self.grid.height + abs(y - self.grid.height // 2)
        return int(sites[rank.argmin()])

    def _search_from(self, root: int, bridges: set[frozenset[int]]) -> None:
        on_cycles: deque[tuple[int, int]] = deque()
        off_cycles: deque[tuple[int, int]] = deque()

        def queue_edges_of(node: int) -> None:
            for other in self._graph[node]:
                queue = off_cycles if frozenset((node, other)) in bridges else on_cycles
                queue.append((node, other))

        queue_edges_of(root)
        while on_cycles or off_cycles:
            a, b = (on_cycles or off_cycles).popleft()
            if self.has_route(a, b):
                continue
            if b in self.site:
                self._join(a, b)
            elif self._place_near(a, b):
                queue_edges_of(b)

    def _join(self, a: int, b: int) -> None:
        """Route an edge between two placed nodes, if there is a way."""
        path = route_in_layer(self.grid, self._free, [self.site[a]], [self.site[b]])
        if path:
            self._occupy(path.nodes)
            self._record(Route(a, path.nodes, b))

    def _place_near(self, a: int, b: int) -> bool:
        """Put b at the end of the cheapest walk from a. Return whether there was one."""
        walks = self._walks(self.site[a])
        best = min(walks, key=lambda walk: (self._cost(a, b, walk), len(walk)), default=None)
        if best is None:
            return False
        self._put(b, best)
        self._record(Route(a, best[:-1], b))
        return True

    def _walks(self, start: int) -> Iterator[list[int]]:
        """A shortest walk to each free site within `_FARTHEST` steps, without the start."""
        seen = {start}
        queue = deque([[start]])
        while queue:
            walk = queue.popleft()
            for site in self.grid.neighbours[walk[-1]]:
                if self._free[site] and site not in seen:
                    seen.add(site)
                    yield [*walk[1:], site]
                    if len(walk) < _FARTHEST:
                        queue.append([*walk, site])

    def _cost(self, a: int, b: int, walk: list[int]) -> int:
        """The paper's H with b at the end of this walk from a, leaving out the blockage that is there already."""
        left, top, right, bottom = self._box_with(walk)
        cost = (right - left + 1) * (bottom - top + 1)

        affected = {b: walk[-1]}  # nodes and their sites
        for site in walk:
            for beside in self.grid.neighbours[site]:
                if beside in self._node_at:
                    affected[self._node_at[beside]] = beside
        for node, site in affected.items():
            free_sides = [beside for beside in self.grid.neighbours[site] if self._free[beside]]
            edges = self._edges_left[node]
            if node != b:
                cost -= _blockage(edges, len(free_sides))
            if node in (a, b):
                edges -= 1
            cost += _blockage(edges, sum(beside not in walk for beside in free_sides))
        return cost

    def _box_with(self, sites: list[int]) -> Box:
        left, top, right, bottom = self.box
        xs = [site % self.grid.width for site in sites]
        ys = [site // self.grid.width for site in sites]
        return Box(min([left, *xs]), min([top, *ys]), max([right, *xs]), max([bottom, *ys]))

    def _occupy(self, sites: list[int]) -> None:
        self._free[sites] = 0
        self.box = self._box_with(sites)

    def _put(self, node: int, walk: list[int]) -> None:
        """Take the sites of a walk, the last one for the node."""
        self._occupy(walk)
        self.site[node] = walk[-1]
        self._node_at[walk[-1]] = node

    def _record(self, route: Route) -> None:
        self.routes[frozenset((route.start, route.end))] = route
        self._edges_left[route.start] -= 1
        self._edges_left[route.end] -= 1


def _blockage(edges: int, free_sides: int) -> int:
    if edges <= free_sides:
        return 0
    return _PARTIAL_BLOCKAGE if free_sides else _TOTAL_BLOCKAGE
