"""The way of one forwarded parity: a tree of stops, with a link from each to the next.

A mayor holds the parity (the sum modulo 2, in the Z basis) of some vertices, so a CZ with that mayor acts on them all.
One Bell pair copies it over a link. A hamlet that passes it on needs two mayors, and no more.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hamlets.model.routes import UNROUTABLE, Routes


@dataclass
class Stop:
    """What a parity does in one hamlet. The first stop stands for the whole tree."""

    hamlet: int
    joins: list[int] = field(default_factory=list)  # the vertices here that get a CZ with the parity as it arrives
    adds: list[int] = field(default_factory=list)  # the vertices here that are added to it as it leaves
    onward: list["Stop"] = field(default_factory=list)

    def hops(self) -> Iterator[tuple["Stop", "Stop"]]:
        """The two ends of each hop from this stop on. A hop takes one Bell pair."""
        stack = [self]
        while stack:
            stop = stack.pop()
            for after in stop.onward:
                yield stop, after
            stack += stop.onward

    def extend(self, path: list[int]) -> "Stop":
        """Follow a path from this stop, sharing the hops that are there already. Return its last stop."""
        stop = self
        for hamlet in path[1:]:
            stop = stop._onward_to(hamlet)
        return stop

    def _onward_to(self, hamlet: int) -> "Stop":
        for after in self.onward:
            if after.hamlet == hamlet:
                return after
        after = Stop(hamlet)
        self.onward.append(after)
        return after


def forwarding_cost(first: Stop, routes: Routes) -> float:
    """The cost of all the hops. It is unroutable if a hamlet with one mayor would have to pass the parity on."""

    def hop_cost(stop: Stop, after: Stop) -> float:
        if after.onward and routes.mayors[after.hamlet] < 2:
            return UNROUTABLE
        return routes.link_cost(stop.hamlet, after.hamlet)

    return float(sum(hop_cost(stop, after) for stop, after in first.hops()))
