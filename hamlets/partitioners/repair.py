"""Make any assignment respect the capacities and the pins, cutting few more edges.

Pinned vertices go home first. Then vertices leave the overfull hamlets one at a time, always the one whose move cuts
fewest more edges. It goes to the hamlet with room that has most of its neighbours, or else to the first with room.
"""

import heapq

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel
from hamlets.partitioners.task import Task


def repair(task: Task, homes: Array) -> Array:
    homes = np.where(task.pinned >= 0, task.pinned, homes).astype(np.int32)
    room = task.capacities - np.bincount(homes, minlength=task.k)
    if room.min() < 0:
        _move_excess(task.graph.indptr, task.graph.indices, homes, room, task.pinned < 0)
    return homes


@kernel
def _best_move(indptr: Array, indices: Array, homes: Array, room: Array, tally: Array, v: int) -> tuple[int, int]:
    """How many more edges are cut if v moves to the best neighbouring hamlet with room, and that hamlet (or -1).

    `tally` is scratch for counting v's neighbours in each hamlet, and is all zeros before and after.
    """
    target = -1
    most = 0
    for u in indices[indptr[v] : indptr[v + 1]]:
        hamlet = homes[u]
        tally[hamlet] += 1
        if room[hamlet] > 0 and tally[hamlet] > most:
            target = hamlet
            most = tally[hamlet]
    loss = tally[homes[v]] - most
    for u in indices[indptr[v] : indptr[v + 1]]:
        tally[homes[u]] = 0
    return loss, target


@kernel
def _move_excess(indptr: Array, indices: Array, homes: Array, room: Array, movable: Array) -> None:
    """Move vertices out of overfull hamlets, least loss first. Queued losses are estimates, checked as they come up."""
    n = len(homes)
    tally = np.zeros(len(room), np.int64)
    loss = np.zeros(n, np.int64)
    queue = [0 for _ in range(0)]  # a heap of loss * n + vertex; the comprehension tells Numba its type
    for v in range(n):
        if movable[v] and room[homes[v]] < 0:
            loss[v], _ = _best_move(indptr, indices, homes, room, tally, v)
            heapq.heappush(queue, loss[v] * n + v)

    first_with_room = 0
    while queue:
        queued_loss, v = divmod(heapq.heappop(queue), n)
        if room[homes[v]] >= 0 or queued_loss != loss[v]:  # the entry is out of date
            continue
        loss[v], target = _best_move(indptr, indices, homes, room, tally, v)
        if loss[v] > queued_loss:
            heapq.heappush(queue, loss[v] * n + v)
            continue
        while room[first_with_room] <= 0:
            first_with_room += 1
        room[homes[v]] += 1
        homes[v] = first_with_room if target < 0 else target
        room[homes[v]] -= 1
        for u in indices[indptr[v] : indptr[v + 1]]:
            if movable[u] and room[homes[u]] < 0:
                loss[u] -= 2  # at best, u has one neighbour fewer at home and one more where it would go
                heapq.heappush(queue, loss[u] * n + u)
