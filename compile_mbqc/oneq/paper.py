"""OneQ's own mapper (Zhang et al., ISCA 2023, section 6): compact 2D layouts, joined by shuffling layers.

The piece is cut into planar partitions and turned into a fusion graph. Each partition's nodes are laid out on one or
more extended layers: several layers side by side, every other one flipped, so that a step across a seam is a fusion
between two layers at one site. After each extended layer come as many shuffling layers as it takes to route the edges
that it left, among its own nodes and to earlier ones. Nothing bounds how long a photon waits for those.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid, Hardware
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.pieces import Piece
from compile_mbqc.mapping.routing import route_in_layer
from compile_mbqc.oneq.extended_layer import ExtendedLayer
from compile_mbqc.oneq.partitions import planar_partitions
from hamlets.base.arrays import Array

_EXTENSION = 3  # the layers in an extended layer, as in the paper's example


def oneq(piece: Piece, hardware: Hardware, dependency_layer: list[int]) -> Cells:
    """Map a piece, given each qubit's dependency layer."""
    import networkx as nx

    extended = Grid(_EXTENSION * hardware.grid.width, hardware.grid.height)
    most_qubits = len(extended) // 2 + 1  # the other half is for chains and routes
    partition, rotation = planar_partitions(piece, dependency_layer, most_qubits)
    fusions = fusion_graph(piece, hardware.resource_state.leaves, rotation)
    graph = nx.empty_graph(len(fusions.qubit))
    graph.add_edges_from(fusions.edges)
    members = defaultdict(list)
    for node, qubit in enumerate(fusions.qubit):
        members[partition[qubit]].append(node)

    stack = _Stack(hardware.grid, graph, fusions.qubit)
    for _, nodes in sorted(members.items()):
        while nodes:
            layer = ExtendedLayer(extended, nx.Graph(graph.subgraph(nodes)))
            layer.fill(nodes)
            stack.add(layer)
            nodes = [node for node in nodes if node not in layer.site]
    stack.cells.stubs = [(stack.cell_of[node], stub) for node, stub in fusions.stubs]
    return stack.cells


class _Place(NamedTuple):
    layer: int
    site: int


class _Stack:
    """The layers so far: extended layers, each folded up and followed by its shuffling layers."""

    def __init__(self, grid: Grid, graph: Any, qubit_of: list[int]) -> None:
        self.grid = grid
        self.graph = graph  # the whole fusion graph
        self.qubit_of = qubit_of  # each of its nodes
        self.cell_of: dict[int, int] = {}  # each node that is placed
        self.cells = Cells()
        self.depth = 0

    def add(self, extended: ExtendedLayer) -> None:
        for node, site in extended.site.items():
            place = self._folded(site, extended)
            self.cell_of[node] = self.cells.add(place.layer, place.site, self.qubit_of[node])
        for a, between, b in extended.routes.values():
            self._link(a, [self._folded(site, extended) for site in between], b)
        self.depth += extended.box.right // self.grid.width + 1

        unrouted = set()
        for a in extended.site:
            for b in self.graph[a]:
                if b in self.cell_of and not extended.has_route(a, b):
                    unrouted.add((min(a, b), max(a, b)))
        self._shuffle(sorted(unrouted))

    def _folded(self, site: int, extended: ExtendedLayer) -> _Place:
        """Where a site of an extended layer lands, when that goes on top of the stack."""
        y, long_x = divmod(site, extended.grid.width)
        layer, x = divmod(long_x, self.grid.width)
        if layer % 2 == 1:
            x = self.grid.width - 1 - x
        return _Place(self.depth + layer, y * self.grid.width + x)

    def _shuffle(self, edges: list[tuple[int, int]]) -> None:
        """Route edges through new layers, shortest first. Delay lines bring both ends to the layer of their route."""

        def length(edge: tuple[int, int]) -> int:
            a, b = edge
            return self.grid.steps(self._site_of(a), self._site_of(b))

        layers: list[Array] = []  # the free sites of each
        for a, b in sorted(edges, key=length):
            self._link(a, self._shuffling_route(layers, self._site_of(a), self._site_of(b)), b)
        self.depth += len(layers)

    def _shuffling_route(self, layers: list[Array], start: int, end: int) -> list[_Place]:
        """Take a route in the first of the layers that has room, or else in a new one."""
        if start == end:
            return []
        layer = 0
        while True:
            if layer == len(layers):
                layers.append(np.ones(len(self.grid), np.int64))
            free = layers[layer]
            if free[start] and free[end]:
                path = route_in_layer(self.grid, free, [start], [end])
                if path:
                    sites = [start, *path.nodes, end]
                    free[sites] = 0
                    return [_Place(self.depth + layer, site) for site in sites]
            layer += 1

    def _site_of(self, node: int) -> int:
        return self.cells.site[self.cell_of[node]]

    def _link(self, a: int, between: list[_Place], b: int) -> None:
        """Fuse two nodes through a route, whose states become part of a's qubit."""
        route = [self.cells.add(layer, site, self.qubit_of[a]) for layer, site in between]
        self.cells.links += pairwise([self.cell_of[a], *route, self.cell_of[b]])
