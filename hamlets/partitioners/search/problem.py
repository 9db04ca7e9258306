"""The graph as the annealers see it: twins merged into one node, and isolated vertices left out.

Twins are vertices with the same neighbours and the same pin. They belong together, but moving them one at a time gains
nothing until the last has moved, so they move as one node. Isolated vertices cost nothing anywhere, and fill whatever
room is left at the end. Throughout the search, a vertex is the task's and a node is the annealer's.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import from_edges
from hamlets.partitioners.repair import repair
from hamlets.partitioners.task import Task


class Nodes(NamedTuple):
    """The graph of nodes. Indices are unsigned, which spares the kernels a test for negative ones on every access."""

    indptr: Array
    indices: Array
    size: Array  # how many vertices a node stands for
    copy_cost: Array  # the Bell pairs that one copy of it takes
    is_pinned: Array


class Problem(NamedTuple):
    task: Task
    nodes: Nodes
    node_of: Array  # for each vertex; -1 if it is isolated and free
    representative: Array  # for each node, one of its vertices

    @property
    def node_count(self) -> int:
        return len(self.representative)

    def restrict(self, homes: Array) -> Array:
        """Every node's hamlet, given every vertex's."""
        return np.asarray(homes[self.representative], np.uint8)

    def expand(self, node_homes: Array) -> Array:
        """Every vertex's hamlet, within the capacities. The isolated vertices fill the gaps."""
        homes = node_homes.astype(np.int32)[self.node_of]
        isolated = self.node_of < 0
        room = self.task.capacities - np.bincount(homes[~isolated], minlength=self.task.k)
        room_so_far = np.maximum(room, 0).cumsum()
        homes[isolated] = np.searchsorted(room_so_far, np.arange(isolated.sum()), side="right")
        return repair(self.task, homes)


def contract(task: Task, largest: int) -> Problem:
    """Merge twins into nodes of at most `largest` vertices."""
    graph = task.graph
    kept = np.flatnonzero((np.diff(graph.indptr) > 0) | (task.pinned >= 0))
    group = _twin_groups(task, kept, largest) if largest > 1 else np.arange(len(kept))
    _, first, node, size = np.unique(group, return_index=True, return_inverse=True, return_counts=True)
    representative = kept[first]
    node_of = np.full(len(graph), -1, np.int32)
    node_of[kept] = node
    quotient = graph if len(first) == len(graph) else from_edges(range(len(first)), node_of[graph.edges])
    # Twins together add one to a rank, but each adds to a matching.
    copy_cost = size if task.objective == "vcg" else np.ones(len(size))
    nodes = Nodes(
        indptr=quotient.indptr.astype(np.uint32),
        indices=quotient.indices.astype(np.uint32),
        size=size.astype(np.int32),
        copy_cost=copy_cost.astype(np.int32),
        is_pinned=task.pinned[representative] >= 0,
    )
    return Problem(task, nodes, node_of, representative)


def _twin_groups(task: Task, kept: Array, largest: int) -> Array:
    """For each kept vertex, the first of its group, as a position in `kept`."""
    hashes = _twin_hashes(task, kept)
    order = np.argsort(hashes, kind="stable")  # twins now stand in runs, which are cut into groups
    position = np.arange(len(kept))
    starts_run = hashes[order] != np.roll(hashes[order], 1)
    run_start = np.maximum.accumulate(np.where(starts_run, position, 0))
    group_start = position - (position - run_start) % largest
    group = np.empty(len(kept), np.int64)
    group[order] = order[group_start]
    return group


def _twin_hashes(task: Task, kept: Array) -> Array:
    """For each kept vertex, a number that its twins share: the sum of random keys for its neighbours and its pin."""
    graph = task.graph
    n = len(graph)
    keys = np.random.default_rng(0).integers(2**63, size=n + task.k + 1, dtype=np.uint64)
    vertex_keys, pin_keys = keys[:n], keys[n:]
    running_sum = np.concatenate((np.zeros(1, np.uint64), np.cumsum(vertex_keys[graph.indices])))
    neighbour_sum = np.diff(running_sum[graph.indptr])
    open_hash = (neighbour_sum + pin_keys[task.pinned + 1])[kept]
    # Twins that are joined to each other agree only once each counts as its own neighbour.
    closed_hash = open_hash + vertex_keys[kept]
    _, inverse, counts = np.unique(open_hash, return_inverse=True, return_counts=True)
    return np.asarray(np.where(counts[inverse] > 1, open_hash, closed_hash))
