"""Kernighan-Lin for any k: from a random start, improve each two hamlets that share an edge, until none improves.

A pass over two hamlets swaps vertices on trial, always those that lose least and each only once, even where that cuts
more edges. It then makes the swaps up to the point at which the cut was smallest. It picks the two vertices of a swap
one after the other, as networkx does, rather than trying all pairs as Kernighan and Lin do.
"""

import heapq

import numpy as np

from hamlets.base.arrays import Array, distinct, offsets
from hamlets.base.kernels import kernel
from hamlets.partitioners.sampling import random_homes
from hamlets.partitioners.task import Task
from hamlets.transfers.blocks import cut_edges

_MOST_SWEEPS = 20  # a round number, which bounds the time spent on ever smaller gains


def kernighan_lin(task: Task) -> Array:
    graph = task.graph
    homes = random_homes(task, np.random.default_rng(task.seed))
    free = np.flatnonzero(task.pinned < 0)
    members = free[np.argsort(homes[free], kind="stable")]
    starts = offsets(homes[free], task.k)
    for _ in range(_MOST_SWEEPS):
        u, v = cut_edges(graph, homes)
        pairs = distinct(homes[u].astype(np.int64) * task.k + homes[v])
        saved = _sweep(graph.indptr, graph.indices, homes, members, starts, pairs)
        if not saved:
            break
    return homes


@kernel
def _sweep(indptr: Array, indices: Array, homes: Array, members: Array, starts: Array, pairs: Array) -> int:
    """One pass over each pair of hamlets a and b, given as a * k + b. Return how many fewer edges are cut.

    The free vertices of hamlet h are `members[starts[h] : starts[h + 1]]`.
    """
    n = len(homes)
    k = len(starts) - 1
    loss = np.zeros(n, np.int64)  # how many more edges are cut if the vertex changes sides
    unmoved = np.zeros(n, np.bool_)
    position = np.zeros(n, np.int64)  # in `members`
    saved = 0
    for pair in pairs:
        hamlets = divmod(pair, k)

        # A heap of loss * n + vertex for each side. The comprehensions tell Numba the type of an empty list.
        queues = ([0 for _ in range(0)], [0 for _ in range(0)])
        for side in range(2):
            here, there = hamlets[side], hamlets[1 - side]
            for i in range(starts[here], starts[here + 1]):
                v = members[i]
                position[v] = i
                unmoved[v] = True
                loss[v] = 0
                for u in indices[indptr[v] : indptr[v + 1]]:
                    loss[v] += int(homes[u] == here) - int(homes[u] == there)
                heapq.heappush(queues[side], loss[v] * n + v)

        # Move vertices on trial, from each side in turn.
        moved = []
        total_loss = least_loss = moves_to_keep = 0
        for move in range(2 * min(len(queues[0]), len(queues[1]))):
            side = move % 2
            queued_loss, v = divmod(heapq.heappop(queues[side]), n)
            while not unmoved[v] or queued_loss != loss[v]:  # the entry is out of date
                queued_loss, v = divmod(heapq.heappop(queues[side]), n)
            unmoved[v] = False
            total_loss += queued_loss
            moved.append(v)
            for u in indices[indptr[v] : indptr[v + 1]]:
                if unmoved[u]:
                    loss[u] += -2 if homes[u] == homes[v] else 2
                    its_side = 1 if homes[u] == hamlets[1] else 0
                    heapq.heappush(queues[its_side], loss[u] * n + u)
            if side == 1 and total_loss < least_loss:
                least_loss = total_loss
                moves_to_keep = move + 1
        for hamlet in hamlets:
            for v in members[starts[hamlet] : starts[hamlet + 1]]:
                unmoved[v] = False

        # Make the swaps that paid.
        for i in range(0, moves_to_keep, 2):
            u, v = moved[i], moved[i + 1]
            homes[u], homes[v] = homes[v], homes[u]
            members[position[u]], members[position[v]] = v, u
        saved -= least_loss
    return saved
