"""Anneal which hamlets each hub reaches, first for groups of hubs and then for single ones.

Moving one node at a time cannot withdraw a hub from a hamlet, since dozens of gadgets there depend on it. Here a move
changes a hub's reach and moves all its cells (see `hypergraph`) at once, each to the emptiest of the hamlets that the
most of its hubs reach. A cell that a hub misses is allowed, at a cost that starts low, which lets the hubs pass through
each other. Pins are ignored until the end, when the hamlets are renamed to suit them and the partition is repaired.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, lean_kernel
from hamlets.partitioners.metis import agree_with_pins
from hamlets.partitioners.repair import repair
from hamlets.partitioners.search import bits, randomness
from hamlets.partitioners.search.balance import (
    Balance,
    balance_of,
    move_load,
    penalty_change,
    stiffness_at,
    update_multipliers,
)
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.distances import RouteCosts, reach_cost, route_costs_for
from hamlets.partitioners.search.hypergraph import Hypergraph, Level, coarsen, group_hubs
from hamlets.partitioners.search.problem import Problem
from hamlets.partitioners.task import Task


class _Ramp(NamedTuple):
    """A number that changes geometrically in the course of a run."""

    first: float
    last: float

    def at(self, progress: float) -> float:
        return float(self.first * (self.last / self.first) ** progress)

    def times(self, factor: float) -> "_Ramp":
        return _Ramp(self.first * factor, self.last * factor)


class _Schedule(NamedTuple):
    share: float  # of the run's budget
    temperature: _Ramp  # in units of a hub's mean copy cost
    miss_weight: _Ramp  # multiplies the cells' miss costs
    stiffness: float  # times the copy cost of a hamlet's share of the hubs, over its capacity squared
    squeeze: bool  # whether the loads must fit at the end


# Set by trial. The groups start hotter, to find the overall shape, which the single hubs should then keep.
_GROUPS = _Schedule(
    share=0.45, temperature=_Ramp(0.45, 0.08), miss_weight=_Ramp(0.8, 2.5), stiffness=100, squeeze=False
)
_SINGLES = _Schedule(share=0.55, temperature=_Ramp(0.3, 0.05), miss_weight=_Ramp(0.4, 1), stiffness=40, squeeze=True)
_STEPS_A_VISIT = 4  # the work of visiting a hub, besides its cells

# A move's kind is a number from 0 to 15. Each name stands for those from its own up to the next; set by trial.
_DROP = 0  # leave one hamlet
_EXCHANGE = 3  # leave one and reach another
_ADD = 10  # reach one more
_IMITATE = 13  # take the reach of a hub that shares a cell
_KEEP = 15  # keep the reach, and only let the cells even out the loads

# Which bits of a move's draw decide what. A move that imitates neither drops nor adds, so it uses their bits.
_KIND_MASK = 15
_DROP_SHIFT = 4
_ADD_SHIFT = 16
_CELL_SHIFT = 4
_CELL_BITS = 24  # a hub may have more cells than `randomness.below` tells apart
_CELL_MASK = (1 << _CELL_BITS) - 1
_HUB_SHIFT = 28
_METROPOLIS_SHIFT = 40

_CELL, _OLD_HOME = range(2)


class _State(NamedTuple):
    reach: Array  # of each hub
    home: Array  # of each cell
    moved: Array  # scratch: each _CELL that a move took elsewhere, and its _OLD_HOME


def anneal_hubs(problem: Problem, hubs: Level, groups: int, budget: Budget, rng: np.random.Generator) -> Array:
    """Anneal from a random start, with the hubs first in so many groups. Return every vertex's hamlet."""
    task = problem.task
    group_of = group_hubs(hubs.graph, min(groups, hubs.graph.hub_count), rng)
    coarse = coarsen(hubs.graph, group_of, int(task.capacities.max()))

    everywhere = (1 << task.k) - 1
    reach = np.full(coarse.graph.hub_count, everywhere)
    home = rng.integers(task.k, size=coarse.graph.cell_count, dtype=np.uint8)
    schedule = _GROUPS._replace(miss_weight=_GROUPS.miss_weight.times(_miss_unit(coarse.graph)))
    _cool(coarse.graph, reach, home, task, schedule, budget, rng)

    reach = reach[group_of]
    home = home[coarse.cell_of]
    _cool(hubs.graph, reach, home, task, _SINGLES, budget, rng)

    homes = problem._replace(task=task.without_pins()).expand(home[hubs.cell_of])
    return repair(task, agree_with_pins(task, homes))


def _miss_unit(graph: Hypergraph) -> float:
    """The weight at which losing touch with a typical neighbouring group costs as much as one copy; at most 1."""
    neighbours = min(graph.hub_count, len(graph.cells) / graph.hub_count)
    all_missed = (graph.miss_cost * np.diff(graph.cell_starts)).sum()
    return float(min(1.0, graph.copy_cost.sum() * neighbours / all_missed))


