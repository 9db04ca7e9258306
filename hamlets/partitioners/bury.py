"""BURY (Micciche et al., "Quantum Hamlets", section V): fill each hamlet with whole neighbourhoods, cheapest first.

This follows the authors' QuantumHamlets.jl where it differs from the paper's Algorithm 1, down to the ties. As
section VII suggests, a pinned vertex starts out taken by its hamlet, and the hamlet with most vacancies goes first.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel
from hamlets.partitioners.task import Task

_ABSENT = 2**62


def bury(task: Task) -> Array:
    return _run(task, seeded=False)


def bury_seeded(task: Task) -> Array:
    """BURY that grows each hamlet from one seed: `task.seed_vertex` for the first, else a vertex of least degree."""
    return _run(task, seeded=True)


def _run(task: Task, seeded: bool) -> Array:
    graph, homes = task.graph, task.pinned.copy()
    free = np.concatenate(([0], np.cumsum(homes[graph.indices] < 0)))
    weight = np.diff(free[graph.indptr]) + (homes < 0)
    anywhere, region = np.full((2, 2 * len(graph)), _ABSENT)
    _enter(anywhere, np.flatnonzero(homes < 0), weight)
    pins = np.flatnonzero(homes >= 0)
    seed = task.seed_vertex
    for h in np.argsort(-task.vacancies, kind="stable").tolist():
        members = nearby = pins[task.pinned[pins] == h]
        _enter(anywhere, members, weight)
        if seeded:
            if seed < 0 and not len(members) and anywhere[1] != _ABSENT:
                seed = int(anywhere[1] & 0xFFFFFFFF)
            if seed >= 0:
                around = np.append(graph.indices[graph.indptr[seed] : graph.indptr[seed + 1]], seed)
                nearby, seed = np.concatenate((members, around[homes[around] < 0])), -1
            _enter(region, nearby, weight)
        taken = _fill(graph.indptr, graph.indices, homes, weight, anywhere, region, h, task.vacancies[h], seeded)
        _leave(anywhere, np.concatenate((members, taken)))
        _leave(region, np.concatenate((nearby, taken)))
    return homes


# The queues are tournament trees over weight << 32 | vertex: leaf n + v is vertex v, and entry 1 is the least.
@kernel
def _set(tree: Array, v: int, key: int) -> None:
    i = len(tree) // 2 + v
    while i >= 1 and tree[i] != key:
        tree[i] = key
        key = min(key, tree[i ^ 1])
        i >>= 1


@kernel
def _enter(tree: Array, vertices: Array, weight: Array) -> None:
    for v in vertices:
        _set(tree, v, weight[v] << 32 | v)


@kernel
def _lighten(v: int, weight: Array, anywhere: Array, region: Array) -> None:
    weight[v] -= 1
    if anywhere[len(weight) + v] != _ABSENT:
        _set(anywhere, v, weight[v] << 32 | v)
    if region[len(weight) + v] != _ABSENT:
        _set(region, v, weight[v] << 32 | v)


@kernel
def _fill(
    indptr: Array,
    indices: Array,
    homes: Array,
    weight: Array,
    anywhere: Array,
    region: Array,
    hamlet: int,
    room: int,
    seeded: bool,
) -> Array:
    """Fill one hamlet and return the vertices taken. A weight counts the untaken of a closed neighbourhood."""
    taken, count, budget = np.empty(min(room, len(homes)), np.int64), 0, room
    while count < room and anywhere[1] != _ABSENT:
        v = (anywhere[1] if region[1] == _ABSENT else region[1]) & 0xFFFFFFFF
        _set(anywhere, v, _ABSENT)
        _set(region, v, _ABSENT)
        whole = weight[v] <= budget
        budget -= weight[v] if whole else 1
        for e in range(indptr[v] - 1, indptr[v + 1] if whole else indptr[v]):
            u = v if e < indptr[v] else indices[e]
            if homes[u] >= 0:
                continue
            homes[u], taken[count] = hamlet, u
            count += 1
            if seeded and u != v:
                _set(region, u, weight[u] << 32 | u)
            _lighten(u, weight, anywhere, region)
            for f in range(indptr[u], indptr[u + 1]):
                _lighten(indices[f], weight, anywhere, region)
    return taken[:count]


@kernel
def _leave(tree: Array, vertices: Array) -> None:
    for v in vertices:
        _set(tree, v, _ABSENT)
