"""How long one annealing run lasts: a number of steps, unless the clock or the user ends it sooner."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

_FEWEST_SLICES = 50
_SLICE_STEPS = 5_000_000  # some 20 ms, between which a run looks at the clock


class Signal:
    """What runs share with the caller while they are on its machine. A copy sent elsewhere starts blank."""

    def __init__(self) -> None:
        self.stop = False
        self.steps: list[int] = []  # appending is atomic, adding is not

    def __reduce__(self) -> tuple[Any, ...]:
        return Signal, ()


@dataclass(frozen=True)
class Pace:
    steps: int
    seconds: float = math.inf
    deadline: float = math.inf
    signal: Signal = field(default_factory=Signal)

    @property
    def over(self) -> bool:
        return self.signal.stop or time.time() > self.deadline

    def part(self, share: float) -> "Pace":
        return replace(self, steps=int(self.steps * share), seconds=self.seconds * share)

    def slices(self) -> Iterator[tuple[float, int]]:
        """Yield the progress, from 0 to 1, and the steps to take. A late run cools faster rather than end hot."""
        count, start = max(_FEWEST_SLICES, self.steps // _SLICE_STEPS), time.time()
        steps, progress = self.steps // count + 1, 0.0
        while progress < 1:
            yield progress, steps
            self.signal.steps.append(steps)
            late = 1.0 if self.over else (time.time() - start) / self.seconds
            if late > max(progress, 0.9):
                yield from ((float(quench), steps // 5 + 1) for quench in np.linspace(max(progress, 0.9), 1, 6))
                return
            progress = max(progress + 1 / count, late)
