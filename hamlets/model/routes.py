"""The cheapest ways through a network.

A Bell pair between hamlets with no link is made by swapping entanglement along a route, and costs the sum of the
route's links. A swap takes two mayors, so a hamlet with one can start or end a route but not lie inside it. To put
that to Dijkstra's algorithm, each hamlet h becomes two nodes: routes start at node k + h, which has all of h's links,
and they arrive at node h, which has links onward only if h can swap.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.base.sparse import sparse_matrix

UNROUTABLE = 1e15  # the distance between hamlets with no route, finite so that partitions can still be compared
COST_ROUNDING = 1e-9  # the same link costs, summed in another order, may differ in their last digits


class ShortestPaths(NamedTuple):
    """The cheapest route from each hamlet a to each other hamlet b, as two arrays indexed by [a, b]."""

    distance: Array  # its cost, or UNROUTABLE
    predecessor: Array  # the hamlet on it just before b, or -1 if there is no route


class Routes:
    """The routes of one network, found when they are first asked for.

    Attributes:
        costs: of each link (a, b) with a < b, or None if all hamlets are linked at cost 1.
        mayors: of each hamlet.
        names: of the hamlets, for messages.
        k: the number of hamlets.
        uniform: whether all hamlets are linked at cost 1, so that every route is a single link.
    """

    def __init__(
        self, costs: Mapping[tuple[int, int], float] | None, mayors: Sequence[int], names: Sequence[str]
    ) -> None:
        self.costs = costs
        self.mayors = mayors
        self.names = names
        self.k = len(mayors)
        if costs is None:
            self.uniform = True
        else:
            all_linked = len(costs) == self.k * (self.k - 1) // 2
            self.uniform = all_linked and all(cost == 1 for cost in costs.values())

    def shortest(self, relays: Array) -> ShortestPaths:
        """The cheapest routes if just the hamlets marked True in `relays` can swap."""
        from scipy.sparse.csgraph import dijkstra

        assert self.costs is not None
        k = self.k
        a, b = np.array(list(self.costs)).reshape(-1, 2).T
        tails = np.concatenate((a, b))  # each link is an arc in both directions
        heads = np.concatenate((b, a))
        costs = np.tile(list(self.costs.values()), 2)

        onward = relays[tails]
        from_nodes = np.concatenate((tails[onward], k + tails))
        to_nodes = np.concatenate((heads[onward], heads))
        weights = np.concatenate((costs[onward], costs))
        graph = sparse_matrix(from_nodes, to_nodes, (2 * k, 2 * k), weights)
        distance, predecessor = dijkstra(graph, indices=np.arange(k, 2 * k), return_predecessors=True)

        distance = np.minimum(distance[:, :k], UNROUTABLE)
        np.fill_diagonal(distance, 0)
        predecessor = predecessor[:, :k]
        return ShortestPaths(distance, np.where(predecessor < 0, -1, predecessor % k))

    @cached_property
    def _paths(self) -> ShortestPaths:
        return self.shortest(np.array(self.mayors) > 1)

    def distance(self, a: Any, b: Any) -> Any:
        """The cost of one pair between two hamlets, or between those of two arrays."""
        if self.uniform:
            return 1.0 * (a != b)  # as a float, for numbers and arrays alike
        return self._paths.distance[a, b]

    def link_cost(self, a: int, b: int) -> float:
        """The cost of the link between two hamlets, which may be more than that of a route around it."""
        return 1.0 if self.costs is None else self.costs.get((min(a, b), max(a, b)), UNROUTABLE)

    def path_into(self, a: int, b: int) -> list[int]:
        """A cheapest route from a to b, chosen so that two routes into b go on together once they meet."""
        return self.path(b, a)[::-1]

    def path(self, a: int, b: int) -> list[int]:
        """The hamlets on the cheapest route from a to b, both included."""
        if self.uniform:
            return [a, b]
        if self.distance(a, b) >= UNROUTABLE:
            raise InputError(
                f"too few mayors to route between hamlets {self.names[a]!r} and {self.names[b]!r}: they share edges "
                "but no link, and a hamlet needs 2 mayors to pass entanglement on"
            )
        backwards = [b]
        while backwards[-1] != a:
            backwards.append(int(self._paths.predecessor[a, backwards[-1]]))
        return backwards[::-1]
