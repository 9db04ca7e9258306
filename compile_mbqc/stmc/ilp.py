"""Place and route one subgraph with the fewest states and fusions (STMC, section III-B), on scipy's HiGHS.

Unlike the paper's model, a site holds one node or one route, since a small resource state cannot carry more.
Every site on a route adds one state and one fusion, so the objective comes down to the number of those sites.
"""

import math
import time
from collections.abc import Hashable
from typing import Any

import numpy as np

from compile_mbqc.hardware.machine import Grid
from compile_mbqc.stmc.tile import Mapping, Subgraph, leaves_a_way

_MOST_VARIABLES = 6000
_MOST_BRANCHES = 200


class Solver:
    """Improves greedy mappings while its time lasts, and adds up their costs beside the bounds that it proves."""

    def __init__(self, grid: Grid, seconds: float) -> None:
        self.grid, self.deadline, self.each = grid, time.monotonic() + seconds, seconds / 10
        self.known: dict[Hashable, tuple[list[int], list[list[int]], int]] = {}
        self.figures = dict.fromkeys(("subgraphs", "optimal", "repeated", "cost", "bound"), 0)

    def __call__(self, subgraph: Subgraph, greedy: Mapping) -> Mapping:
        name = subgraph.delayed | {node: -1 - i for i, node in enumerate(subgraph.new)}
        edges, staying = (
            tuple((name[a], name[b]) for a, b in subgraph.edges),
            frozenset(map(name.get, subgraph.staying)),
        )
        key = frozenset(name.values()), edges, staying
        self.figures["repeated"] += key in self.known
        if key not in self.known:
            found, least = self._solve(subgraph, greedy)
            self.known[key] = [found.sites[node] for node in subgraph.new], found.routes, least
        sites, routes, least = self.known[key]
        mapping, fixed = Mapping(dict(zip(subgraph.new, sites, strict=True)), routes), len(name) + len(edges)
        gains = {
            "subgraphs": 1,
            "optimal": mapping.detour == least,
            "cost": fixed + 2 * mapping.detour,
            "bound": fixed + 2 * least,
        }
        self.figures |= {figure: self.figures[figure] + gain for figure, gain in gains.items()}
        return mapping

    def _solve(self, subgraph: Subgraph, greedy: Mapping) -> tuple[Mapping, int]:
        """The best mapping, and a number of route sites that none can beat."""
        seconds = min(self.each, self.deadline - time.monotonic())
        if (
            not (greedy.detour and subgraph.new)
            or seconds <= 0
            or (len(subgraph.new) + 4 * len(subgraph.edges)) * len(self.grid) > _MOST_VARIABLES
        ):
            return greedy, 0
        arcs = np.array([(site, beside) for site, near in enumerate(self.grid.near) for beside in near])
        result = _model(self.grid, arcs, subgraph, greedy.detour, seconds)
        if result.status == 2:
            return greedy, greedy.detour
        bound = (
            result.mip_dual_bound if result.mip_dual_bound is not None and math.isfinite(result.mip_dual_bound) else 0
        )
        least = min(greedy.detour, max(0, math.ceil(bound - 1e-6) - len(subgraph.edges)))
        if result.x is None:
            return greedy, least
        placed, used = np.split(result.x > 0.5, [len(subgraph.new) * len(self.grid)])
        sites = dict(zip(subgraph.new, placed.reshape(len(subgraph.new), -1).argmax(axis=1).tolist(), strict=True))
        where, routes = subgraph.delayed | sites, []
        for (a, b), chosen in zip(subgraph.edges, used.reshape(len(subgraph.edges), -1), strict=True):
            after, route = dict(arcs[chosen].tolist()), [where[a]]
            while after[route[-1]] != where[b]:
                route.append(after[route[-1]])
            routes.append(route[1:])
        return Mapping(sites, routes) if leaves_a_way(
            self.grid, [where[u] for u in subgraph.staying]
        ) else greedy, least


def _model(grid: Grid, arcs: Any, subgraph: Subgraph, below: int, seconds: float) -> Any:
    """The unknowns are each new node's site, and then each edge's arcs."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array, eye_array, hstack, kron

    sites, new, edges = len(grid), len(subgraph.new), len(subgraph.edges)
    leaving, entering = (
        coo_array((np.ones(len(arcs)), (arcs[:, end], np.arange(len(arcs)))), (sites, len(arcs))) for end in (0, 1)
    )
    is_end = np.array(
        [[[edge[end] == node for node in subgraph.new] for edge in subgraph.edges] for end in (0, 1)], float
    )
    fixed_end = np.array(
        [[np.arange(sites) == subgraph.delayed.get(edge[end], -1) for edge in subgraph.edges] for end in (0, 1)], float
    )
    taken, here = np.isin(np.arange(sites), list(subgraph.delayed.values())), eye_array(sites)

    def rows(on_sites: Any, on_arcs: Any, low: Any, high: Any) -> Any:
        return LinearConstraint(hstack((on_sites, on_arcs)).tocsr(), low, high)

    flow, cost = (fixed_end[0] - fixed_end[1]).ravel(), np.repeat([0, 1], (new * sites, edges * len(arcs)))
    constraints = [
        rows(kron(eye_array(new), np.ones((1, sites))), coo_array((new, edges * len(arcs))), 1, 1),
        rows(kron(is_end[1] - is_end[0], here), kron(eye_array(edges), leaving - entering), flow, flow),
        # An edge must leave its first end, which also keeps the relaxation from laying both ends on one site.
        rows(kron(-is_end[0], here), kron(eye_array(edges), leaving), fixed_end[0].ravel(), np.inf),
        # A site takes a node, or one arc in that does not end its edge there.
        rows(
            kron(1 - is_end[1].sum(axis=0, keepdims=True), here),
            kron(np.ones((1, edges)), entering),
            -np.inf,
            1 - taken + fixed_end[1].sum(axis=0),
        ),
        LinearConstraint(cost, ub=edges + below - 1),
    ]
    options = {"time_limit": seconds, "node_limit": _MOST_BRANCHES}
    return milp(cost, integrality=1, bounds=Bounds(0, 1), constraints=constraints, options=options)
