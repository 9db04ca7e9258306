"""Cut a task with too many hamlets for a set of bits into windows of neighbouring hamlets.

METIS groups the hamlets that share edges. Each group becomes a task of its own, in which its vertices may move among
its hamlets, and their neighbours outside are pinned. No vertex is free in two windows, so all are annealed at once.
A window ignores the network's distances.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, distinct
from hamlets.model.graph import from_edges
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.task import Task, no_pins
from hamlets.transfers.counting import pairwise_form

# About half the bits each: more inside leave the vertices more choice, and more outside tell more hamlets apart.
_HAMLETS_INSIDE = 30
_HAMLETS_OUTSIDE = MOST_HAMLETS - _HAMLETS_INSIDE  # if there are more around the window, several share a bit


class Window(NamedTuple):
    task: Task
    homes: Array  # the partition so far, in the window's numbers
    vertices: Array  # the whole task's number for each of the window's vertices
    hamlets: Array  # and for each hamlet inside it

    def write_back(self, found: Array, homes: Array) -> None:
        """Copy a partition of the window into `homes`, a partition of the whole."""
        free = self.task.pinned < 0
        homes[self.vertices[free]] = self.hamlets[found[free]]


def windows(task: Task, homes: Array, seed: int) -> Iterator[Window]:
    """Each hamlet is in one window. A window with no edges is left out."""
    count = -(-task.k // _HAMLETS_INSIDE)
    edge_homes = homes[task.graph.edges]
    hamlet_graph = from_edges(range(task.k), edge_homes)
    window_of = metis(Task(hamlet_graph, np.full(count, _HAMLETS_INSIDE), no_pins(task.k), seed=seed))
    for window in range(count):
        is_inside = window_of == window
        edges = task.graph.edges[is_inside[edge_homes].any(axis=1)]
        if len(edges):
            yield _window(task, homes, is_inside, edges)


def _window(task: Task, homes: Array, is_inside: Array, edges: Array) -> Window:
    """The window on the hamlets that `is_inside` marks, given the edges with an end in one of them."""
    hamlets = np.flatnonzero(is_inside)
    vertices = distinct(np.concatenate((edges.ravel(), np.flatnonzero(is_inside[homes]))))
    local_homes = np.searchsorted(hamlets, homes[vertices]).astype(np.int32)

    # The hamlets outside are numbered after those inside, and are exactly full, so that nothing moves there.
    outside = ~is_inside[homes[vertices]]
    _, outer_homes = np.unique(homes[vertices[outside]], return_inverse=True)
    outer_homes %= _HAMLETS_OUTSIDE
    local_homes[outside] = len(hamlets) + outer_homes

    is_pinned = outside | (task.pinned[vertices] >= 0)
    local_task = replace(
        task,
        objective=pairwise_form(task.objective),
        routes=None,
        graph=from_edges(range(len(vertices)), np.searchsorted(vertices, edges)),
        capacities=np.concatenate((task.capacities[hamlets], np.bincount(outer_homes))),
        pinned=np.where(is_pinned, local_homes, -1).astype(np.int32),
    )
    return Window(local_task, local_homes, vertices, hamlets)