def _cool(
    graph: Hypergraph,
    reach: Array,
    home: Array,
    task: Task,
    schedule: _Schedule,
    budget: Budget,
    rng: np.random.Generator,
) -> None:
    """Anneal `reach` and `home` in place, for the schedule's share of the budget."""
    routes = route_costs_for(task)
    state = _State(reach, home, moved=np.empty((len(home), 2), np.int64))
    balance = balance_of(home, graph.size, task.capacities)
    first_stiffness = schedule.stiffness * graph.copy_cost.sum() / task.k / task.capacities.max() ** 2
    for progress, steps in budget.part(schedule.share).stages():
        temperature = schedule.temperature.at(progress) * graph.copy_cost.mean()
        stiffness = stiffness_at(progress if schedule.squeeze else 0.0, first_stiffness)
        miss_weight = schedule.miss_weight.at(progress)
        draws = randomness.first_counter(rng)
        _anneal(graph, routes, state, balance, steps, temperature, stiffness, miss_weight, draws)


@inner_kernel
def _propose(graph: Hypergraph, reach: Array, hub: int, k: int, draw: int) -> int:
    """A new reach for the hub."""
    kind = draw & _KIND_MASK
    new = reach[hub]
    if _DROP <= kind < _ADD:
        new ^= 1 << randomness.member(new, draw >> _DROP_SHIFT)
    if _EXCHANGE <= kind < _IMITATE:
        new |= 1 << randomness.below(k, draw >> _ADD_SHIFT)
    if _IMITATE <= kind < _KEEP:
        cells = graph.cells[graph.hub_starts[hub] : graph.hub_starts[hub + 1]]
        cell = cells[(draw >> _CELL_SHIFT & _CELL_MASK) * len(cells) >> _CELL_BITS]
        hubs = graph.hubs[graph.cell_starts[cell] : graph.cell_starts[cell + 1]]
        new = reach[hubs[randomness.below(len(hubs), draw >> _HUB_SHIFT)]]
    return int(new)


@inner_kernel
def _move_cells(
    graph: Hypergraph, state: _State, balance: Balance, hub: int, old: int, stiffness: float, miss_weight: float
) -> tuple[float, int, int]:
    """Move the hub's cells to suit its reach, which was `old`. Return the change in cost, cells moved and steps."""
    new = state.reach[hub]
    everywhere = (1 << len(balance.excess)) - 1
    change = 0.0
    moved = steps = 0
    for cell in graph.cells[graph.hub_starts[hub] : graph.hub_starts[hub + 1]]:
        source = bits.widen(state.home[cell])
        size = graph.size[cell]
        miss_cost = miss_weight * graph.miss_cost[cell]

        missed_once = missed_twice = 0  # the hamlets that at least one, and at least two, of the cell's hubs miss
        misses = 0  # how many miss its home
        for other in graph.hubs[graph.cell_starts[cell] : graph.cell_starts[cell + np.uint32(1)]]:
            missed = ~state.reach[other]
            missed_twice |= missed_once & missed
            missed_once |= missed
            misses += missed >> source & 1
            steps += 1
        change += miss_cost * ((old >> source & 1) - (new >> source & 1))

        # The cell may go where no hub misses it or, if there is no such hamlet, where one does.
        if missed_once & everywhere == everywhere:
            fewest_misses = 1
            choices = ~missed_twice
        else:
            fewest_misses = 0
            choices = ~missed_once
        choices &= everywhere & ~(1 << source)
        if misses == fewest_misses and new != old:  # it is well placed, so only a newly reached hamlet is of interest
            choices &= new & ~old
        if not choices:
            continue

        cost_of_staying = miss_cost * (misses - fewest_misses) - penalty_change(balance, stiffness, source, -size)
        target, least = source, cost_of_staying
        while choices:
            hamlet = bits.lowest(choices)
            choices &= choices - 1
            steps += 1
            cost = penalty_change(balance, stiffness, hamlet, size)
            if cost < least:
                target, least = hamlet, cost
        if target != source:
            change += least - cost_of_staying
            state.moved[moved, _CELL] = cell
            state.moved[moved, _OLD_HOME] = source
            moved += 1
            state.home[cell] = target
            move_load(balance, source, target, size)
    return change, moved, steps


@lean_kernel
def _anneal(
    graph: Hypergraph,
    routes: RouteCosts | None,
    state: _State,
    balance: Balance,
    steps: int,
    temperature: float,
    stiffness: float,
    miss_weight: float,
    draws: int,
) -> None:
    """One stage: sweep the hubs at one temperature until the steps are spent."""
    while steps > 0:
        steps -= _STEPS_A_VISIT
        draws += 1
        draw = randomness.draw_at(draws)
        hub = draws % len(state.reach)
        if hub == 0:
            update_multipliers(balance, stiffness)
        old = state.reach[hub]
        new = _propose(graph, state.reach, hub, len(balance.excess), draw)
        if new == 0 or (new == old and draw & _KIND_MASK != _KEEP):
            continue

        state.reach[hub] = new
        change, moved, taken = _move_cells(graph, state, balance, hub, old, stiffness, miss_weight)
        steps -= taken
        # A hub has no home here, so its copies are costed from the first hamlet that it reaches.
        copies_change = reach_cost(routes, bits.lowest(new), new) - reach_cost(routes, bits.lowest(old), old)
        change += graph.copy_cost[hub] * copies_change

        if change > randomness.allowed_rise(temperature, draw >> _METROPOLIS_SHIFT):
            state.reach[hub] = old
            for i in range(moved):
                cell = state.moved[i, _CELL]
                old_home = state.moved[i, _OLD_HOME]
                move_load(balance, bits.widen(state.home[cell]), old_home, graph.size[cell])
                state.home[cell] = old_home
