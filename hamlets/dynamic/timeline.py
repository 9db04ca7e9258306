"""When each vertex is made and measured (Quantum Hamlets, section VII)."""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.model.graph import Graph
from hamlets.model.program import Program


class Timeline(NamedTuple):
    """Each step makes some vertices, entangles, and measures some. The last step measures none."""

    kind: str
    layers: Array
    order: Array  # the measured vertices
    birth: Array  # each vertex's first step
    death: Array  # and its last

    @property
    def steps(self) -> int:
        return int(self.death.max()) + 1

    def load(self, vertices: Array | slice = slice(None)) -> Array:
        """How many of these vertices are alive at each step."""
        born, gone = (
            np.bincount(ends, minlength=self.steps + 1) for ends in (self.birth[vertices], self.death[vertices] + 1)
        )
        return np.cumsum(born - gone)[:-1]

    def peaks(self, homes: Array, k: int) -> Array:
        return np.array([self.load(homes == h).max() for h in range(k)])


def by_step(steps: Array, count: int) -> list[list[int]]:
    """The items of each step."""
    items: list[list[int]] = [[] for _ in range(count)]
    for item, step in enumerate(steps.tolist()):
        items[step].append(item)
    return items


def timeline_of(kind: str, graph: Graph, layers: Array, order: Iterable[int]) -> Timeline:
    """A vertex exists before it or any neighbour is measured. Rigid layers also make each layer a step early."""
    order = np.fromiter(order, np.int64)
    if kind == "rigid":
        death, birth = layers.astype(np.int64), np.maximum(layers.astype(np.int64) - 1, 0)
    else:
        death = np.full(len(graph), len(order))
        death[order] = np.arange(len(order))
        birth = death.copy()
    for u, v in (graph.edges.T, graph.edges.T[::-1]):
        np.minimum.at(birth, u, death[v])
    return Timeline(kind, layers, order, birth, death)


def layers_of(graph: Graph, given: Array | None) -> Array:
    """Layers numbered from 0 without gaps. The last is not measured: for a program, it is the outputs."""
    if not isinstance(graph, Program):
        if given is None:
            raise InputError("a bare graph has no measurement order; give its layers")
        return np.unique(given, return_inverse=True)[1]
    if given is not None:
        raise InputError("layers are for a bare graph; a circuit or a pattern brings its own")
    layer: dict[int, int] = {}
    for v, measurement in graph.measurements.items():
        layer[v] = 1 + max((layer[u] for u in (*measurement.adapt, *measurement.flip)), default=-1)
    last = 1 + max(layer.values(), default=-1)
    return np.array([layer.get(v, last) for v in range(len(graph))])


def _by_layer(graph: Graph, layers: Array) -> list[int]:
    measured = (
        list(graph.measurements) if isinstance(graph, Program) else np.flatnonzero(layers < layers.max()).tolist()
    )
    return sorted(measured, key=layers.tolist().__getitem__)


def rigid(graph: Graph, layers: Array) -> list[Timeline]:
    return [timeline_of("rigid", graph, layers, _by_layer(graph, layers))]


def eager(graph: Graph, layers: Array, along: Array | None = None) -> list[Timeline]:
    """One measurement a step, in several orders, narrowest first. Layer by layer is never wider than rigid.

    With `along`, only the orders that follow it as far as the dependencies allow.
    """
    by_layer = _by_layer(graph, layers)
    if isinstance(graph, Program):
        needs = {v: sorted({*m.adapt, *m.flip}) for v, m in graph.measurements.items()}
    else:
        needs = {v: [u for u in graph.neighbours(v) if layers[u] < layers[v]] for v in by_layer}
    on_demand = _on_demand(needs if along is None else {v: needs[v] for v in along.tolist() if v in needs})
    unguided = (needs, by_layer) if along is None else ()
    orders = dict.fromkeys(map(tuple, (on_demand, _fewest_new(graph, needs, on_demand), *unguided)))
    return sorted((timeline_of("eager", graph, layers, order) for order in orders), key=lambda t: t.load().max())


TIMELINES = {"rigid": rigid, "eager": eager}


def _on_demand(needs: dict[int, list[int]]) -> list[int]:
    """Measure each vertex just before the first that needs it. That keeps a hub's gadgets together in time."""
    needed = {u for earlier in needs.values() for u in earlier}
    order: dict[int, None] = {}
    stack = [v for v in reversed(needs) if v not in needed]
    while stack:
        if stack[-1] not in order and (missing := [u for u in needs[stack[-1]] if u not in order]):
            stack += reversed(missing)
        else:
            order[stack.pop()] = None
    return list(order)


def _fewest_new(graph: Graph, needs: dict[int, list[int]], preferred: list[int]) -> list[int]:
    """Always measure the ready vertex that calls for the fewest new ones."""
    rank, waiting = {v: i for i, v in enumerate(preferred)}, {v: len(earlier) for v, earlier in needs.items()}
    later: dict[int, list[int]] = {v: [] for v in needs}
    for v, earlier in needs.items():
        for u in earlier:
            later[u].append(v)
    unborn, order = (np.diff(graph.indptr) + 1).tolist(), []
    born: set[int] = set()
    queue = sorted((unborn[v], rank[v], v) for v in needs if not waiting[v])
    while queue:
        v = heapq.heappop(queue)[2]
        if waiting.pop(v, None) is None:
            continue
        order.append(v)
        changed = list(later[v])
        for u in later[v]:
            waiting[u] -= 1
        for u in {v, *graph.neighbours(v)} - born:
            born.add(u)
            for w in (u, *graph.neighbours(u)):
                unborn[w] -= 1
                changed.append(w)
        for w in changed:
            if waiting.get(w) == 0:
                heapq.heappush(queue, (unborn[w], rank[w], w))
    return order
