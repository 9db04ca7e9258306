"""Anneal the costs that are counted afresh at each move: cut edges, and the true cut rank of a small graph.

A sweep visits every node, proposes the hamlet of one of its neighbours, and accepts by Metropolis's rule on the change
in cost plus the capacities' penalty (see `balance`). On a network, each edge or unit of rank is weighted by the
distance between its hamlets. The temperature falls linearly.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import lean_kernel
from hamlets.partitioners.search import bits, randomness
from hamlets.partitioners.search.balance import (
    Balance,
    balance_of,
    keep_if_fits,
    move_load,
    penalty_change,
    stiffness_at,
    update_multipliers,
)
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.distances import distances
from hamlets.partitioners.search.problem import Nodes, Problem
from hamlets.partitioners.search.ranks import Ranks, ranks_of, try_move

# All of these were set by trial.
_FINAL_TEMPERATURE = 0.08  # in units of a typical move's cost, so that such a move is all but never accepted
_STIFFNESS = 4  # divided by a hamlet's capacity: softer lets nodes move more freely, and loads stray further
_EDGES_A_MOVE = 1.5  # times the root of the mean degree: a typical move's cost in cut edges
_ANYWHERE_MASK = 31  # one move in 32 may go to any hamlet, to escape a local minimum
_STEPS_A_VISIT = 2  # the work of visiting a node, besides its edges

# Which bits of a move's draw decide what, above those of _ANYWHERE_MASK.
_TARGET_SHIFT = 8
_METROPOLIS_SHIFT = 20

_CURRENT, _BEST = range(2)


class _Run(NamedTuple):
    """What lasts from one stage to the next. Numbers sit in arrays, so that a kernel can change them."""

    home: Array
    best: Array  # the homes of the cheapest state that fitted the capacities
    costs: Array  # of the _CURRENT state and of the _BEST, less that of the start
    draws: Array  # the counter of draws, alone


def anneal_edges(
    problem: Problem, homes: Array, first_temperature: float, budget: Budget, rng: np.random.Generator
) -> Array:
    """Anneal the cut edges from `homes`, and return every vertex's hamlet."""
    mean_degree = len(problem.nodes.indices) / problem.node_count
    move_cost = _EDGES_A_MOVE * np.sqrt(mean_degree)
    return _cool(problem, problem.restrict(homes), first_temperature, budget, rng, move_cost=move_cost)


def anneal_ranks(
    problem: Problem, homes: Array, first_temperature: float, budget: Budget, rng: np.random.Generator
) -> Array:
    """Anneal the sum of the cut ranks from `homes`, and return every vertex's hamlet."""
    home = problem.restrict(homes)
    return _cool(problem, home, first_temperature, budget, rng, ranks=ranks_of(problem.nodes, home, problem.task.k))


def _cool(
    problem: Problem,
    home: Array,
    first_temperature: float,
    budget: Budget,
    rng: np.random.Generator,
    *,
    ranks: Ranks | None = None,
    move_cost: float = 1.0,
) -> Array:
    """One run. `move_cost` is the unit of its temperature and stiffness."""
    task = problem.task
    distance = distances(task)
    run = _Run(home, best=home.copy(), costs=np.array([0, np.inf]), draws=np.array([randomness.first_counter(rng)]))
    balance = balance_of(home, problem.nodes.size, task.capacities)
    for progress, steps in budget.stages():
        temperature = first_temperature + (_FINAL_TEMPERATURE - first_temperature) * progress
        stiffness = stiffness_at(progress, _STIFFNESS / task.capacities.max())
        _anneal(problem.nodes, distance, run, ranks, balance, steps, move_cost * temperature, move_cost * stiffness)
    # A last state that does not quite fit may still beat one that fitted early, once it is repaired.
    return min(problem.expand(run.best), problem.expand(run.home), key=task.cost)


@lean_kernel
def _anneal(
    nodes: Nodes,
    distance: Array,
    run: _Run,
    ranks: Ranks | None,
    balance: Balance,
    steps: int,
    temperature: float,
    stiffness: float,
) -> None:
    """One stage: sweep the nodes at one temperature until the steps are spent. Without `ranks`, count edges."""
    home, costs, draws = run.home, run.costs, run.draws
    everywhere = (1 << len(balance.excess)) - 1
    while steps > 0:
        draws[0] += 1
        draw = randomness.draw_at(draws[0])
        v = draws[0] % len(home)
        if v == 0:
            update_multipliers(balance, stiffness)
        source = bits.widen(home[v])
        near = nodes.indices[nodes.indptr[v] : nodes.indptr[v + 1]]
        steps -= len(near) + _STEPS_A_VISIT

        nearby = 0
        for u in near:
            nearby |= 1 << home[u]
        choices = everywhere if draw & _ANYWHERE_MASK == 0 else nearby
        choices &= ~(1 << source)
        if nodes.is_pinned[v] or not choices:
            continue
        target = randomness.member(choices, draw >> _TARGET_SHIFT)

        size = bits.widen(nodes.size[v])
        allowed = randomness.allowed_rise(temperature, draw >> _METROPOLIS_SHIFT)
        allowed -= penalty_change(balance, stiffness, source, -size) + penalty_change(balance, stiffness, target, size)
        if ranks is None:
            change = 0.0
            for u in near:
                change += distance[target, home[u]] - distance[source, home[u]]
            steps -= len(near)
        else:
            change, taken = try_move(ranks, distance, v, source, target, nearby, allowed)
            steps -= taken

        if change <= allowed:
            home[v] = target
            move_load(balance, source, target, size)
            costs[_CURRENT] += change
            if costs[_CURRENT] < costs[_BEST] and keep_if_fits(balance, home, run.best):
                costs[_BEST] = costs[_CURRENT]
