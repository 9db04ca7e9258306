"""Anneal the cost of vertex cover grafting (Micciche et al., "Quantum Hamlets"). The search is not the paper's.

The state is a partition together with a cover of its cut by copies (see `cover`), so no move has to find a matching.
A sweep visits each node near the cut, proposes a hamlet that the node or a neighbour reaches, and accepts by
Metropolis's rule on the cover's cost plus the capacities' penalty (see `balance`). The temperature falls linearly.
A cover is at least as large as the cut rank, so with twins merged this serves for that cost too.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import lean_kernel
from hamlets.partitioners.search import bits, randomness
from hamlets.partitioners.search.balance import (
    Balance,
    Occupancy,
    balance_of,
    keep_if_fits,
    move_load,
    penalty_change,
    stiffness_at,
    update_multipliers,
)
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.cover import Cover, first_cover, neighbours, try_move
from hamlets.partitioners.search.distances import RouteCosts, route_costs_for
from hamlets.partitioners.search.problem import Nodes, Problem

# All of these were set by trial.
_FINAL_TEMPERATURE = 0.08  # in Bell pairs: a move that costs one is all but never accepted
_COLD_FROM = 0.95  # of a run's progress; the rest is spent at the final temperature
_STIFFNESS = 8.0  # divided by a hamlet's capacity: softer lets nodes move more freely, and loads stray further
_ALL_ACTIVE_UP_TO = 150  # nodes: on a graph this small, those far from the cut are worth trying as well
_FITTING_MARGIN = 1.05  # over time, a state that fits is preferred to the last one unless it costs this many times more
_ANYWHERE_BELOW = 4  # a move whose kind, of 256, is below this may go to any hamlet, to escape a local minimum
_STAY_ABOVE = 240  # and one whose kind is above this stays at home, and only improves the cover
_STEPS_A_VISIT = 4  # the work of visiting a node, besides its edges

# Which bits of a move's draw decide what.
_KIND_MASK = 255
_TARGET_SHIFT = 8
_METROPOLIS_SHIFT = 20
_COINS_SHIFT = 32

_CURRENT, _BEST = range(2)
_POSITION, _DRAWS = range(2)


class _Run(NamedTuple):
    """What lasts from one stage to the next. Numbers sit in arrays, so that a kernel can change them."""

    best: Array  # the homes of the cheapest state that fitted the capacities
    costs: Array  # of the _CURRENT state and of the _BEST
    counters: Array  # the _POSITION in the list of active nodes, and the counter of _DRAWS


def anneal_copies(
    problem: Problem,
    homes: Array,
    first_temperature: float,
    budget: Budget,
    rng: np.random.Generator,
    occupancy: Occupancy | None = None,
) -> Array:
    """Anneal from `homes`, and return every vertex's hamlet. An `occupancy` takes the place of the capacities."""
    nodes, task = problem.nodes, problem.task
    routes = route_costs_for(task)
    cover, cost = first_cover(nodes, routes, problem.restrict(homes), task.k)
    run = _Run(cover.home.copy(), costs=np.array([cost, np.inf]), counters=np.array([0, randomness.first_counter(rng)]))
    if occupancy is None:
        spans = None
        balance = balance_of(cover.home, nodes.size, task.capacities)
        first_stiffness = _STIFFNESS / task.capacities.max()
    else:
        spans = occupancy.spans
        balance = occupancy.balance(cover.home)
        first_stiffness = _stiffness_over_time(occupancy)
    all_active = problem.node_count <= _ALL_ACTIVE_UP_TO

    for progress, steps in budget.stages():
        cooled = min(1.0, progress / _COLD_FROM)
        temperature = first_temperature + (_FINAL_TEMPERATURE - first_temperature) * cooled
        stiffness = stiffness_at(progress, first_stiffness)
        _anneal(nodes, routes, cover, run, balance, spans, steps, temperature, stiffness, all_active)

    # A last state that does not quite fit may still beat one that fitted early, once it is repaired.
    best_cost, last_cost = run.costs[_BEST], run.costs[_CURRENT]
    if occupancy is not None:
        return problem.expand(run.best if best_cost <= _FITTING_MARGIN * last_cost else cover.home)
    vertices_to_move = np.maximum(balance.excess, 0).sum()
    if best_cost <= last_cost + vertices_to_move:
        return problem.expand(run.best)
    return min(problem.expand(run.best), problem.expand(cover.home), key=task.cost)


