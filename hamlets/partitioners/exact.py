"""The least VCG cost of a small graph, by integer programming.

x[v, h] puts vertex v in hamlet h, and y[v, h] gives it a copy there. An edge from u in a to v in b needs y[u, b] or
y[v, a], and the cost is the sum of y. Given x, each pair of hamlets is a bipartite vertex cover, so y comes out whole
without being asked to. `auto` runs first, and the solver is asked only for something cheaper: if there is nothing,
that proves `auto`'s partition optimal.
"""

import math
import time
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, counted
from hamlets.base.sparse import sparse_matrix
from hamlets.partitioners.search.auto import auto
from hamlets.partitioners.task import Task

# Round numbers, past which the solver is not expected to prove anything in its time.
_MOST_VERTICES = 200
_MOST_CONSTRAINTS = 100_000
_SECONDS = {"fast": 5, "default": 60, "max": 600}  # for each effort; `auto` may use half
_FEWEST_SECONDS = 0.1  # for the solver, even if `auto` overran

_INFEASIBLE = 2  # a status of scipy's `milp`
_ROUNDING = 1e-6  # the solver's bound may be this far above a whole number that it stands for


class Solution(NamedTuple):
    homes: Array | None
    bound: int  # no partition costs less


def check_size(vertices: int, edges: int, k: int) -> None:
    if vertices > _MOST_VERTICES or edges * k**2 > _MOST_CONSTRAINTS:
        size = f"{vertices:,} vertices" if vertices > _MOST_VERTICES else f"{counted(edges, 'edge')} over {k} hamlets"
        raise InputError(
            f"exact cannot finish {size}: its limit is {_MOST_VERTICES} vertices, "
            f"and edges x hamlets^2 up to {_MOST_CONSTRAINTS:,}"
        )


def exact(task: Task) -> Array:
    """Look for anything cheaper than what the search finds, and record the bound proved in `task.proved`."""
    check_size(len(task.graph), len(task.graph.edges), task.k)
    seconds = task.time_limit or _SECONDS[task.effort]
    started = time.time()
    task = replace(task, objective="vcg", routes=None, time_limit=seconds / 2)
    homes = auto(task)
    cost = int(task.cost(homes))
    seconds_left = max(_FEWEST_SECONDS, seconds - (time.time() - started))
    solution = solve(task, below=cost, seconds=seconds_left)
    task.proved["vcg"] = solution.bound
    return homes if solution.homes is None else solution.homes


def solve(task: Task, below: int, seconds: float) -> Solution:
    """The best partition found that costs less than `below`, if any, and a cost that none can beat."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    if below == 0:
        return Solution(None, 0)
    n, k = len(task.graph), task.k
    is_x = np.repeat([1, 0], n * k)  # the unknowns are all of x, and then all of y
    is_y = 1 - is_x
    result = milp(
        is_y,
        integrality=is_x,
        bounds=Bounds(0, np.concatenate((_allowed_homes(task).ravel(), np.ones(n * k)))),
        constraints=[*_constraints(task), LinearConstraint(is_y, ub=below - 1)],
        options={"time_limit": seconds},
    )
    if result.status == _INFEASIBLE:
        return Solution(None, below)
    bound = 0
    if result.mip_dual_bound is not None and math.isfinite(result.mip_dual_bound):
        bound = min(below, max(0, math.ceil(result.mip_dual_bound - _ROUNDING)))
    if result.x is None:
        return Solution(None, bound)
    x = result.x[: n * k].reshape(n, k)
    return Solution(x.argmax(axis=1).astype(np.int32), bound)


def _allowed_homes(task: Task) -> Array:
    """Whether each vertex may be in each hamlet."""
    hamlets = np.arange(task.k)
    is_free = task.pinned < 0
    allowed: Array = is_free[:, None] | (task.pinned[:, None] == hamlets)
    if np.ptp(task.capacities) == 0 and is_free.all():
        # The hamlets are alike, so break their symmetry: the i-th vertex by degree is in one of the first i.
        by_degree = np.argsort(-np.diff(task.graph.indptr), kind="stable")
        position = np.argsort(by_degree)
        allowed &= hamlets <= position[:, None]
    return allowed


def _constraints(task: Task) -> list[Any]:
    from scipy.optimize import LinearConstraint

    n, k = len(task.graph), task.k
    edges = task.graph.edges
    x, y = np.arange(2 * n * k).reshape(2, n, k)  # the number of each unknown

    def sums(unknowns: Array, signs: Any = 1, **bounds: Any) -> Any:
        """Bound the signed sum of each row of unknowns."""
        count, terms = unknowns.shape
        values = np.broadcast_to(signs, unknowns.shape).ravel()
        rows = np.repeat(np.arange(count), terms)
        matrix = sparse_matrix(rows, unknowns.ravel(), (count, 2 * n * k), values)
        return LinearConstraint(matrix, **bounds)

    one_home = sums(x, lb=1, ub=1)
    within_capacity = sums(x.T, ub=task.capacities)

    # For each edge and each two hamlets: y[u, b] + y[v, a] >= x[u, a] + x[v, b] - 1.
    u, v = edges.T[:, :, None]
    a, b = np.nonzero(~np.eye(k, dtype=bool))
    terms = np.stack((y[u, b], y[v, a], x[u, a], x[v, b]), axis=-1).reshape(-1, 4)
    covered = sums(terms, [1, 1, -1, -1], lb=-1)

    # Implied, but far tighter while x is fractional: if u is in a and v is not, v comes to a or u goes somewhere.
    both_ways = np.concatenate((edges, edges[:, ::-1]))
    u, v = np.repeat(both_ways, k, axis=0).T
    a = np.tile(np.arange(k), len(both_ways))
    elsewhere = (a[:, None] + np.arange(1, k)) % k
    terms = np.column_stack((x[u, a], x[v, a], y[v, a], y[u[:, None], elsewhere]))
    covered_somehow = sums(terms, [-1] + [1] * (k + 1), lb=0)

    return [one_home, within_capacity, covered, covered_somehow]
