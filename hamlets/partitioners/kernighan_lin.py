"""Kernighan-Lin for any k: from a random start, improve each two hamlets that share an edge, until none improves.

A pass picks the two vertices of a swap one after the other, as networkx does, rather than trying all pairs.
"""

import heapq

import numpy as np

from hamlets.base.arrays import Array, distinct, offsets
from hamlets.base.kernels import kernel
from hamlets.partitioners.sampling import random_homes
from hamlets.partitioners.task import Task
from hamlets.transfers.blocks import cut_edges

_MOST_SWEEPS = 20


def kernighan_lin(task: Task) -> Array:
    graph, homes = task.graph, random_homes(task, np.random.default_rng(task.seed))
    free = np.flatnonzero(task.pinned < 0)
    members, starts = free[np.argsort(homes[free], kind="stable")], offsets(homes[free], task.k)
    for _ in range(_MOST_SWEEPS):
        u, v = cut_edges(graph, homes)
        pairs = distinct(homes[u].astype(np.int64) * task.k + homes[v])
        if not _sweep(graph.indptr, graph.indices, homes, members, starts, pairs):
            break
    return homes


@kernel
def _sweep(indptr: Array, indices: Array, homes: Array, members: Array, starts: Array, pairs: Array) -> int:
    """One pass over each pair of hamlets. Return how many fewer edges are cut."""
    n, saved = len(homes), 0
    loss, waiting, place = np.zeros(n, np.int64), np.zeros(n, np.bool_), np.zeros(n, np.int64)
    for pair in pairs:
        sides = divmod(pair, len(starts) - 1)
        queues = ([0][:0], [0][:0])
        for side in range(2):
            for i in range(starts[sides[side]], starts[sides[side] + 1]):
                v = members[i]
                loss[v], waiting[v], place[v] = 0, True, i
                for u in indices[indptr[v] : indptr[v + 1]]:
                    loss[v] += int(homes[u] == sides[side]) - int(homes[u] == sides[1 - side])
                heapq.heappush(queues[side], loss[v] * n + v)
        moved, total, best, keep = [0][:0], 0, 0, 0
        for step in range(2 * min(len(queues[0]), len(queues[1]))):
            key, v = divmod(heapq.heappop(queues[step % 2]), n)
            while not waiting[v] or key != loss[v]:
                key, v = divmod(heapq.heappop(queues[step % 2]), n)
            waiting[v] = False
            total += key
            moved.append(v)
            for u in indices[indptr[v] : indptr[v + 1]]:
                if waiting[u]:
                    loss[u] += -2 if homes[u] == homes[v] else 2
                    heapq.heappush(queues[int(homes[u] == sides[1])], loss[u] * n + u)
            if step % 2 and total < best:
                best, keep = total, step + 1
        for side in range(2):
            for v in members[starts[sides[side]] : starts[sides[side] + 1]]:
                waiting[v] = False
        for i in range(0, keep, 2):
            u, v = moved[i], moved[i + 1]
            homes[u], homes[v] = homes[v], homes[u]
            members[place[u]], members[place[v]] = v, u
        saved -= best
    return saved
