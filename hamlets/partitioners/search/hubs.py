"""Anneal which hamlets each hub reaches, first for groups of hubs and then for single ones.

Moving one node at a time cannot withdraw a hub from a hamlet, since dozens of gadgets there depend on it. Here a
move changes a hub's reach and rehouses all its gadgets at once.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, lean_kernel
from hamlets.partitioners.metis import agree_with_pins
from hamlets.partitioners.repair import repair
from hamlets.partitioners.search import bits
from hamlets.partitioners.search.balance import Balance, adjust_rents, balance_of, charge, shift, stiffness_at
from hamlets.partitioners.search.budget import Pace
from hamlets.partitioners.search.distances import Tolls, toll, tolls_for
from hamlets.partitioners.search.hypergraph import Hypergraph, coarsen, group_hubs
from hamlets.partitioners.search.problem import Problem
from hamlets.partitioners.task import Task


class _State(NamedTuple):
    reach: Array  # of each hub
    home: Array  # of each cell
    moved: Array  # scratch: the cells that a move rehoused, beside their old homes


class _Schedule(NamedTuple):
    """Temperatures are in units of a hub's price. Fines start low, which lets the hubs pass through each other."""

    heat: tuple[float, float]
    fines: tuple[float, float]
    stiffness: float
    squeeze: bool


def anneal_hubs(
    problem: Problem, found: tuple[Hypergraph, Array], groups: int, pace: Pace, rng: np.random.Generator
) -> Array:
    fine, cell_of = found
    task, capacity = problem.task, int(problem.task.capacities.max())
    group = group_hubs(fine, min(groups, len(fine.price)), rng)
    coarse, merged = coarsen(fine, group, capacity)
    reach, home = (
        np.full(len(coarse.price), (1 << task.k) - 1),
        rng.integers(task.k, size=len(coarse.size), dtype=np.uint8),
    )
    # A fine of one unit makes losing touch with a typical neighbouring group cost as much as one copy.
    neighbours = min(len(coarse.price), len(coarse.cells) / len(coarse.price))
    unit = min(1.0, coarse.price.sum() * neighbours / (coarse.fine * np.diff(coarse.cell_starts)).sum())
    schedule = _Schedule((0.45, 0.08), (0.8 * unit, 2.5 * unit), 100, False)
    _run(coarse, reach, home, task, schedule, pace.part(0.45), rng)
    reach, home = reach[group], home[merged]
    _run(fine, reach, home, task, _Schedule((0.3, 0.05), (0.4, 1), 40, True), pace.part(0.55), rng)
    unpinned = problem._replace(task=task.without_pins())
    return repair(task, agree_with_pins(task, unpinned.expand(home[cell_of])))


def _run(
    graph: Hypergraph,
    reach: Array,
    home: Array,
    task: Task,
    schedule: _Schedule,
    pace: Pace,
    rng: np.random.Generator,
) -> None:
    capacities, tolls = task.capacities, tolls_for(task)
    state, balance = _State(reach, home, np.empty((len(home), 2), np.int64)), balance_of(home, graph.size, capacities)
    soft = schedule.stiffness * graph.price.sum() / len(capacities) / capacities.max() ** 2
    for progress, steps in pace.slices():
        heat, fines = (first * (last / first) ** progress for first, last in (schedule.heat, schedule.fines))
        stiffness = stiffness_at(progress * schedule.squeeze, soft)
        _anneal(
            graph, tolls, state, balance, steps, heat * graph.price.mean(), stiffness, fines, int(rng.integers(2**62))
        )


@inner_kernel
def _propose(graph: Hypergraph, reach: Array, hub: int, k: int, draw: int) -> int:
    """A new reach: one hamlet fewer, one more, both, that of a hub which shares a cell, or the same."""
    kind, new = draw & 15, reach[hub]
    if kind < 10:
        new ^= 1 << bits.pick(new, draw >> 4)
    if 3 <= kind < 13:
        new |= 1 << ((draw >> 16 & 4095) * k >> 12)
    if kind == 13 or kind == 14:
        cells = graph.cells[graph.hub_starts[hub] : graph.hub_starts[hub + 1]]
        cell = cells[(draw >> 4 & 0xFFFFFF) * len(cells) >> 24]
        hubs = graph.hubs[graph.cell_starts[cell] : graph.cell_starts[cell + 1]]
        new = reach[hubs[(draw >> 28 & 4095) * len(hubs) >> 12]]
    return int(new)


@inner_kernel
def _rehouse(
    graph: Hypergraph, state: _State, balance: Balance, hub: int, old: int, stiffness: float, fines: float
) -> tuple[float, int, int]:
    """Move the hub's cells to suit its new reach. Return the change in cost, the cells moved and the steps taken."""
    new, everywhere = state.reach[hub], (1 << len(balance.rent)) - 1
    change, count, steps = 0.0, 0, 0
    for cell in graph.cells[graph.hub_starts[hub] : graph.hub_starts[hub + 1]]:
        a, size, fine = state.home[cell] + 0, graph.size[cell], fines * graph.fine[cell]
        lack_one = lack_two = absent = 0
        for other in graph.hubs[graph.cell_starts[cell] : graph.cell_starts[cell + np.uint32(1)]]:
            lack_two |= lack_one & ~state.reach[other]
            lack_one |= ~state.reach[other]
            absent += ~state.reach[other] >> a & 1
            steps += 1
        change += fine * ((old >> a & 1) - (new >> a & 1))
        fewest = int(lack_one & everywhere == everywhere)
        choices = ~(lack_two if fewest else lack_one) & everywhere & ~(1 << a)
        if absent == fewest and new != old:
            choices &= new & ~old
        if choices:
            b, stay = a, fine * (absent - fewest) - charge(balance, stiffness, a, -size)
            least = stay
            while choices:
                h = bits.lowest(choices)
                choices &= choices - 1
                steps += 1
                rent = charge(balance, stiffness, h, size)
                if rent < least:
                    b, least = h, rent
            if b != a:
                change += least - stay
                state.moved[count, 0], state.moved[count, 1], state.home[cell] = cell, a, b
                shift(balance, a, b, size)
                count += 1
    return change, count, steps


@lean_kernel
def _anneal(
    graph: Hypergraph,
    tolls: Tolls | None,
    state: _State,
    balance: Balance,
    steps: int,
    temperature: float,
    stiffness: float,
    fines: float,
    draws: int,
) -> None:
    while steps > 0:
        draws, steps = draws + 1, steps - 4
        hub, draw = draws % len(state.reach), bits.random_bits(draws)
        if hub == 0:
            adjust_rents(balance, stiffness)
        old, new = state.reach[hub], _propose(graph, state.reach, hub, len(balance.rent), draw)
        if new == 0 or (new == old and draw & 15 != 15):
            continue
        state.reach[hub] = new
        change, count, taken = _rehouse(graph, state, balance, hub, old, stiffness, fines)
        steps -= taken
        change += graph.price[hub] * (toll(tolls, bits.lowest(new), new) - toll(tolls, bits.lowest(old), old))
        if change > bits.allowance(temperature, draw >> 40):
            state.reach[hub] = old
            for i in range(count):
                cell, a = state.moved[i, 0], state.moved[i, 1]
                shift(balance, state.home[cell] + 0, a, graph.size[cell])
                state.home[cell] = a
