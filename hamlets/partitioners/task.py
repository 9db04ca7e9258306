"""The question that every partitioner answers."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import warn
from hamlets.model.graph import Graph
from hamlets.model.routes import UNROUTABLE, Routes
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.counting import PAIRS_SPENT, pairwise_form
from hamlets.transfers.relay import cheapest_relay

SEED_LIMIT = 2**31  # METIS takes its seed as a 32-bit integer


def random_seed(rng: np.random.Generator) -> int:
    """A seed for a task within a task."""
    return int(rng.integers(SEED_LIMIT))


def no_pins(n: int) -> Array:
    """The `pinned` of a task whose n vertices are all free."""
    return np.full(n, -1, np.int32)


def no_progress(done: float) -> None:
    """The progress callback of a caller who is not watching."""


@dataclass
class Deadline:
    """When all the searches of one request must end, by `time.time`. The tasks derived from one task share it."""

    at: float = math.inf

    @property
    def has_passed(self) -> bool:
        return time.time() > self.at

    def interrupt(self) -> None:
        """Ctrl-C ends the search that is under way, and those that would follow it."""
        self.at = -math.inf
        warn("the search was interrupted; this is the best partition that it had found")


@dataclass(frozen=True)
class Task:
    """Give each vertex a hamlet. The capacities hold the graph, and each holds the vertices pinned to it."""

    graph: Graph
    capacities: Array  # int64, for each hamlet
    pinned: Array  # int32, for each vertex its hamlet or -1
    objective: str = "cut-rank"  # the protocol whose cost counts
    routes: Routes | None = None  # by default all hamlets are linked
    seed: int = 0
    seed_vertex: int = -1  # where seeded BURY starts; -1 leaves it the choice
    samples: int | None = None  # how many random partitions to try
    effort: str = "default"
    time_limit: float | None = None  # in seconds, for one search
    deadline: Deadline = field(default_factory=Deadline)
    start: Array | None = None  # a partition to improve
    executor: Executor | None = None
    progress: Callable[[float], None] = no_progress  # is told the share of the work that is done
    may_disentangle: bool = False  # whether the plan takes the protocol `disentangle` where that is cheaper
    proved: dict[str, int] = field(default_factory=dict)  # filled by a method that proves a lower bound

    def __getstate__(self) -> dict[str, Any]:
        """A worker on another machine gets the question without the caller's pool and callback."""
        return vars(self) | {"executor": None, "progress": no_progress}

    def search_deadline(self) -> float:
        """When a search that starts at this moment must end, by `time.time`."""
        return min(self.deadline.at, time.time() + (self.time_limit or math.inf))

    def without_pins(self) -> "Task":
        return replace(self, pinned=np.full_like(self.pinned, -1))

    @property
    def k(self) -> int:
        return len(self.capacities)

    @cached_property
    def vacancies(self) -> Array:
        """The room that pinned vertices leave in each hamlet."""
        return self.capacities - np.bincount(self.pinned[self.pinned >= 0], minlength=self.k)

    def cost(self, homes: Array) -> float:
        """What the objective's protocol spends on links."""
        blocks = pair_blocks(self.graph, homes, self.k)
        bell_pairs = PAIRS_SPENT[pairwise_form(self.objective)](blocks)  # each as a * k + b, for its hamlets a and b
        if self.routes is None:
            return len(bell_pairs)
        a, b = np.divmod(bell_pairs, self.k)
        cost = float(self.routes.distance(a, b).sum())
        if self.objective == "relay" and cost < UNROUTABLE:
            return cheapest_relay(self.graph, homes, self.routes).cost
        return cost

    def shares(self) -> Array:
        """How many free vertices each hamlet gets if they are spread evenly over as few hamlets as hold them."""
        free = int((self.pinned < 0).sum())
        roomiest_first = np.argsort(-self.vacancies, kind="stable")
        count = np.searchsorted(self.vacancies[roomiest_first].cumsum(), free) + 1
        needed = roomiest_first[:count]
        # Rounding the running total, and not each share, makes the shares add up.
        room_so_far = self.vacancies[needed].cumsum()
        free_so_far = room_so_far * free // max(room_so_far[-1], 1)
        shares = np.zeros(self.k, np.int64)
        shares[needed] = np.diff(free_so_far, prepend=0)
        return shares