def _stiffness_over_time(occupancy: Occupancy) -> float:
    """A move is penalised at each instant of its node's span, so divide by the length of a typical span."""
    lengths = np.diff(occupancy.spans)
    per_instant = (lengths.sum() + 1) / ((lengths**2).sum() + 1)
    return float(_STIFFNESS / (occupancy.capacities.max() + 1) * per_instant)


@lean_kernel
def _anneal(
    nodes: Nodes,
    routes: RouteCosts | None,
    cover: Cover,
    run: _Run,
    balance: Balance,
    spans: Array | None,
    steps: int,
    temperature: float,
    stiffness: float,
    all_active: bool,
) -> None:
    """One stage: sweep the active nodes at one temperature until the steps are spent."""
    home, reach, costs = cover.home, cover.reach, run.costs
    position = run.counters[_POSITION]
    draws = run.counters[_DRAWS]
    k = len(cover.neighbours_cost)
    everywhere = (1 << k) - 1
    instants = len(balance.excess) // k
    while steps > 0 and cover.active_count[0]:
        if position >= cover.active_count[0]:
            position = 0
            update_multipliers(balance, stiffness)
        v = cover.active[np.uint32(position)]
        source = bits.widen(home[v])
        near = neighbours(nodes, v)
        draws += 1
        draw = randomness.draw_at(draws)
        steps -= len(near) + _STEPS_A_VISIT

        # Look around: which hamlets are reached nearby, and how many copies could go if v left.
        nearby = reach[v]
        most_saved = nodes.copy_cost[v] * (bits.count(reach[v]) - 1)
        for u in near:
            nearby |= reach[u]
            copied_here = reach[u] >> source & (home[u] != source)
            most_saved += nodes.copy_cost[u] * copied_here
        far_from_cut = nearby == 1 << source
        if far_from_cut and not all_active:
            cover.active_count[0] -= 1
            cover.active[position] = cover.active[cover.active_count[0]]
            cover.is_active[v] = False
            continue
        position += 1

        # Propose a hamlet.
        kind = draw & _KIND_MASK
        choices = everywhere if kind < _ANYWHERE_BELOW or far_from_cut else nearby
        if nodes.is_pinned[v] or kind > _STAY_ABOVE:
            target = source
        else:
            target = randomness.member(choices & ~(1 << source), draw >> _TARGET_SHIFT)

        # The loads change at the instants from `first` up to `end`. Their penalty comes off the allowed rise.
        if target == source:
            first, end = 0, 0
        elif spans is None:
            first, end = 0, 1
        else:
            first, end = spans[v, 0], spans[v, 1]
            steps -= end - first
        size = bits.widen(nodes.size[v])
        allowed = randomness.allowed_rise(temperature, draw >> _METROPOLIS_SHIFT)
        for instant in range(first, end):
            leaving = penalty_change(balance, stiffness, source * instants + instant, -size)
            arriving = penalty_change(balance, stiffness, target * instants + instant, size)
            allowed -= leaving + arriving

        # Each hamlet with a neighbour that does not reach the target takes a copy. Where every copy costs the same,
        # that bound ends most moves before the neighbours' neighbours are scanned.
        if routes is None:
            uncovered = 0
            for u in near:
                missing = ~reach[u] >> target & 1
                uncovered |= missing << home[u]
            if bits.count(uncovered) - most_saved > allowed:
                continue
        else:
            steps -= 2 * len(near)  # costing routes is slower than counting copies

        moved, change, taken = try_move(nodes, routes, cover, v, target, allowed, draw >> _COINS_SHIFT)
        steps -= taken + len(near)
        if moved:
            for instant in range(first, end):
                move_load(balance, source * instants + instant, target * instants + instant, size)
            costs[_CURRENT] += change
            if costs[_CURRENT] < costs[_BEST] and keep_if_fits(balance, home, run.best):
                costs[_BEST] = costs[_CURRENT]
    run.counters[_POSITION] = position
    run.counters[_DRAWS] = draws
