"""When each vertex is made and measured (Quantum Hamlets, section VII).

A `rigid` timeline is the paper's section VII B: make the next layer, then measure this one. Real patterns have edges
across several layers, so here a vertex is also made before any of its neighbours is measured. An `eager` timeline is
the non-rigid case of section VII C: it measures one vertex a step, and makes each as late as it can.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.dynamic.orders import fewest_new, on_demand
from hamlets.model.graph import Graph
from hamlets.model.program import Program, is_state


class Timeline(NamedTuple):
    """Each step makes some vertices, entangles, and measures some. The last step measures none."""

    kind: str  # a key of TIMELINES
    layers: Array  # each vertex's layer
    order: Array  # the measured vertices, in the order of their measurement
    birth: Array  # each vertex's first step
    death: Array  # and its last

    @property
    def steps(self) -> int:
        return int(self.death.max()) + 1

    def load(self, vertices: Array | slice = slice(None)) -> Array:
        """How many of these vertices are alive at each step."""
        steps = self.steps
        born = np.bincount(self.birth[vertices], minlength=steps + 1)
        gone = np.bincount(self.death[vertices] + 1, minlength=steps + 1)
        return np.cumsum(born - gone)[:steps]

    def peaks(self, homes: Array, k: int) -> Array:
        """The most vertices that each hamlet holds at once."""
        return np.array([self.load(homes == hamlet).max() for hamlet in range(k)])


class Step(NamedTuple):
    """The vertices of one step of a timeline."""

    born: list[int]
    dying: list[int]  # those whose last step this is
    measured: list[int]  # the same in the order of their measurement; but none in the last step


def by_step(steps: Array, count: int) -> list[list[int]]:
    """The items of each of `count` steps, where item i belongs to `steps[i]`."""
    items: list[list[int]] = [[] for _ in range(count)]
    for item, step in enumerate(steps.tolist()):
        items[step].append(item)
    return items


def steps_of(timeline: Timeline) -> list[Step]:
    born = by_step(timeline.birth, timeline.steps)
    dying = by_step(timeline.death, timeline.steps)
    measured: list[list[int]] = [[] for _ in range(timeline.steps)]
    death = timeline.death.tolist()
    for v in timeline.order.tolist():
        measured[death[v]].append(v)
    return list(map(Step, born, dying, measured))


def timeline_of(kind: str, graph: Graph, layers: Array, order: Iterable[int]) -> Timeline:
    """A vertex exists before it or any neighbour is measured. Rigid layers also make each layer a step early."""
    order = np.fromiter(order, np.int64)
    if kind == "rigid":
        death = layers.astype(np.int64)
        birth = np.maximum(death - 1, 0)
    else:
        death = np.full(len(graph), len(order))
        death[order] = np.arange(len(order))
        birth = death.copy()
    u, v = graph.edges.T
    np.minimum.at(birth, u, death[v])
    np.minimum.at(birth, v, death[u])
    return Timeline(kind, layers, order, birth, death)


def with_resident_inputs(timeline: Timeline, program: Program) -> Timeline:
    """The same, with all the program's inputs there from the first step."""
    birth = timeline.birth.copy()
    birth[list(program.inputs)] = 0
    return timeline._replace(birth=birth)


def layers_of(graph: Graph, given: Array | None) -> Array:
    """Layers numbered from 0 without gaps. The last is not measured: for a program, it is the outputs."""
    if is_state(graph):
        raise InputError("a dynamic plan reuses measured qubits, but a stabilizer state keeps all; use a static plan")
    if isinstance(graph, Program):
        if given is not None:
            raise InputError("layers are for a bare graph; a circuit or a pattern brings its own")
        return _dependency_depths(graph)
    if given is None:
        raise InputError("a bare graph has no measurement order; give its layers")
    _, renumbered = np.unique(given, return_inverse=True)
    return renumbered


def _dependency_depths(program: Program) -> Array:
    """A measurement lies one layer past the last whose outcome it depends on, and the outputs past them all."""
    layer: dict[int, int] = {}
    for v, measurement in program.measurements.items():
        layer[v] = 1 + max((layer[u] for u in (*measurement.adapt, *measurement.flip)), default=-1)
    output_layer = 1 + max(layer.values(), default=-1)
    return np.array([layer.get(v, output_layer) for v in range(len(program))])


def _measured_by_layer(graph: Graph, layers: Array) -> list[int]:
    if isinstance(graph, Program):
        measured = list(graph.measurements)
    else:
        measured = np.flatnonzero(layers < layers.max()).tolist()
    return sorted(measured, key=layers.tolist().__getitem__)


def rigid(graph: Graph, layers: Array) -> list[Timeline]:
    """The one timeline that measures a whole layer a step."""
    return [timeline_of("rigid", graph, layers, _measured_by_layer(graph, layers))]


def eager(graph: Graph, layers: Array, along: Array | None = None) -> list[Timeline]:
    """One measurement a step, in several orders, the lowest peak first.

    One of the orders is layer by layer, whose peak is never above the rigid one. With `along`, the orders are only
    those that follow it as far as the dependencies allow.
    """
    by_layer = _measured_by_layer(graph, layers)
    if isinstance(graph, Program):
        needs = {v: sorted({*measurement.adapt, *measurement.flip}) for v, measurement in graph.measurements.items()}
    else:
        needs = {v: [u for u in graph.neighbours(v) if layers[u] < layers[v]] for v in by_layer}

    if along is None:
        demanded = on_demand(needs)
        as_given = list(needs)
        orders = [demanded, fewest_new(graph, needs, demanded), as_given, by_layer]
    else:
        demanded = on_demand({v: needs[v] for v in along.tolist() if v in needs})
        orders = [demanded, fewest_new(graph, needs, demanded)]

    distinct_orders = dict.fromkeys(tuple(order) for order in orders)
    timelines = [timeline_of("eager", graph, layers, order) for order in distinct_orders]
    return sorted(timelines, key=lambda timeline: timeline.load().max())


TIMELINES = {"rigid": rigid, "eager": eager}
