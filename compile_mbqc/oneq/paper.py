"""OneQ's own mapper (Zhang et al., ISCA 2023, section 6): compact 2D layouts, joined by shuffling layers.

A 2D layout fills an extended layer: several layers side by side, every other one flipped, so that a step across a
seam is a fusion between two layers at one site.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from compile_mbqc.hardware.machine import Grid, Hardware
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.photons import Cells, Piece
from compile_mbqc.mapping.routing import route_in_layer
from compile_mbqc.oneq.partitions import planar_partitions

_EXTENSION = 3
_TOTAL_BLOCKAGE = 4  # the paper's alpha: the grid's degree
_FARTHEST = 3  # how far a new node may be routed to avoid blocking others


def oneq(piece: Piece, hardware: Hardware, dependency_layer: list[int]) -> Cells:
    import networkx as nx

    grid = hardware.grid
    partition, rotation = planar_partitions(piece, dependency_layer, _EXTENSION * len(grid) // 2 + 1)
    fusions = fusion_graph(piece, len(hardware.state.star_photons) - 1, rotation)
    graph = nx.empty_graph(len(fusions.qubit))
    graph.add_edges_from(fusions.edges)
    members = defaultdict(list)
    for node, qubit in enumerate(fusions.qubit):
        members[partition[qubit]].append(node)
    builder = _Builder(grid, fusions.qubit)
    for nodes in (members[start] for start in sorted(members)):
        while nodes:
            plane = _Plane(Grid(_EXTENSION * grid.width, grid.height), nx.Graph(graph.subgraph(nodes)))
            plane.fill(nodes)
            builder.add(plane, graph)
            nodes = [node for node in nodes if node not in plane.site]
    builder.cells.stubs = [(builder.cell[node], stub) for node, stub in fusions.stubs]
    return builder.cells


class _Plane:
    """In-layer mapping on one extended layer. Edges that it cannot route are left for shuffling."""

    def __init__(self, grid: Grid, graph: Any) -> None:
        self.grid, self.graph, self.free = grid, graph, np.ones(len(grid), np.int64)
        self.site: dict[int, int] = {}
        self.node_at: dict[int, int] = {}
        self.unmapped = dict(graph.degree)
        self.routes: dict[frozenset[int], tuple[int, list[int]]] = {}
        self.box = (grid.width, grid.height, -1, -1)

    def fill(self, nodes: list[int]) -> None:
        """Breadth first from each node in turn, with the edges on cycles ahead of the others."""
        import networkx as nx

        bridges = set(map(frozenset, nx.bridges(self.graph)))
        for root in nodes:
            if root in self.site:
                continue
            if (site := self._clearing()) is None:
                return
            self._put(root, [site])
            queues: tuple[deque[tuple[int, int]], ...] = deque(), deque()
            fresh: int | None = root
            while True:
                for other in self.graph[fresh] if fresh is not None else ():
                    queues[frozenset((fresh, other)) in bridges].append((fresh, other))  # type: ignore[arg-type]
                if not any(queues):
                    break
                a, b = (queues[0] or queues[1]).popleft()
                fresh = b if self._map_edge(a, b) else None

    def _clearing(self) -> int | None:
        """The leftmost site with room all round, or any site of an empty plane."""
        sites = np.flatnonzero(self.free & np.append(self.free, 1)[self.grid.sides].all(axis=1))
        x, y = sites % self.grid.width, sites // self.grid.width
        return (
            int(sites[np.argmin(abs(x - 1) * self.grid.height + abs(y - self.grid.height // 2))])
            if len(sites)
            else None
        )

    def _map_edge(self, a: int, b: int) -> bool:
        """Return whether b was placed by it."""
        is_new = b not in self.site
        if frozenset((a, b)) in self.routes:
            return False
        if is_new:
            if not (walk := min(self._walks(self.site[a]), key=lambda walk: self._cost(a, b, walk), default=None)):
                return False
            self._put(b, walk)
            between = walk[:-1]
        else:
            if not (path := route_in_layer(self.grid, self.free, [self.site[a]], [self.site[b]])):
                return False
            between = path.nodes
            self._occupy(between)
        self.routes[frozenset((a, b))] = a, between
        self.unmapped[a] -= 1
        self.unmapped[b] -= 1
        return is_new

    def _walks(self, start: int) -> Iterator[list[int]]:
        seen, queue = {start}, deque([[start]])
        while queue:
            walk = queue.popleft()
            for site in self.grid.near[walk[-1]]:
                if self.free[site] and site not in seen:
                    seen.add(site)
                    yield [*walk[1:], site]
                    if len(walk) < _FARTHEST:
                        queue.append([*walk, site])

    def _cost(self, a: int, b: int, walk: list[int]) -> tuple[int, int]:
        """The paper's H, the occupied area plus the blocked nodes, as far as this walk changes it; then its length."""
        left, top, right, bottom = self._box_with(walk)
        cost = (right - left + 1) * (bottom - top + 1)
        touched = {self.node_at[s]: s for site in walk for s in self.grid.near[site] if s in self.node_at} | {
            b: walk[-1]
        }
        for node, site in touched.items():
            room = [s for s in self.grid.near[site] if self.free[s]]
            cost += _blockage(self.unmapped[node] - (node in (a, b)), sum(s not in walk for s in room))
            cost -= 0 if node == b else _blockage(self.unmapped[node], len(room))
        return cost, len(walk)

    def _box_with(self, sites: list[int]) -> tuple[int, int, int, int]:
        xs, ys = [s % self.grid.width for s in sites], [s // self.grid.width for s in sites]
        return min([self.box[0], *xs]), min([self.box[1], *ys]), max([self.box[2], *xs]), max([self.box[3], *ys])

    def _occupy(self, sites: list[int]) -> None:
        self.free[sites], self.box = 0, self._box_with(sites)

    def _put(self, node: int, walk: list[int]) -> None:
        self._occupy(walk)
        self.site[node], self.node_at[walk[-1]] = walk[-1], node


def _blockage(edges: int, room: int) -> int:
    return 0 if edges <= room else 1 if room else _TOTAL_BLOCKAGE


class _Builder:
    """Stacks the planes, each followed by as many shuffling layers as its unrouted edges take."""

    def __init__(self, grid: Grid, qubits: list[int]) -> None:
        self.grid, self.qubits, self.cells, self.depth = grid, qubits, Cells(), 0
        self.cell: dict[int, int] = {}

    def add(self, plane: _Plane, graph: Any) -> None:
        def unfold(site: int) -> tuple[int, int]:
            y, x = divmod(site, plane.grid.width)
            layer, x = divmod(x, self.grid.width)
            return self.depth + layer, y * self.grid.width + (self.grid.width - 1 - x if layer % 2 else x)

        for node, site in plane.site.items():
            self.cell[node] = self.cells.add(*unfold(site), self.qubits[node])
        for ends, (a, between) in plane.routes.items():
            self._link(a, list(map(unfold, between)), *ends - {a})
        self.depth += plane.box[2] // self.grid.width + 1
        pairs = {
            (min(a, b), max(a, b))
            for a in plane.site
            for b in graph[a]
            if b in self.cell and frozenset((a, b)) not in plane.routes
        }
        self._shuffle([(*pair, *(self.cells.site[self.cell[node]] for node in pair)) for pair in sorted(pairs)])

    def _shuffle(self, pairs: list[tuple[int, ...]]) -> None:
        layers: list[Any] = []
        for a, b, start, end in sorted(pairs, key=lambda pair: self.grid.steps(*pair[2:])):
            if start == end:
                self._link(a, [], b)
                continue
            for t in range(len(layers) + 1):
                layers += [np.ones(len(self.grid), np.int64)] * (t == len(layers))
                if (
                    layers[t][start]
                    and layers[t][end]
                    and (path := route_in_layer(self.grid, layers[t], [start], [end]))
                ):
                    sites = [start, *path.nodes, end]
                    layers[t][sites] = 0
                    self._link(a, [(self.depth + t, site) for site in sites], b)
                    break
        self.depth += len(layers)

    def _link(self, a: int, between: list[tuple[int, int]], b: int) -> None:
        route = [self.cells.add(layer, site, self.qubits[a]) for layer, site in between]
        self.cells.links += pairwise([self.cell[a], *route, self.cell[b]])
