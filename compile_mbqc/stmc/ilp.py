"""Place and route one subgraph with the fewest states and fusions (STMC, section III-B), on scipy's HiGHS.

Each new node picks a site, and each edge is a unit flow from one end's site to the other's along the arcs of the grid.
Unlike in the paper's model, a site holds one node or one route, since a small resource state cannot carry more. Every
site on a route adds one state and one fusion, so the objective comes down to the number of arcs. The model asks for
fewer than the greedy mapping has, so if it is infeasible, that mapping is optimal.
"""

import math
import time
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid
from compile_mbqc.stmc.subgraphs import Mapping, Subgraph, stay_reachable
from hamlets.base.arrays import Array

# These keep one hard subgraph from taking the time of all the others. Set by trial: higher ones improve more mappings.
_MOST_VARIABLES = 6000
_MOST_BRANCHES = 200
_TIME_SHARES = 10  # a subgraph gets at most one part in this many of the time limit

_INFEASIBLE = 2  # a status of `scipy.optimize.milp`
_TOLERANCE = 1e-6  # HiGHS may give a whole-number bound as slightly more


class _Solution(NamedTuple):
    """A mapping without the nodes' numbers, so that it serves every subgraph of the same shape."""

    sites: list[int]  # of the new nodes, in order
    routes: list[list[int]]
    least_detour: int  # that any mapping can have


class Solver:
    """Improves greedy mappings while its time lasts.

    Its `figures` count the `subgraphs`, those proved `optimal` and those `repeated`, and add up their states plus
    fusions (`cost`) beside the `bound` that it proves.
    """

    def __init__(self, grid: Grid, seconds: float) -> None:
        self.figures = dict.fromkeys(("subgraphs", "optimal", "repeated", "cost", "bound"), 0)
        self._grid = grid
        self._deadline = time.monotonic() + seconds
        self._seconds_each = seconds / _TIME_SHARES
        self._solved: dict[Hashable, _Solution] = {}

    def __call__(self, subgraph: Subgraph, greedy: Mapping) -> Mapping:
        shape = _shape(subgraph)
        if shape in self._solved:
            self.figures["repeated"] += 1
        else:
            best, least_detour = self._solve(subgraph, greedy)
            self._solved[shape] = _Solution([best.sites[node] for node in subgraph.new], best.routes, least_detour)
        solution = self._solved[shape]
        mapping = Mapping(dict(zip(subgraph.new, solution.sites, strict=True)), solution.routes)

        cost_without_routes = len(subgraph.delayed) + len(subgraph.new) + len(subgraph.edges)
        self.figures["subgraphs"] += 1
        if mapping.detour == solution.least_detour:
            self.figures["optimal"] += 1
        self.figures["cost"] += cost_without_routes + 2 * mapping.detour
        self.figures["bound"] += cost_without_routes + 2 * solution.least_detour
        return mapping

    def _solve(self, subgraph: Subgraph, greedy: Mapping) -> tuple[Mapping, int]:
        """The best mapping found, and a detour that none can beat."""
        grid = self._grid
        seconds = min(self._seconds_each, self._deadline - time.monotonic())
        variables = (len(subgraph.new) + 4 * len(subgraph.edges)) * len(grid)  # a site has up to four arcs out
        if greedy.detour == 0 or not subgraph.new or seconds <= 0 or variables > _MOST_VARIABLES:
            return greedy, 0

        arcs = np.array([(site, beside) for site, near in enumerate(grid.neighbours) for beside in near])
        result = _run_model(grid, arcs, subgraph, greedy.detour, seconds)
        if result.status == _INFEASIBLE:
            return greedy, greedy.detour
        least_detour = min(greedy.detour, _proved_detour(result.mip_dual_bound, subgraph))
        if result.x is None:
            return greedy, least_detour

        mapping = _mapping_from(result.x, grid, arcs, subgraph)
        site_of = subgraph.delayed | mapping.sites
        if not stay_reachable(grid, [site_of[node] for node in subgraph.staying]):  # which the model cannot express
            return greedy, least_detour
        return mapping, least_detour


def _shape(subgraph: Subgraph) -> Hashable:
    """Equal for subgraphs that pose the same problem. A delayed node goes by its site, a new one by its position."""
    name = subgraph.delayed | {node: -1 - i for i, node in enumerate(subgraph.new)}
    edges = tuple((name[a], name[b]) for a, b in subgraph.edges)
    staying = frozenset(name[node] for node in subgraph.staying)
    return frozenset(name.values()), edges, staying


