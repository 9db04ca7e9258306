"""Saran and Vazirani's balanced k-cut: remove the lightest cuts of a Gomory-Hu tree until the pieces pack.

Each edge of a Gomory-Hu tree stands for a minimum cut of the graph. Removing the lightest few leaves pieces, which
must go whole into the hamlets. Removing more only makes that easier, so the fewest that do are found by bisection.
The packing, which is what takes time exponential in k, is an integer program here rather than a dynamic one.
"""

from bisect import bisect_left
from functools import cache
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.partitioners.task import Task

# Round numbers, past which a refusal serves the user better than a long wait.
_MOST_WORK = 4_000_000  # vertices times (vertices + edges): one maximum flow for each vertex
_MOST_HAMLETS = 32
_MOST_BRANCHES = 10_000  # in the search for one packing

_INFEASIBLE = 2  # a status of scipy's `milp`


class _Cut(NamedTuple):
    """An edge of the Gomory-Hu tree."""

    u: int
    v: int
    weight: int


def check_size(vertices: int, edges: int, k: int) -> None:
    if vertices * (vertices + edges) > _MOST_WORK or k > _MOST_HAMLETS:
        size = f"{k} hamlets" if k > _MOST_HAMLETS else f"{vertices:,} vertices and their edges"
        raise InputError(
            f"saran-vazirani cannot finish {size}: its limit is {_MOST_HAMLETS} hamlets, "
            f"and vertices x (vertices + edges) up to {_MOST_WORK:,}"
        )


def saran_vazirani(task: Task) -> Array:
    import networkx as nx

    n = len(task.graph)
    check_size(n, len(task.graph.edges), task.k)
    graph = nx.empty_graph(n)
    graph.add_edges_from(task.graph.edges.tolist(), capacity=1)
    cuts = [_Cut(*edge) for edge in nx.gomory_hu_tree(graph).edges(data="weight")]
    cuts.sort(key=lambda cut: cut.weight)

    @cache
    def packing(removed: int) -> Array | None:
        forest = nx.empty_graph(n)
        forest.add_edges_from((cut.u, cut.v) for cut in cuts[removed:])
        return _pack(task, [sorted(piece) for piece in nx.connected_components(forest)])

    fewest = bisect_left(range(n), True, key=lambda removed: packing(removed) is not None)
    return np.asarray(packing(fewest))


def _pack(task: Task, pieces: list[list[int]]) -> Array | None:
    """Give each piece one hamlet, or return None if they do not fit."""
    from scipy.optimize import LinearConstraint, milp

    homes = np.full(len(task.graph), -1, np.int32)
    free_by_size: dict[int, list[list[int]]] = {}
    for piece in pieces:
        pinned_to = set(task.pinned[piece].tolist()) - {-1}
        if len(pinned_to) > 1:
            return None
        if pinned_to:
            homes[piece] = pinned_to.pop()
        else:
            free_by_size.setdefault(len(piece), []).append(piece)
    room = task.capacities - np.bincount(homes[homes >= 0], minlength=task.k)
    if room.min() < 0:
        return None
    if not free_by_size:
        return homes

    # The unknowns: how many pieces of each size go to each hamlet. Any solution will do.
    sizes = list(free_by_size)
    counts = [len(free_by_size[size]) for size in sizes]
    all_placed = LinearConstraint(np.kron(np.eye(len(sizes)), np.ones(task.k)), counts, counts)
    within_room = LinearConstraint(np.kron(sizes, np.eye(task.k)), ub=room)
    no_cost = np.zeros(len(sizes) * task.k)
    result = milp(no_cost, integrality=1, constraints=[all_placed, within_room], options={"node_limit": _MOST_BRANCHES})
    if result.status == _INFEASIBLE:
        return None
    if result.x is None:
        raise InputError(f"saran-vazirani cannot finish packing {len(pieces)} pieces into {task.k} hamlets")

    placed = result.x.round().astype(int).reshape(len(sizes), task.k)
    for size, in_each_hamlet in zip(sizes, placed, strict=True):
        hamlets = np.repeat(np.arange(task.k), in_each_hamlet)
        for piece, hamlet in zip(free_by_size[size], hamlets, strict=True):
            homes[piece] = hamlet
    return homes
