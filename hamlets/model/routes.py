"""The cheapest ways through a network. A route passes only through hamlets with two mayors or more."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError

UNROUTABLE = 1e15  # the distance between hamlets with no route, finite so that partitions can still be compared


class Routes:
    def __init__(
        self, costs: Mapping[tuple[int, int], float] | None, mayors: Sequence[int], names: Sequence[str]
    ) -> None:
        self.costs, self.mayors, self.names, self.k = costs, mayors, names, len(mayors)
        all_linked = costs is not None and len(costs) == self.k * (self.k - 1) // 2
        self.uniform = costs is None or (all_linked and set(costs.values()) <= {1})

    def shortest(self, relays: Array) -> Any:
        """Distances and predecessors through the given hamlets. Node k + h is h as a route's start."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import dijkstra

        assert self.costs is not None
        k, pairs = self.k, np.array(list(self.costs)).reshape(-1, 2)
        (tail, head), cost = np.concatenate((pairs, pairs[:, ::-1])).T, np.tile(list(self.costs.values()), 2)
        onward = relays[tail]
        arcs = np.concatenate((tail[onward], tail + k)), np.concatenate((head[onward], head))
        graph = coo_array((np.concatenate((cost[onward], cost)), np.array(arcs, np.int32)), (2 * k, 2 * k)).tocsr()
        distance, before = dijkstra(graph, indices=np.arange(k, 2 * k), return_predecessors=True)
        distance = np.minimum(distance[:, :k], UNROUTABLE)
        np.fill_diagonal(distance, 0)
        return distance, np.where(before[:, :k] < 0, -1, before[:, :k] % k)

    @cached_property
    def _found(self) -> Any:
        return self.shortest(np.array(self.mayors) > 1)

    def distance(self, a: Any, b: Any) -> Any:
        """The cost of one pair between two hamlets, or between those of two arrays."""
        return 1.0 * (a != b) if self.uniform else self._found[0][a, b]

    def path(self, a: int, b: int) -> list[int]:
        if self.uniform:
            return [a, b]
        if self.distance(a, b) >= UNROUTABLE:
            raise InputError(
                f"too few mayors to route between hamlets {self.names[a]!r} and {self.names[b]!r}: they share edges "
                "but no link, and a hamlet needs 2 mayors to pass entanglement on"
            )
        path = [b]
        while path[-1] != a:
            path.append(int(self._found[1][a, path[-1]]))
        return path[::-1]