def _proved_detour(least_arcs: float | None, subgraph: Subgraph) -> int:
    """From the solver's bound on the arcs, if it has one. A route has one arc more than it has sites."""
    if least_arcs is None or not math.isfinite(least_arcs):
        return 0
    return max(0, math.ceil(least_arcs - _TOLERANCE) - len(subgraph.edges))


def _run_model(grid: Grid, arcs: Array, subgraph: Subgraph, detour_to_beat: int, seconds: float) -> Any:
    """Return scipy's result. The unknowns are 0 or 1: new nodes x sites, and then edges x arcs."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array, eye_array, hstack, kron

    sites = len(grid)
    new = len(subgraph.new)
    edges = len(subgraph.edges)

    def incidence(site_of_arc: Array) -> Any:
        """Sites x arcs."""
        return coo_array((np.ones(len(arcs)), (site_of_arc, np.arange(len(arcs)))), (sites, len(arcs)))

    def among_new(ends: Array) -> Array:
        """Edges x new nodes: 1 where that node is the end."""
        return np.array(np.equal.outer(ends, subgraph.new), float)

    def on_delayed(ends: Array) -> Array:
        """Edges x sites: 1 where the end is a node delayed on that site."""
        return np.array([np.arange(sites) == subgraph.delayed.get(end, -1) for end in ends.tolist()], float)

    def constraint(on_sites: Any, on_arcs: Any, low: Any, high: Any) -> Any:
        return LinearConstraint(hstack((on_sites, on_arcs)).tocsr(), low, high)

    tails, heads = arcs.T
    leaving = incidence(tails)
    entering = incidence(heads)
    starts, ends = np.array(subgraph.edges).T
    new_start = among_new(starts)
    new_end = among_new(ends)
    fixed_start = on_delayed(starts)
    fixed_end = on_delayed(ends)
    each_site = eye_array(sites)
    each_edge = eye_array(edges)

    one_site_a_node = constraint(
        on_sites=kron(eye_array(new), np.ones((1, sites))),
        on_arcs=coo_array((new, edges * len(arcs))),
        low=1,
        high=1,
    )
    # For each edge and site, the arcs out less the arcs in are 1 at its start, -1 at its end and otherwise 0.
    fixed_flow = (fixed_start - fixed_end).ravel()
    flow_is_conserved = constraint(
        on_sites=kron(new_end - new_start, each_site),
        on_arcs=kron(each_edge, leaving - entering),
        low=fixed_flow,
        high=fixed_flow,
    )
    # This keeps the relaxation from laying both ends on one site.
    edges_leave_their_start = constraint(
        on_sites=kron(-new_start, each_site),
        on_arcs=kron(each_edge, leaving),
        low=fixed_start.ravel(),
        high=np.inf,
    )
    # A site takes a node, or one arc in that does not end its edge there.
    taken = np.isin(np.arange(sites), list(subgraph.delayed.values()))
    one_use_a_site = constraint(
        on_sites=kron(1 - new_end.sum(axis=0, keepdims=True), each_site),
        on_arcs=kron(np.ones((1, edges)), entering),
        low=-np.inf,
        high=1 - taken + fixed_end.sum(axis=0),
    )
    arcs_used = np.repeat([0, 1], (new * sites, edges * len(arcs)))
    beats_greedy = LinearConstraint(arcs_used, ub=edges + detour_to_beat - 1)

    return milp(
        arcs_used,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=[one_site_a_node, flow_is_conserved, edges_leave_their_start, one_use_a_site, beats_greedy],
        options={"time_limit": seconds, "node_limit": _MOST_BRANCHES},
    )


def _mapping_from(unknowns: Array, grid: Grid, arcs: Array, subgraph: Subgraph) -> Mapping:
    """Read off the sites, and follow each edge's arcs from its start to its end."""
    is_placed, is_used = np.split(unknowns > 0.5, [len(subgraph.new) * len(grid)])
    new_sites = is_placed.reshape(len(subgraph.new), len(grid)).argmax(axis=1)
    sites = dict(zip(subgraph.new, new_sites.tolist(), strict=True))
    site_of = subgraph.delayed | sites
    routes = []
    for (a, b), its_arcs in zip(subgraph.edges, is_used.reshape(len(subgraph.edges), len(arcs)), strict=True):
        site_after = dict(arcs[its_arcs].tolist())
        route = []
        site = site_after[site_of[a]]
        while site != site_of[b]:
            route.append(site)
            site = site_after[site]
        routes.append(route)
    return Mapping(sites, routes)
