"""Saran and Vazirani's balanced k-cut: remove the lightest cuts of a Gomory-Hu tree until the pieces pack.

The packing, which is what takes time exponential in k, is an integer program here rather than a dynamic one.
"""

from bisect import bisect_left
from functools import cache
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.model.graph import describe
from hamlets.partitioners.task import Task

_MOST_WORK = 4_000_000  # vertices times (vertices + edges): one maximum flow for each vertex
_MOST_HAMLETS = 32
_MOST_BRANCHES = 10_000


def saran_vazirani(task: Task) -> Array:
    import networkx as nx

    n = len(task.graph)
    if n * (n + len(task.graph.edges)) > _MOST_WORK or task.k > _MOST_HAMLETS:
        raise InputError(
            f"saran-vazirani cannot finish {describe(task.graph)} over {task.k} hamlets: it takes at most "
            f"{_MOST_HAMLETS} hamlets, and vertices x (vertices + edges) up to {_MOST_WORK:,}"
        )
    network = nx.empty_graph(n)
    network.add_edges_from(task.graph.edges.tolist(), capacity=1)
    cuts = sorted(nx.gomory_hu_tree(network).edges(data="weight"), key=lambda cut: cut[2])

    @cache
    def packed(removed: int) -> Any:
        forest = nx.empty_graph(n)
        forest.add_edges_from(cut[:2] for cut in cuts[removed:])
        return _pack(task, [sorted(piece) for piece in nx.connected_components(forest)])

    return np.asarray(packed(bisect_left(range(n), True, key=lambda removed: packed(removed) is not None)))


def _pack(task: Task, pieces: list[list[int]]) -> Array | None:
    """Give each piece one hamlet, or return None if they do not fit."""
    from scipy.optimize import LinearConstraint, milp

    homes = np.full(len(task.graph), -1, np.int32)
    by_size: dict[int, list[list[int]]] = {}
    for piece in pieces:
        pins = set(task.pinned[piece].tolist()) - {-1}
        if len(pins) > 1:
            return None
        if pins:
            homes[piece] = pins.pop()
        else:
            by_size.setdefault(len(piece), []).append(piece)
    room = task.capacities - np.bincount(homes[homes >= 0], minlength=task.k)
    if room.min() < 0 or not by_size:
        return None if room.min() < 0 else homes
    counts = [len(group) for group in by_size.values()]
    constraints = [  # the unknowns: how many pieces of each size go to each hamlet
        LinearConstraint(np.kron(np.eye(len(counts)), np.ones(task.k)), counts, counts),
        LinearConstraint(np.kron(list(by_size), np.eye(task.k)), ub=room),
    ]
    nothing = np.zeros(len(counts) * task.k)
    result = milp(nothing, integrality=1, constraints=constraints, options={"node_limit": _MOST_BRANCHES})
    if result.status == 2:
        return None
    if result.x is None:
        raise InputError(f"saran-vazirani cannot finish packing {len(pieces)} pieces into {task.k} hamlets")
    for group, numbers in zip(by_size.values(), result.x.round().astype(int).reshape(-1, task.k), strict=True):
        for piece, hamlet in zip(group, np.repeat(np.arange(task.k), numbers), strict=True):
            homes[piece] = hamlet
    return homes
