"""What `compile` hands to a back end."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from compile_mbqc.hardware.machine import Grid, Hardware, ResourceState, fit
from compile_mbqc.mapping.job import Job
from hamlets.base.arrays import Array
from hamlets.model.network import Network

T = TypeVar("T")


class Planned(NamedTuple):
    """What a plan has settled. A bare partition has no protocol, and so no Bell pairs."""

    homes: Array  # each vertex's QPU
    network: Network
    protocol: str | None
    bell_pairs: int | None
    is_dynamic: bool


@dataclass(frozen=True)
class Request:
    """The job, and the options that every back end takes, already checked."""

    job: Job
    grid: Grid | None  # None leaves it to the back end
    resource_state: ResourceState
    k_max: int
    max_link: int | None
    plan: Planned | None
    seed: int

    def square_side(self) -> int:
        """The side of the square that holds a circuit's qubits, or the most vertices that are ever alive together."""
        qubits = len(getattr(self.job.graph, "inputs", ())) or self._most_alive()
        return math.isqrt(max(qubits, 1) - 1) + 1

    def on_grid(self, attempt: Callable[[Hardware], T], default_side: int) -> T:
        """Run a mapper on the user's grid, or else on a square that grows from `default_side` until it fits."""

        def attempt_on(grid: Grid) -> T:
            return attempt(Hardware(grid, self.resource_state, self.k_max, self.max_link))

        return fit(attempt_on, self.grid or Grid(default_side, default_side), chosen=self.grid is not None)

    def _most_alive(self) -> int:
        steps = self.job.death.max() + 2
        made = np.bincount(self.job.birth, minlength=steps)
        gone = np.bincount(self.job.death + 1, minlength=steps)
        return int(np.cumsum(made - gone).max())
