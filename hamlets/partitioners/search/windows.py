"""Cut a task with too many hamlets for a set of bits into windows of neighbouring hamlets."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, distinct
from hamlets.model.graph import from_edges
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.task import Task
from hamlets.transfers.counting import pairwise_form

_INSIDE = 30  # the other bits stand for the hamlets around the window, several to a bit if need be


class Window(NamedTuple):
    task: Task
    homes: Array
    vertices: Array  # the whole task's numbers for the window's
    hamlets: Array

    def write_back(self, found: Array, homes: Array) -> None:
        free = self.task.pinned < 0
        homes[self.vertices[free]] = self.hamlets[found[free]]


def windows(task: Task, homes: Array, seed: int) -> Iterator[Window]:
    """Each hamlet is in one window. The vertices just outside a window are in it too, pinned to full hamlets."""
    ends, count = homes[task.graph.edges], -(-task.k // _INSIDE)
    group = metis(
        Task(from_edges(range(task.k), ends), np.full(count, _INSIDE), np.full(task.k, -1, np.int32), seed=seed)
    )
    for g in range(count):
        hamlets, edges = np.flatnonzero(group == g), task.graph.edges[(group[ends] == g).any(axis=1)]
        if not len(edges):
            continue
        vertices = distinct(np.concatenate((edges.ravel(), np.flatnonzero(group[homes] == g))))
        outside = group[homes[vertices]] != g
        local = np.searchsorted(hamlets, homes[vertices]).astype(np.int32)
        beyond = np.unique(homes[vertices[outside]], return_inverse=True)[1] % (MOST_HAMLETS - _INSIDE)
        local[outside] = len(hamlets) + beyond
        part = replace(
            task,
            objective=pairwise_form(task.objective),
            routes=None,
            graph=from_edges(range(len(vertices)), np.searchsorted(vertices, edges)),
            capacities=np.concatenate((task.capacities[hamlets], np.bincount(beyond))),
            pinned=np.where(outside | (task.pinned[vertices] >= 0), local, -1).astype(np.int32),
        )
        yield Window(part, local, vertices, hamlets)
