"""A cover of the cut by copies, and the move that changes it.

Besides its home, each node has copies in other hamlets, one Bell pair each. Its reach is the set of all these hamlets.
Every edge needs one end to reach the other's home, so the copies are a vertex cover of the cut, as in vertex cover
grafting. A move lifts one node out, drops the copies that only it needed, and sets it down with the cheapest cover of
its own edges. That takes no search for augmenting paths, and the moves that leave a node at home keep the cover near
its minimum.

Whether a neighbour reaches a hamlet is hard for the processor to predict, so the loops over neighbours multiply by
that bit where a branch would be plainer.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inlined, inner_kernel, lean_kernel
from hamlets.partitioners.search import bits
from hamlets.partitioners.search.distances import RouteCosts, reach_cost
from hamlets.partitioners.search.problem import Nodes

_TIE_BREAK = 1e-6  # more than a rounding error, and less than a real difference in cost
_COIN_MASK = 15  # a move has 16 coins to break ties with, and hamlets 16 apart share one


class Cover(NamedTuple):
    home: Array
    reach: Array  # the set of hamlets that hold the node or a copy
    # Only nodes near the cut are worth a move. They are the first `active_count[0]` of the list `active`.
    active: Array
    active_count: Array
    is_active: Array
    dropped: Array  # scratch: the neighbours whose copy a move drops
    neighbours_cost: Array  # scratch, for each hamlet: what copying the moved node's neighbours there would cost


def first_cover(nodes: Nodes, routes: RouteCosts | None, home: Array, k: int) -> tuple[Cover, float]:
    """A greedy cover with every node active, and its cost."""
    n = len(home)
    cover = Cover(
        home=home,
        reach=1 << home.astype(np.int64),
        active=np.arange(n, dtype=np.uint32),
        active_count=np.array([n]),
        is_active=np.ones(n, bool),
        dropped=np.empty(n, np.uint32),
        neighbours_cost=np.zeros(k),
    )
    return cover, _cover_greedily(nodes, routes, home, cover.reach)


@lean_kernel
def _cover_greedily(nodes: Nodes, routes: RouteCosts | None, home: Array, reach: Array) -> float:
    """Copy the end of higher degree of each cut edge. Return the cost."""
    cost = 0.0
    for v in range(len(home)):
        degree = nodes.indptr[v + 1] - nodes.indptr[v]
        for u in nodes.indices[nodes.indptr[v] : nodes.indptr[v + 1]]:
            covered = (reach[v] >> home[u] | reach[u] >> home[v]) & 1
            if not covered and degree >= nodes.indptr[u + 1] - nodes.indptr[u]:
                reach[v] |= 1 << home[u]
        cost += nodes.copy_cost[v] * reach_cost(routes, bits.widen(home[v]), reach[v])
    return cost


@inlined
def neighbours(nodes: Nodes, v: int) -> Array:
    return nodes.indices[nodes.indptr[v] : nodes.indptr[v + np.uint32(1)]]  # a plain 1 would make the index signed


@inner_kernel
def _one_more_copy(routes: RouteCosts | None, home: int, reach: int, hamlet: int) -> float:
    """The cost of adding a hamlet to a vertex's reach."""
    if routes is None:
        return 1.0
    return reach_cost(routes, home, reach | 1 << hamlet) - reach_cost(routes, home, reach)


@inner_kernel
def _drop_copies(nodes: Nodes, routes: RouteCosts | None, cover: Cover, v: int) -> tuple[int, float, int]:
    """Drop the neighbours' copies that only v needs. Return their number, their cost, and the steps taken."""
    home, reach = cover.home, cover.reach
    source = home[v]
    dropped = steps = 0
    saved = 0.0
    for u in neighbours(nodes, v):
        if home[u] != source and reach[u] >> source & 1:
            for w in neighbours(nodes, u):
                steps += 1
                needs_the_copy = (home[w] == source) & (w != v) & (reach[w] >> home[u] & 1 == 0)
                if needs_the_copy:
                    break
            else:
                reach[u] ^= 1 << source
                cover.dropped[dropped] = u
                dropped += 1
                saved += nodes.copy_cost[u] * _one_more_copy(routes, bits.widen(home[u]), reach[u], bits.widen(source))
    return dropped, saved, steps


@inner_kernel
def _cheapest_cover(
    nodes: Nodes, routes: RouteCosts | None, cover: Cover, v: int, target: int, coins: int
) -> tuple[float, int, int]:
    """Cover v's edges as if v were in `target`: for each hamlet, copy v there, or copy its neighbours from there.

    Return the cost, v's reach, and the set of hamlets whose neighbours are copied. The bits of `coins` break ties.
    """
    uncovered = 0  # the hamlets with a neighbour that does not reach the target
    for u in neighbours(nodes, v):
        missing = ~cover.reach[u] >> target & 1
        uncovered |= missing << cover.home[u]
        one_copy = _one_more_copy(routes, bits.widen(cover.home[u]), cover.reach[u], target)
        cover.neighbours_cost[cover.home[u]] += missing * nodes.copy_cost[u] * one_copy
    cost = 0.0
    reach = 1 << target
    senders = 0
    while uncovered:
        hamlet = bits.lowest(uncovered)
        uncovered &= uncovered - 1
        their_cost = cover.neighbours_cost[hamlet]
        cover.neighbours_cost[hamlet] = 0
        own_cost = nodes.copy_cost[v] * _one_more_copy(routes, target, reach, hamlet)
        cost += min(their_cost, own_cost)
        coin = coins >> (hamlet & _COIN_MASK) & 1
        they_send = int(their_cost < own_cost + _TIE_BREAK * coin)
        senders |= they_send << hamlet
        reach |= (1 - they_send) << hamlet
    return cost, reach, senders


@inner_kernel
def _activate_neighbours(nodes: Nodes, cover: Cover, v: int) -> None:
    for u in neighbours(nodes, v):
        if not cover.is_active[u]:
            cover.is_active[u] = True
            cover.active[cover.active_count[0]] = u
            cover.active_count[0] += 1


@inner_kernel
def try_move(
    nodes: Nodes, routes: RouteCosts | None, cover: Cover, v: int, target: int, allowed: float, coins: int
) -> tuple[bool, float, int]:
    """Move v to `target` if that costs at most `allowed`. Return whether it moved, the change in cost and the steps."""
    source = cover.home[v]
    dropped, saved, steps = _drop_copies(nodes, routes, cover, v)
    cost, reach, senders = _cheapest_cover(nodes, routes, cover, v, target, coins)
    change = cost - saved - nodes.copy_cost[v] * reach_cost(routes, bits.widen(source), cover.reach[v])
    if change > allowed:
        for u in cover.dropped[:dropped]:
            cover.reach[u] |= 1 << source
        return False, change, steps + 1
    cover.home[v] = target
    cover.reach[v] = reach
    _activate_neighbours(nodes, cover, v)
    if senders:
        for u in neighbours(nodes, v):
            is_sent = senders >> cover.home[u] & 1
            missing = ~cover.reach[u] >> target & 1
            if is_sent & missing:
                cover.reach[u] |= 1 << target
                _activate_neighbours(nodes, cover, u)
    return True, change, steps + 1
