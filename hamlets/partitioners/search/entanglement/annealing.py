"""Anneal a partition on the hamlets' cut ranks, and on how it spreads the light stabilizers.

Half the sum of each hamlet's cut rank against the rest is a lower bound on the Bell pairs. It falls only when a whole
stabilizer comes to lie within one hamlet, so alone it leaves wide level ground. The light stabilizers, taken as the
nets of a hypergraph, give it a slope: each pays for every hamlet that it touches, as it does when it is disentangled,
and is rewarded for lying nearly within one. A `Weighting` weighs the three terms.

A move offers a vertex the hamlet of another qubit of one of its stabilizers, and is accepted by Metropolis's rule on
the change in cost plus the capacities' penalty (see `search.balance`). The temperature falls linearly.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, offsets
from hamlets.base.kernels import inner_kernel, lean_kernel
from hamlets.partitioners.repair import repair
from hamlets.partitioners.search import randomness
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
from hamlets.partitioners.search.entanglement.spans import Spans, join, joining_change, leave, leaving_change, spans_of
from hamlets.partitioners.task import Task

# All of these were set by trial.
_FINAL_TEMPERATURE = 0.08
_STIFFNESS = 4  # divided by a hamlet's capacity
_NEARNESS = 0.6  # what is left of a stabilizer's reward for each of its qubits that is outside the hamlet
_ANYWHERE_MASK = 31  # one move in 32 may go to any hamlet
_STEPS_A_VISIT = 4  # besides one for each of the vertex's stabilizers
_STEPS_A_COLUMN = 3  # of the stabilizer matrix, for the pivots of one move

# Which bits of a move's draw decide what, above those of _ANYWHERE_MASK.
_NET_SHIFT = 8
_TARGET_SHIFT = 20
_METROPOLIS_SHIFT = 32

_CURRENT, _BEST = range(2)


class Weighting(NamedTuple):
    """The weights of the cost's terms, and the first temperature."""

    rank: float  # for each unit of a hamlet's cut rank
    touch: float  # for each hamlet that a stabilizer touches
    reward: float  # for a stabilizer that lies within one hamlet
    temperature: float


class _Nets(NamedTuple):
    """The stabilizers' supports, in compressed rows: by stabilizer and by vertex."""

    net_starts: Array
    vertices: Array  # of each stabilizer
    vertex_starts: Array
    nets: Array  # of each vertex
    inside: Array  # stabilizers x hamlets: how many of its qubits are there
    price: Array  # at [s, c], the cost of one more qubit in a hamlet that has c of a stabilizer's s


class _Run(NamedTuple):
    """What lasts from one stage to the next. Numbers sit in arrays, so that a kernel can change them."""

    home: Array
    is_pinned: Array
    best: Array  # the homes of the cheapest state that fitted the capacities
    costs: Array  # of the _CURRENT state and of the _BEST, less that of the start
    draws: Array  # the counter of draws, alone


def anneal(task: Task, supports: Array, homes: Array, weighting: Weighting, budget: Budget, seed: int) -> Array:
    """One run from `homes`, which must fit. `supports` has a row for each stabilizer, and each vertex is in one."""
    home = homes.astype(np.int64)
    draws = np.array([randomness.first_counter(np.random.default_rng(seed))])
    run = _Run(home, task.pinned >= 0, best=home.copy(), costs=np.zeros(2), draws=draws)
    nets = _nets_of(supports, home, task.k, weighting)
    spans = spans_of(task.graph, home, task.k)
    balance = balance_of(home, np.ones(len(home)), task.capacities)
    for progress, steps in budget.stages():
        temperature = weighting.temperature + (_FINAL_TEMPERATURE - weighting.temperature) * progress
        stiffness = stiffness_at(progress, _STIFFNESS / task.capacities.max())
        _anneal(nets, spans, run, balance, steps, float(weighting.rank), temperature, stiffness)
    # A last state that does not quite fit may still be the better one, if it gained more than its repair can lose.
    overflow = np.maximum(balance.excess, 0).sum()
    return repair(task, run.home if run.costs[_CURRENT] + 2 * overflow < run.costs[_BEST] else run.best)


def _nets_of(supports: Array, home: Array, k: int, weighting: Weighting) -> _Nets:
    net, vertices = np.nonzero(supports)
    inside = np.zeros((len(supports), k), np.int64)
    np.add.at(inside, (net, home[vertices]), 1)
    counts = np.arange(supports.sum(axis=1).max() + 1)
    outside = np.maximum(counts[:, None] - counts, 0)
    cost = (counts > 0) * (weighting.touch - weighting.reward * _NEARNESS**outside)
    return _Nets(
        net_starts=offsets(net, len(supports)),
        vertices=np.ascontiguousarray(vertices),
        vertex_starts=offsets(vertices, len(home)),
        nets=net[np.argsort(vertices, kind="stable")],
        inside=inside,
        price=np.diff(cost, axis=1),
    )


@inner_kernel
def _nearby_vertex(nets: _Nets, own_nets: Array, draw: int) -> int:
    net = own_nets[randomness.below(len(own_nets), draw >> _NET_SHIFT)]
    size = nets.net_starts[net + 1] - nets.net_starts[net]
    return int(nets.vertices[nets.net_starts[net] + randomness.below(size, draw >> _TARGET_SHIFT)])


@lean_kernel
def _anneal(
    nets: _Nets,
    spans: Spans,
    run: _Run,
    balance: Balance,
    steps: int,
    rank_weight: float,
    temperature: float,
    stiffness: float,
) -> None:
    """One stage: sweep the vertices at one temperature until the steps are spent."""
    home, costs, draws = run.home, run.costs, run.draws
    n, k = len(home), len(balance.excess)
    while steps > 0:
        steps -= _STEPS_A_VISIT
        draws[0] += 1
        draw = randomness.draw_at(draws[0])
        v = draws[0] % n
        if v == 0:
            update_multipliers(balance, stiffness)
        own_nets = nets.nets[nets.vertex_starts[v] : nets.vertex_starts[v + 1]]
        source = home[v]
        if draw & _ANYWHERE_MASK:
            target = home[_nearby_vertex(nets, own_nets, draw)]
        else:
            target = randomness.below(k, draw >> _TARGET_SHIFT)
        if target == source or run.is_pinned[v]:
            continue

        allowed = randomness.allowed_rise(temperature, draw >> _METROPOLIS_SHIFT)
        allowed -= penalty_change(balance, stiffness, source, -1) + penalty_change(balance, stiffness, target, 1)
        change = 0.0
        for net in own_nets:
            size = nets.net_starts[net + 1] - nets.net_starts[net]
            change += nets.price[size, nets.inside[net, target]] - nets.price[size, nets.inside[net, source] - 1]
        steps -= len(own_nets)
        if rank_weight:
            change += rank_weight * joining_change(spans, target, v)
            if change - rank_weight > allowed:  # whatever the source gains
                continue
            change += rank_weight * leaving_change(spans, source, v)
            steps -= n // k
        if change > allowed:
            continue

        if rank_weight:
            leave(spans, source, v)
            join(spans, target, v)
            steps -= _STEPS_A_COLUMN * n
        for net in own_nets:
            nets.inside[net, source] -= 1
            nets.inside[net, target] += 1
        home[v] = target
        move_load(balance, source, target, 1)
        costs[_CURRENT] += change
        if costs[_CURRENT] < costs[_BEST] and keep_if_fits(balance, home, run.best):
            costs[_BEST] = costs[_CURRENT]
