"""Make any assignment respect the capacities and the pins, cutting few more edges."""

import heapq

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel
from hamlets.partitioners.task import Task


def repair(task: Task, homes: Array) -> Array:
    homes = np.where(task.pinned >= 0, task.pinned, homes).astype(np.int32)
    room = task.capacities - np.bincount(homes, minlength=task.k)
    if room.min() < 0:
        _drain(task.graph.indptr, task.graph.indices, homes, room, task.pinned < 0)
    return homes


@kernel
def _best_move(indptr: Array, indices: Array, homes: Array, room: Array, tally: Array, v: int) -> tuple[int, int]:
    """The edges lost by moving v to the best neighbouring hamlet with room, and that hamlet (or -1)."""
    target, most = -1, 0
    for u in indices[indptr[v] : indptr[v + 1]]:
        tally[homes[u]] += 1
        if room[homes[u]] > 0 and tally[homes[u]] > most:
            target, most = homes[u], tally[homes[u]]
    loss = tally[homes[v]] - most
    for u in indices[indptr[v] : indptr[v + 1]]:
        tally[homes[u]] = 0
    return loss, target


@kernel
def _drain(indptr: Array, indices: Array, homes: Array, room: Array, movable: Array) -> None:
    """Empty the overfull hamlets, least loss first. Queued losses are estimates, checked when they come up."""
    n, tally, spare = len(homes), np.zeros(len(room), np.int64), 0
    estimate, queue = np.zeros(n, np.int64), [0][:0]
    for v in range(n):
        if movable[v] and room[homes[v]] < 0:
            estimate[v] = _best_move(indptr, indices, homes, room, tally, v)[0]
            heapq.heappush(queue, estimate[v] * n + v)
    while queue:
        expected, v = divmod(heapq.heappop(queue), n)
        if room[homes[v]] >= 0 or expected != estimate[v]:
            continue
        estimate[v], target = _best_move(indptr, indices, homes, room, tally, v)
        if estimate[v] > expected:
            heapq.heappush(queue, estimate[v] * n + v)
            continue
        while room[spare] <= 0:
            spare += 1
        room[homes[v]] += 1
        homes[v] = spare if target < 0 else target
        room[homes[v]] -= 1
        for u in indices[indptr[v] : indptr[v + 1]]:
            if movable[u] and room[homes[u]] < 0:
                estimate[u] -= 2
                heapq.heappush(queue, estimate[u] * n + u)
