"""The least VCG cost of a small graph, by integer programming.

x[v, h] puts vertex v in hamlet h, and y[v, h] gives it a copy there. An edge from u in a to v in b needs y[u, b] or
y[v, a]. Given x, each pair of hamlets is a bipartite vertex cover, so y comes out whole without being asked to.
"""

import math
import time
from dataclasses import replace
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.model.graph import describe
from hamlets.partitioners.search.auto import auto
from hamlets.partitioners.task import Task

_MOST_VERTICES = 200
_MOST_CONSTRAINTS = 100_000
_SECONDS = {"fast": 5, "default": 60, "max": 600}


def exact(task: Task) -> Array:
    """Look for anything cheaper than what the search finds, and record the bound proved in `task.proved`."""
    if len(task.graph) > _MOST_VERTICES or len(task.graph.edges) * task.k**2 > _MOST_CONSTRAINTS:
        raise InputError(
            f"exact cannot finish {describe(task.graph)} over {task.k} hamlets: it takes at most "
            f"{_MOST_VERTICES} vertices, and edges x hamlets^2 up to {_MOST_CONSTRAINTS:,}"
        )
    seconds, start = task.time_limit or _SECONDS[task.effort], time.time()
    task = replace(task, objective="vcg", routes=None, time_limit=seconds / 2)
    homes = auto(task)
    found, task.proved["vcg"] = solve(task, int(task.cost(homes)), max(0.1, seconds - (time.time() - start)))
    return homes if found is None else found


def solve(task: Task, below: int, seconds: float) -> tuple[Array | None, int]:
    """The best partition found that costs less than `below`, if any, and a cost that none can beat."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    if below == 0:
        return None, 0
    n, k = len(task.graph), task.k
    cost = np.repeat([0, 1], n * k)
    allowed = (task.pinned[:, None] < 0) | (task.pinned[:, None] == np.arange(k))
    if np.ptp(task.capacities) == 0 and (task.pinned < 0).all():  # the hamlets are alike, so name them in order
        order = np.argsort(np.argsort(-np.diff(task.graph.indptr), kind="stable"))
        allowed &= np.arange(k) <= order[:, None]
    result = milp(
        cost,
        integrality=1 - cost,
        bounds=Bounds(0, np.concatenate((allowed.ravel(), np.ones(n * k)))),
        constraints=[*_constraints(task), LinearConstraint(cost, ub=below - 1)],
        options={"time_limit": seconds},
    )
    if result.status == 2:
        return None, below
    bound = result.mip_dual_bound
    proved = min(below, max(0, math.ceil(bound - 1e-6))) if bound is not None and math.isfinite(bound) else 0
    return None if result.x is None else result.x[: n * k].reshape(n, k).argmax(axis=1).astype(np.int32), proved


def _constraints(task: Task) -> list[Any]:
    from scipy.optimize import LinearConstraint
    from scipy.sparse import coo_array

    n, k = len(task.graph), task.k
    x, y = np.arange(2 * n * k).reshape(2, n, k)

    def rows(columns: Array, signs: Any = 1, **bounds: Any) -> Any:
        """One constraint for each row of variables."""
        values, row = (
            np.broadcast_to(signs, columns.shape).ravel(),
            np.repeat(np.arange(len(columns)), columns.shape[1]),
        )
        return LinearConstraint(
            coo_array((values, (row, columns.ravel())), (len(columns), 2 * n * k)).tocsr(), **bounds
        )

    u, v = task.graph.edges.T[:, :, None]
    a, b = np.nonzero(~np.eye(k, dtype=bool))
    covered = np.stack((y[u, b], y[v, a], x[u, a], x[v, b]), axis=-1).reshape(-1, 4)
    # Implied, but far tighter while x is fractional: if u is in a and v is not, v comes to a or u goes somewhere.
    u, v = np.repeat(np.concatenate((task.graph.edges, task.graph.edges[:, ::-1])), k, axis=0).T
    a = np.arange(len(u)) % k
    parted = np.column_stack((x[u, a], x[v, a], y[v, a], y[u[:, None], (a[:, None] + np.arange(1, k)) % k]))
    return [
        rows(x, lb=1, ub=1),
        rows(x.T, ub=task.capacities),
        rows(covered, [1, 1, -1, -1], lb=-1),
        rows(parted, [-1] + [1] * (k + 1), lb=0),
    ]
