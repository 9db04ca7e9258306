"""Anneal the cost of vertex cover grafting.

Besides its home, each node has copies in other hamlets, one Bell pair each. Every edge needs one end to have a
copy at the other's home, so the copies are a cover of the cut. A move lifts one node out, drops the copies that only
it needed, and sets it down with the cheapest cover of its own edges. That takes no augmenting search, and the moves
that leave a node at home keep the cover near its minimum.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, lean_kernel, spliced
from hamlets.partitioners.search import bits
from hamlets.partitioners.search.balance import (
    Balance,
    Occupancy,
    adjust_rents,
    balance_of,
    charge,
    keep_if_fits,
    shift,
    stiffness_at,
)
from hamlets.partitioners.search.budget import Pace
from hamlets.partitioners.search.distances import Tolls, toll, tolls_for
from hamlets.partitioners.search.problem import Nodes, Problem

_COLDEST = 0.08
_STIFFNESS = 8.0  # divided by a hamlet's size
_ROAMING_NODES = 150  # on a graph this small, nodes far from the cut are tried as well
_COST, _BEST = range(2)
_AWAKE, _CURSOR, _DRAWS = range(3)


class _State(NamedTuple):
    home: Array
    reach: Array  # the set of hamlets that hold the node or a copy
    best: Array
    awake: Array  # a list of the nodes near the cut
    is_awake: Array
    freed: Array  # scratch: the neighbours whose copy a move drops
    asked: Array  # scratch: what the neighbours in each hamlet would pay
    counters: Array
    costs: Array


def anneal_copies(
    problem: Problem,
    homes: Array,
    heat: float,
    pace: Pace,
    rng: np.random.Generator,
    occupancy: Occupancy | None = None,
) -> Array:
    nodes, capacities, home = problem.nodes, problem.task.capacities, problem.restrict(homes)
    n, reach = len(home), 1 << home.astype(np.int64)
    tolls = tolls_for(problem.task)
    counters, costs = np.array([n, 0, rng.integers(2**62)]), np.array([_cover(nodes, tolls, home, reach), np.inf])
    awake, freed, asked = np.arange(n, dtype=np.uint32), np.empty(n, np.uint32), np.zeros(len(capacities))
    state = _State(home, reach, home.copy(), awake, np.ones(n, bool), freed, asked, counters, costs)
    balance, soft = balance_of(home, nodes.size, capacities), _STIFFNESS / capacities.max()
    spans = None
    if occupancy:
        spans, lengths = occupancy.spans, np.diff(occupancy.spans)
        balance, soft = occupancy.balance(home), _STIFFNESS / (occupancy.capacities.max() + 1)
        soft *= (lengths.sum() + 1) / ((lengths**2).sum() + 1)  # a move is charged at each instant of its span
    for progress, steps in pace.slices():
        temperature = heat + (_COLDEST - heat) * min(1.0, progress / 0.95)
        _anneal(
            nodes, tolls, state, balance, spans, steps, temperature, stiffness_at(progress, soft), n <= _ROAMING_NODES
        )
    # A state that never quite fitted may still beat one that fitted early, once it is repaired.
    if occupancy:
        return problem.expand(state.best if costs[_BEST] <= 1.05 * costs[_COST] else home)
    if costs[_BEST] <= costs[_COST] + np.maximum(balance.excess, 0).sum():
        return problem.expand(state.best)
    return min((problem.expand(found) for found in (state.best, home)), key=problem.task.cost)


@lean_kernel
def _cover(nodes: Nodes, tolls: Tolls | None, home: Array, reach: Array) -> float:
    """Let the end of higher degree pay for each cut edge. Return the cost."""
    cost = 0.0
    for v in range(len(home)):
        for u in nodes.indices[nodes.indptr[v] : nodes.indptr[v + 1]]:
            busier = nodes.indptr[v + 1] - nodes.indptr[v] >= nodes.indptr[u + 1] - nodes.indptr[u]
            if busier and not (reach[v] >> home[u] | reach[u] >> home[v]) & 1:
                reach[v] |= 1 << home[u]
        cost += nodes.price[v] * toll(tolls, home[v] + 0, reach[v])
    return cost


@inner_kernel
def _extra(tolls: Tolls | None, home: int, reach: int, hamlet: int) -> float:
    """The cost of one more copy."""
    if tolls is None:
        return 1.0
    return toll(tolls, home, reach | 1 << hamlet) - toll(tolls, home, reach)


@spliced
def _near(nodes: Nodes, v: int) -> Array:
    return nodes.indices[nodes.indptr[v] : nodes.indptr[v + np.uint32(1)]]


@inner_kernel
def _lift(nodes: Nodes, tolls: Tolls | None, state: _State, v: int) -> tuple[int, float, int]:
    """Drop the neighbours' copies that only v needs. Return their number, their cost, and the steps taken."""
    home, reach, a = state.home, state.reach, state.home[v]
    count, saved, steps = 0, 0.0, 0
    for u in _near(nodes, v):
        if home[u] != a and reach[u] >> a & 1:
            for w in _near(nodes, u):
                steps += 1
                if (home[w] == a) & (w != v) & (reach[w] >> home[u] & 1 == 0):
                    break
            else:
                reach[u] ^= 1 << a
                state.freed[count] = u
                count += 1
                saved += nodes.price[u] * _extra(tolls, home[u] + 0, reach[u], a + 0)
    return count, saved, steps


