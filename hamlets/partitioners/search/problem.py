"""The graph as the annealers see it: twins merged into one node, and isolated vertices left out."""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import from_edges
from hamlets.partitioners.repair import repair
from hamlets.partitioners.task import Task


class Nodes(NamedTuple):
    """Indices are unsigned, which spares the kernels a test for negative ones on every access."""

    indptr: Array
    indices: Array
    size: Array  # how many vertices a node stands for
    price: Array  # the Bell pairs that one copy of it takes
    fixed: Array


class Problem(NamedTuple):
    task: Task
    nodes: Nodes
    node_of: Array  # for each vertex; -1 if it is isolated and free
    sample: Array  # for each node, one of its vertices

    def restrict(self, homes: Array) -> Array:
        return np.asarray(homes[self.sample], np.uint8)

    def expand(self, node_homes: Array) -> Array:
        """Every vertex's hamlet, within the capacities. The isolated vertices fill the gaps."""
        homes, loose = node_homes.astype(np.int32)[self.node_of], self.node_of < 0
        room = self.task.capacities - np.bincount(homes[~loose], minlength=self.task.k)
        homes[loose] = np.searchsorted(np.maximum(room, 0).cumsum(), np.arange(loose.sum()), side="right")
        return repair(self.task, homes)


def contract(task: Task, largest: int) -> Problem:
    """Merge twins into nodes of at most `largest` vertices. Twins add one to a rank, but each adds to a matching."""
    graph = task.graph
    kept = np.flatnonzero((np.diff(graph.indptr) > 0) | (task.pinned >= 0))
    group = np.arange(len(kept))
    if largest > 1:
        group = _twin_groups(task, kept, largest)
    _, first, node, size = np.unique(group, return_index=True, return_inverse=True, return_counts=True)
    node_of = np.full(len(graph), -1, np.int32)
    node_of[kept] = node
    quotient = graph if len(first) == len(graph) else from_edges(range(len(first)), node_of[graph.edges])
    nodes = Nodes(
        quotient.indptr.astype(np.uint32),
        quotient.indices.astype(np.uint32),
        size.astype(np.int32),
        (size if task.objective == "vcg" else np.ones(len(size))).astype(np.int32),
        task.pinned[kept[first]] >= 0,
    )
    return Problem(task, nodes, node_of, kept[first])


def _twin_groups(task: Task, kept: Array, largest: int) -> Array:
    """For each kept vertex, the first of its group. Neighbourhoods are compared by sums of random keys."""
    graph = task.graph
    keys = np.random.default_rng(0).integers(2**63, size=len(graph) + task.k + 1, dtype=np.uint64)
    sums = np.diff(np.concatenate((keys[:1] * 0, np.cumsum(keys[graph.indices])))[graph.indptr])
    apart = (sums + keys[len(graph) + 1 + task.pinned])[kept]
    _, inverse, counts = np.unique(apart, return_inverse=True, return_counts=True)
    signature = np.where(counts[inverse] > 1, apart, apart + keys[kept])  # or twins that are joined to each other
    order = np.argsort(signature, kind="stable")
    place = np.arange(len(kept))
    run_start = np.maximum.accumulate(np.where(signature[order] != np.roll(signature[order], 1), place, 0))
    group = np.empty(len(kept), np.int64)
    group[order] = order[place - (place - run_start) % largest]
    return group
