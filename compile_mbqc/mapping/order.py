"""The order in which to build a graph: the measurement order that leaves the fewest vertices waiting for edges.

Unlike a villager, a finished vertex holds no site, so the narrowest order for a hamlet need not be the best here.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.dynamic.timeline import Timeline, eager, layers_of, timeline_of
from hamlets.model.graph import Graph, breadth_first_order
from hamlets.model.program import Program

_SMOOTHINGS = 300
_CLEAR_GAIN = 0.85  # on dense graphs all orders are close, and the first, being the most regular, maps best


def build_order(graph: Graph) -> Timeline:
    across = breadth_first_order(graph)
    smoothed = _smoothed(graph, across)
    if isinstance(graph, Program):
        layers = layers_of(graph, None)
        options = [*eager(graph, layers), *eager(graph, layers, along=smoothed)]
    else:
        options = [timeline_of("eager", graph, np.argsort(order), order) for order in (across, smoothed)]
    best = min(options, key=lambda timeline: waiting(graph, timeline))
    return best if waiting(graph, best) < _CLEAR_GAIN * waiting(graph, options[0]) else options[0]


def waiting(graph: Graph, timeline: Timeline) -> int:
    """Summed over the vertices, how many others are made while one waits for its last neighbour."""
    made = np.cumsum(np.bincount(timeline.birth))[timeline.birth]
    last = made.copy()
    for u, v in (graph.edges.T, graph.edges.T[::-1]):
        np.maximum.at(last, u, made[v])
    return int((last - made).sum())


def _smoothed(graph: Graph, order: Array) -> Array:
    """Move each vertex towards its neighbours again and again, which tends to the spectral order."""
    place, degree = np.linspace(-1, 1, len(order))[np.argsort(order)], np.diff(graph.indptr)
    owner = np.repeat(np.arange(len(order)), degree)
    for _ in range(_SMOOTHINGS):
        place = (place + np.bincount(owner, place[graph.indices], len(order))) / (1 + degree)
        place -= place.mean()
        place /= np.abs(place).max() or 1
    return np.argsort(place, kind="stable")