@inner_kernel
def _quote(nodes: Nodes, tolls: Tolls | None, state: _State, v: int, b: int, coins: int) -> tuple[float, int, int]:
    """The cost of v's edges from hamlet b, v's reach, and the hamlets in which its neighbours pay instead."""
    needed = 0
    for u in _near(nodes, v):
        missing = ~state.reach[u] >> b & 1
        needed |= missing << state.home[u]
        state.asked[state.home[u]] += missing * nodes.price[u] * _extra(tolls, state.home[u] + 0, state.reach[u], b)
    cost, reach, theirs = 0.0, 1 << b, 0
    while needed:
        c = bits.lowest(needed)
        needed &= needed - 1
        asked, state.asked[c] = state.asked[c], 0
        own = nodes.price[v] * _extra(tolls, b, reach, c)
        cost += min(asked, own)
        they_pay = int(asked < own + 1e-6 * (coins >> (c & 15) & 1))
        theirs |= they_pay << c
        reach |= (1 - they_pay) << c
    return cost, reach, theirs


@inner_kernel
def _wake(nodes: Nodes, state: _State, v: int) -> None:
    for u in _near(nodes, v):
        if not state.is_awake[u]:
            state.is_awake[u], state.awake[state.counters[_AWAKE]] = True, u
            state.counters[_AWAKE] += 1


@inner_kernel
def _try_move(nodes: Nodes, tolls: Tolls | None, state: _State, v: int, b: int, allowed: float, coins: int) -> int:
    """Move v to hamlet b if that costs at most `allowed`. Return the steps taken, negated if it did not move."""
    a = state.home[v]
    count, saved, steps = _lift(nodes, tolls, state, v)
    cost, reach, theirs = _quote(nodes, tolls, state, v, b, coins)
    change = cost - saved - nodes.price[v] * toll(tolls, a + 0, state.reach[v])
    if change > allowed:
        for u in state.freed[:count]:
            state.reach[u] |= 1 << a
        return -steps - 1
    state.home[v], state.reach[v] = b, reach
    state.costs[_COST] += change
    _wake(nodes, state, v)
    if theirs:
        for u in _near(nodes, v):
            if theirs >> state.home[u] & ~state.reach[u] >> b & 1:
                state.reach[u] |= 1 << b
                _wake(nodes, state, u)
    return steps + 1


@lean_kernel
def _anneal(
    nodes: Nodes,
    tolls: Tolls | None,
    state: _State,
    balance: Balance,
    spans: Array | None,
    steps: int,
    temperature: float,
    stiffness: float,
    roam: bool,
) -> None:
    home, reach, counters, costs = state.home, state.reach, state.counters, state.costs
    i, draws, everywhere = counters[_CURSOR], counters[_DRAWS], (1 << len(state.asked)) - 1
    instants = len(balance.rent) // len(state.asked)
    while steps > 0 and counters[_AWAKE]:
        if i >= counters[_AWAKE]:
            i = 0
            adjust_rents(balance, stiffness)
        v, draws = state.awake[np.uint32(i)], draws + 1
        a, near, draw = home[v] + 0, _near(nodes, v), bits.random_bits(draws)
        around, most_saved = reach[v], nodes.price[v] * (bits.count(reach[v]) - 1)
        for u in near:
            around |= reach[u]
            most_saved += nodes.price[u] * (reach[u] >> a & (home[u] != a))
        steps -= len(near) + 4
        if around == 1 << a and not roam:
            counters[_AWAKE] -= 1
            state.awake[i], state.is_awake[v] = state.awake[counters[_AWAKE]], False
            continue
        i += 1
        choices = (everywhere if draw & 255 < 4 or around == 1 << a else around) & ~(1 << a)
        b = a if nodes.fixed[v] or draw & 255 > 240 else bits.pick(choices, draw >> 8)
        allowed, size = bits.allowance(temperature, draw >> 20), nodes.size[v] + 0
        first, end = 0, int(b != a)
        if spans is not None:
            first, end = spans[v, 0], spans[v, end]
            steps -= end - first
        for t in range(first, end):
            allowed -= charge(balance, stiffness, a * instants + t, -size) + charge(
                balance, stiffness, b * instants + t, size
            )
        needed = 0
        for u in near:
            needed |= (~reach[u] >> b & 1) << home[u]
        if tolls is not None:
            steps -= 2 * len(near)
        elif bits.count(needed) - most_saved > allowed:  # most moves end here, before any neighbour is scanned
            continue
        taken = _try_move(nodes, tolls, state, v, b, allowed, draw >> 32)
        steps -= abs(taken) + len(near)
        if taken > 0:
            for t in range(first, end):
                shift(balance, a * instants + t, b * instants + t, size)
            if costs[_COST] < costs[_BEST] and keep_if_fits(balance, home, state.best):
                costs[_BEST] = costs[_COST]
    counters[_CURSOR], counters[_DRAWS] = i, draws
