"""The question that every partitioner answers."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.routes import UNROUTABLE, Routes
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.counting import OBJECTIVES, pairwise_form
from hamlets.transfers.relay import cheapest_relay


def _ignore(done: float) -> None:
    """The progress callback of a caller who is not watching."""


@dataclass(frozen=True)
class Task:
    """Give each vertex a hamlet. The capacities hold the graph, and each holds the vertices pinned to it."""

    graph: Graph
    capacities: Array  # int64, for each hamlet
    pinned: Array  # int32, for each vertex its hamlet or -1
    objective: str = "cut-rank"
    routes: Routes | None = None  # by default all hamlets are linked
    seed: int = 0
    seed_vertex: int = -1
    samples: int | None = None
    effort: str = "default"
    time_limit: float | None = None
    start: Array | None = None  # a partition to improve
    executor: Executor | None = None
    progress: Callable[[float], None] = _ignore
    proved: dict[str, int] = field(default_factory=dict)  # filled by a method that proves a lower bound

    def __getstate__(self) -> dict[str, Any]:
        """A worker on another machine gets the question without the caller's pool and callback."""
        return vars(self) | {"executor": None, "progress": _ignore}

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
        spent = OBJECTIVES[pairwise_form(self.objective)](pair_blocks(self.graph, homes, self.k))
        if self.routes is None:
            return len(spent)
        cost = float(self.routes.distance(*np.divmod(spent, self.k)).sum())
        return (
            cheapest_relay(self.graph, homes, self.routes).cost
            if self.objective == "relay" and cost < UNROUTABLE
            else cost
        )

    def shares(self) -> Array:
        """How many free vertices each hamlet gets if they are spread evenly over as few hamlets as hold them."""
        free = int((self.pinned < 0).sum())
        order = np.argsort(-self.vacancies, kind="stable")
        needed = order[: np.searchsorted(self.vacancies[order].cumsum(), free) + 1]
        room = self.vacancies[needed].cumsum()
        shares = np.zeros(self.k, np.int64)
        shares[needed] = np.diff(room * free // max(room[-1], 1), prepend=0)
        return shares
