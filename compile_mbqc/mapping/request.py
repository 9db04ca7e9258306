"""What `compile` hands to a back end."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from compile_mbqc.hardware.machine import Grid, Hardware, ResourceState, fit
from compile_mbqc.mapping.job import Job
from hamlets.base.arrays import Array

T = TypeVar("T")


@dataclass(frozen=True)
class Request:
    job: Job
    grid: Grid | None
    state: ResourceState
    k_max: int
    max_link: int | None
    homes: Array | None  # from a plan
    seed: int

    def side(self) -> int:
        """The side of the square that holds a circuit's qubits, or the most vertices that are ever alive together."""
        steps = self.job.death.max() + 2
        alive = np.cumsum(
            np.bincount(self.job.birth, minlength=steps) - np.bincount(self.job.death + 1, minlength=steps)
        )
        return math.isqrt(max(len(getattr(self.job.graph, "inputs", ())) or alive.max(), 1) - 1) + 1

    def on_grid(self, attempt: Callable[[Hardware], T], default_side: int) -> T:
        grid = self.grid or Grid(default_side, default_side)
        return fit(
            lambda g: attempt(Hardware(g, self.state, self.k_max, self.max_link)), grid, chosen=self.grid is not None
        )
