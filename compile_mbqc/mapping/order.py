"""The order in which to build a graph: the measurement order that leaves the fewest vertices waiting for edges.

The candidates are eager timelines, in which a vertex is made when a measurement first needs it. For a plain graph they
measure in breadth-first order, or in a smoothed version of it. For a program they follow its dependencies, with or
without the smoothed order as a guide. Unlike a villager, a vertex with all its edges holds no site, so the narrowest
order for a hamlet need not be the best here.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.dynamic.timeline import Timeline, eager, layers_of, timeline_of
from hamlets.model.graph import Graph, breadth_first_order
from hamlets.model.program import Program, is_state

_SMOOTHINGS = 300  # set by trial: more rounds come closer to the spectral order, and each is a pass over the edges
# Another order replaces the first only below this share of its waiting. Set by trial: on dense graphs all orders are
# close, and the first, being the most regular, maps best.
_CLEAR_GAIN = 0.85


def build_order(graph: Graph) -> Timeline:
    """The candidate with the least `waiting`, if it clearly beats the first."""
    breadth_first = breadth_first_order(graph)
    smoothed = _smoothed(graph, breadth_first)
    if isinstance(graph, Program) and not is_state(graph):
        layers = layers_of(graph, None)
        options = [*eager(graph, layers), *eager(graph, layers, along=smoothed)]
    else:
        options = [timeline_of("eager", graph, np.argsort(order), order) for order in (breadth_first, smoothed)]
    first = options[0]
    best = min(options, key=lambda timeline: waiting(graph, timeline))
    return best if waiting(graph, best) < _CLEAR_GAIN * waiting(graph, first) else first


def waiting(graph: Graph, timeline: Timeline) -> int:
    """Summed over the vertices, how many others are made while one waits for its last neighbour."""
    made_by_step = np.cumsum(np.bincount(timeline.birth))
    at_birth = made_by_step[timeline.birth]
    at_last_neighbour = at_birth.copy()
    u, v = graph.edges.T
    np.maximum.at(at_last_neighbour, u, at_birth[v])
    np.maximum.at(at_last_neighbour, v, at_birth[u])
    return int((at_last_neighbour - at_birth).sum())


def _smoothed(graph: Graph, order: Array) -> Array:
    """Move each vertex towards its neighbours again and again, which tends to the spectral order."""
    n = len(order)
    place = np.linspace(-1, 1, n)[np.argsort(order)]
    degree = np.diff(graph.indptr)
    owner = np.repeat(np.arange(n), degree)  # of each entry of `graph.indices`
    for _ in range(_SMOOTHINGS):
        neighbours_sum = np.bincount(owner, weights=place[graph.indices], minlength=n)
        place = (place + neighbours_sum) / (1 + degree)
        # Averaging alone would draw every vertex to one point.
        place -= place.mean()
        place /= np.abs(place).max() or 1
    return np.argsort(place, kind="stable")
