"""BURY (Micciche et al., "Quantum Hamlets", section V): fill each hamlet with whole neighbourhoods, cheapest first.

A vertex is buried once it and all its neighbours are in one hamlet: none of its edges is then cut, so it is in no
matching. Its weight is what burying it would take: the vertices of its closed neighbourhood that have no hamlet yet.
Hamlets are filled one after another, always by burying the lightest vertex, or by taking it alone if its neighbours
do not fit. The seeded variant prefers the vertices that the hamlet has taken already, so that it grows in one piece.

This follows the authors' QuantumHamlets.jl where it differs from the paper's Algorithm 1, down to the ties. As
section VII suggests, a pinned vertex starts out taken by its hamlet, and the hamlet with most vacancies goes first.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, kernel
from hamlets.partitioners.task import Task

# A queue is a tournament tree: entry n + v is vertex v's key, and each entry i below n is the lesser of entries 2i and
# 2i + 1. A key has the weight in its high bits and the vertex in its low ones, so that ties go to the first vertex.
_ROOT = 1
_VERTEX_BITS = 32
_VERTEX_MASK = (1 << _VERTEX_BITS) - 1
_ABSENT = 2**62  # the key of a vertex that is not in the queue


def bury(task: Task) -> Array:
    return _run(task, seeded=False)


def bury_seeded(task: Task) -> Array:
    """BURY that grows each hamlet from one seed: `task.seed_vertex` for the first, else a vertex of least degree."""
    return _run(task, seeded=True)


def _run(task: Task, seeded: bool) -> Array:
    graph = task.graph
    homes = task.pinned.copy()
    is_free = homes < 0
    free_so_far = np.concatenate(([0], np.cumsum(is_free[graph.indices])))
    weight = np.diff(free_so_far[graph.indptr]) + is_free

    anywhere = np.full(2 * len(graph), _ABSENT)  # the queue of all vertices that may be buried next
    preferred = np.full(2 * len(graph), _ABSENT)  # those of them that go first; empty unless seeded
    _enqueue(anywhere, np.flatnonzero(is_free), weight)
    all_pins = np.flatnonzero(~is_free)
    seed = task.seed_vertex
    for hamlet in np.argsort(-task.vacancies, kind="stable").tolist():
        pins = all_pins[task.pinned[all_pins] == hamlet]
        _enqueue(anywhere, pins, weight)
        grow_from = pins
        if seeded:
            if seed < 0 and not len(pins) and anywhere[_ROOT] != _ABSENT:
                seed = int(anywhere[_ROOT] & _VERTEX_MASK)
            if seed >= 0:
                around = np.append(graph.indices[graph.indptr[seed] : graph.indptr[seed + 1]], seed)
                grow_from = np.concatenate((pins, around[homes[around] < 0]))
                seed = -1
            _enqueue(preferred, grow_from, weight)
        room = task.vacancies[hamlet]
        taken = _fill(graph.indptr, graph.indices, homes, weight, anywhere, preferred, hamlet, room, seeded)
        _dequeue(anywhere, np.concatenate((pins, taken)))
        _dequeue(preferred, np.concatenate((grow_from, taken)))
    return homes


@kernel
def _fill(
    indptr: Array,
    indices: Array,
    homes: Array,
    weight: Array,
    anywhere: Array,
    preferred: Array,
    hamlet: int,
    room: int,
    seeded: bool,
) -> Array:
    """Fill one hamlet and return the vertices taken."""
    taken = np.empty(min(room, len(homes)), np.int64)
    count = 0
    allowance = room  # unlike the room, it also shrinks when a vertex that is taken already cannot be buried
    while count < room and anywhere[_ROOT] != _ABSENT:
        lightest = anywhere[_ROOT] if preferred[_ROOT] == _ABSENT else preferred[_ROOT]
        v = lightest & _VERTEX_MASK
        _set_key(anywhere, v, _ABSENT)
        _set_key(preferred, v, _ABSENT)
        if weight[v] <= allowance:
            allowance -= weight[v]
            neighbours_to_take = indptr[v + 1] - indptr[v]
        else:
            allowance -= 1
            neighbours_to_take = 0
        for i in range(1 + neighbours_to_take):  # v itself, and then its neighbours
            u = v if i == 0 else indices[indptr[v] + i - 1]
            if homes[u] >= 0:
                continue
            homes[u] = hamlet
            taken[count] = u
            count += 1
            if seeded and u != v:
                _set_key(preferred, u, weight[u] << _VERTEX_BITS | u)
            _lower_weight(u, weight, anywhere, preferred)
            for edge in range(indptr[u], indptr[u + 1]):
                _lower_weight(indices[edge], weight, anywhere, preferred)
    return taken[:count]


@inner_kernel
def _lower_weight(v: int, weight: Array, anywhere: Array, preferred: Array) -> None:
    weight[v] -= 1
    key = weight[v] << _VERTEX_BITS | v
    leaf = len(weight) + v
    if anywhere[leaf] != _ABSENT:
        _set_key(anywhere, v, key)
    if preferred[leaf] != _ABSENT:
        _set_key(preferred, v, key)


@inner_kernel
def _set_key(queue: Array, v: int, key: int) -> None:
    entry = len(queue) // 2 + v
    while entry >= _ROOT and queue[entry] != key:
        queue[entry] = key
        sibling = entry ^ 1
        key = min(key, queue[sibling])
        entry >>= 1


@kernel
def _enqueue(queue: Array, vertices: Array, weight: Array) -> None:
    for v in vertices:
        _set_key(queue, v, weight[v] << _VERTEX_BITS | v)


@kernel
def _dequeue(queue: Array, vertices: Array) -> None:
    for v in vertices:
        _set_key(queue, v, _ABSENT)
