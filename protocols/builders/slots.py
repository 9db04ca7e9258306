"""Hand out a hamlet's villagers and mayors, and take them back."""

from collections import deque

import numpy as np

from hamlets.model.network import Network


class Slots:
    """`count` slots of one hamlet, numbered from `first`.

    A slot that was given back is taken again before a new one is opened, so that few are used. But the first `rotating`
    are opened regardless and take turns, so that what happens in them can fall in the same round.
    """

    def __init__(self, first: int, count: int, rotating: int = 0) -> None:
        self._next_new = first
        self._end = first + count
        self._rotation_end = first + min(count, rotating)
        self._returned: deque[int] = deque()

    def any_free(self) -> bool:
        return bool(self._returned) or self._next_new < self._end

    def take(self) -> int:
        if self._returned and self._next_new >= self._rotation_end:
            return self._returned.popleft()
        slot = self._next_new
        self._next_new += 1
        return slot

    def give_back(self, slot: int) -> None:
        self._returned.append(slot)


def villager_slots(network: Network) -> list[Slots]:
    """Each hamlet's villagers, which are its slots below its capacity."""
    return [Slots(0, capacity) for capacity in network.capacities]


def mayor_slots(network: Network) -> list[Slots]:
    """Each hamlet's mayors. One for each link, and one to hold a copy, are enough to keep all its links busy."""
    k = len(network)
    if network.links is None:
        link_counts = [k - 1] * k
    else:
        link_counts = np.bincount(np.array(list(network.links), int).ravel(), minlength=k).tolist()
    return [
        Slots(first=capacity, count=mayors, rotating=links + 1)
        for capacity, mayors, links in zip(network.capacities, network.mayors, link_counts, strict=True)
    ]
