"""Anneal the costs that are counted afresh at each move: cut edges, and the true cut rank of a small graph."""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, lean_kernel
from hamlets.partitioners.search import bits
from hamlets.partitioners.search.balance import (
    Balance,
    adjust_rents,
    balance_of,
    charge,
    keep_if_fits,
    shift,
    stiffness_at,
)
from hamlets.partitioners.search.budget import Pace
from hamlets.partitioners.search.distances import distances
from hamlets.partitioners.search.problem import Nodes, Problem

MOST_RANKED_NODES = 640
_CHANGE, _BEST = range(2)


class _Ranks(NamedTuple):
    adjacency: Array  # a row of bits for each node
    members: Array  # a row of bits for each hamlet
    rank: Array  # between each two hamlets
    trial: Array  # the ranks after the move being tried: of its source, then of its target
    basis: Array
    pivot: Array


def anneal_edges(problem: Problem, homes: Array, heat: float, pace: Pace, rng: np.random.Generator) -> Array:
    scale = 1.5 * np.sqrt(len(problem.nodes.indices) / len(problem.nodes.size))  # a move's cost grows with the degree
    return _run(problem, problem.restrict(homes), None, scale, heat, pace, rng)


def anneal_ranks(problem: Problem, homes: Array, heat: float, pace: Pace, rng: np.random.Generator) -> Array:
    nodes, home, k = problem.nodes, problem.restrict(homes), problem.task.k
    n, words = len(home), len(home) // 64 + 1
    matrix = np.zeros((n + k, 64 * words), bool)
    matrix[np.repeat(np.arange(n), np.diff(nodes.indptr)), nodes.indices] = True
    matrix[n + home.astype(int), np.arange(n)] = True
    packed = np.packbits(matrix, axis=1, bitorder="little").view("<i8")
    scratch = (np.zeros(shape, np.int64) for shape in ((k, k), (2, k), (n + 1, words), (n, 2)))
    ranks = _Ranks(packed[:n], packed[n:], *scratch)
    _rank_all(ranks)
    return _run(problem, home, ranks, 1.0, heat, pace, rng)


def _run(
    problem: Problem,
    home: Array,
    ranks: _Ranks | None,
    scale: float,
    heat: float,
    pace: Pace,
    rng: np.random.Generator,
) -> Array:
    capacities, distance = problem.task.capacities, distances(problem.task)
    best, costs, draws = home.copy(), np.array([0, np.inf]), rng.integers(2**62, size=1)
    balance = balance_of(home, problem.nodes.size, capacities)
    for progress, steps in pace.slices():
        temperature, stiffness = heat + (0.08 - heat) * progress, stiffness_at(progress, 4 / capacities.max())
        _anneal(
            problem.nodes,
            distance,
            home,
            best,
            ranks,
            balance,
            costs,
            draws,
            steps,
            scale * temperature,
            scale * stiffness,
        )
    return min((problem.expand(found) for found in (best, home)), key=problem.task.cost)


@inner_kernel
def _rank(ranks: _Ranks, a: int, b: int) -> tuple[int, int]:
    """The rank between two hamlets, and the steps taken."""
    words, found, steps = ranks.basis.shape[1], 0, 4
    for word in range(words):
        left = ranks.members[a, word]
        while left:
            v, row, any_set = 64 * word + bits.lowest(left), ranks.basis[found], 0
            left &= left - 1
            for w in range(words):
                row[w] = ranks.adjacency[v, w] & ranks.members[b, w]
                any_set |= row[w]
            steps += (words + 1) * (2 + found * (any_set != 0))
            for i in range(found if any_set else 0):
                hit = -int(row[ranks.pivot[i, 0]] & ranks.pivot[i, 1] != 0)
                for w in range(words):
                    row[w] ^= ranks.basis[i, w] & hit
            for w in range(words):
                if row[w]:
                    ranks.pivot[found, 0], ranks.pivot[found, 1] = w, row[w] & -row[w]
                    found += 1
                    break
    return found, steps // 4


@lean_kernel
def _rank_all(ranks: _Ranks) -> None:
    for a in range(len(ranks.rank)):
        for b in range(a):
            ranks.rank[a, b] = ranks.rank[b, a] = _rank(ranks, a, b)[0]


@inner_kernel
def _try_rank(ranks: _Ranks, distance: Array, v: int, a: int, b: int, around: int, allowed: float) -> tuple[float, int]:
    """Move v from a to b if that costs at most `allowed`. Return the change in cost and the steps taken."""
    bit, change, steps = 1 << (v & 63), 0.0, 0
    ranks.members[a, v >> 6] ^= bit
    ranks.members[b, v >> 6] ^= bit
    for side, h in enumerate((a, b)):
        for c in range(len(ranks.rank)):
            ranks.trial[side, c] = ranks.rank[h, c]
            if (c == b and side == 0) or (around >> c & 1 and c != a and c != b):
                ranks.trial[side, c], taken = _rank(ranks, h, c)
                change += distance[h, c] * (ranks.trial[side, c] - ranks.rank[h, c])
                steps += taken
    if change > allowed:
        ranks.members[a, v >> 6] ^= bit
        ranks.members[b, v >> 6] ^= bit
    else:
        for c in range(len(ranks.rank)):
            ranks.rank[b, c] = ranks.rank[c, b] = ranks.trial[1, c]
        for c in range(len(ranks.rank)):
            ranks.rank[a, c] = ranks.rank[c, a] = ranks.trial[0, c]
    return change, steps


@lean_kernel
def _anneal(
    nodes: Nodes,
    distance: Array,
    home: Array,
    best: Array,
    ranks: _Ranks | None,
    balance: Balance,
    costs: Array,
    draws: Array,
    steps: int,
    temperature: float,
    stiffness: float,
) -> None:
    while steps > 0:
        draws[0] += 1
        v, draw = draws[0] % len(home), bits.random_bits(draws[0])
        if v == 0:
            adjust_rents(balance, stiffness)
        a, near, around = home[v] + 0, nodes.indices[nodes.indptr[v] : nodes.indptr[v + 1]], 0
        for u in near:
            around |= 1 << home[u]
        steps -= len(near) + 2
        choices = ((1 << len(balance.rent)) - 1 if draw & 31 == 0 else around) & ~(1 << a)
        if nodes.fixed[v] or not choices:
            continue
        b, size = bits.pick(choices, draw >> 8), nodes.size[v] + 0
        allowed = bits.allowance(temperature, draw >> 20)
        allowed -= charge(balance, stiffness, a, -size) + charge(balance, stiffness, b, size)
        change, taken = 0.0, len(near)
        if ranks is None:
            for u in near:
                change += distance[b, home[u]] - distance[a, home[u]]
        else:
            change, taken = _try_rank(ranks, distance, v, a, b, around, allowed)
        steps -= taken
        if change <= allowed:
            home[v] = b
            shift(balance, a, b, size)
            costs[_CHANGE] += change
            if costs[_CHANGE] < costs[_BEST] and keep_if_fits(balance, home, best):
                costs[_BEST] = costs[_CHANGE]
