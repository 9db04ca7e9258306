"""How long one annealing run lasts: a number of steps, unless the clock or the user ends it sooner.

A step is about one edge looked at. Counting steps rather than seconds makes a run a function of its seed alone. The
steps are taken in stages, each at one temperature, and between two stages the run looks at the clock.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

_FEWEST_STAGES = 50  # so that a short run still cools smoothly; set by trial
_STEPS_A_STAGE = 5_000_000  # some 20 ms, so that a time limit or Ctrl-C is soon noticed

# A run that is out of time goes through the cold end of its schedule in a few short stages: a quench. More or longer
# stages leave a better partition and overshoot the limit further. Set by trial.
_QUENCH_FROM = 0.9
_QUENCH_STAGES = 6
_QUENCH_SPEEDUP = 5


class RunControl:
    """What runs share with the caller while they are on its machine. A copy sent elsewhere starts blank."""

    def __init__(self) -> None:
        self.stop = False
        self.steps_taken: list[int] = []  # an entry for each stage, since appending is atomic and adding is not

    def __reduce__(self) -> tuple[Any, ...]:
        return RunControl, ()


class Stage(NamedTuple):
    progress: float  # through the cooling schedule, from 0 to 1
    steps: int


@dataclass(frozen=True)
class Budget:
    steps: int
    seconds: float = math.inf  # for this run, from its start
    deadline: float = math.inf  # for the whole search, by `time.time`
    control: RunControl = field(default_factory=RunControl)

    @property
    def must_stop(self) -> bool:
        return self.control.stop or time.time() > self.deadline

    def part(self, share: float) -> "Budget":
        return replace(self, steps=int(self.steps * share), seconds=self.seconds * share)

    def stages(self) -> Iterator[Stage]:
        """The stages of one run. A run that falls behind the clock cools faster rather than end hot."""
        count = max(_FEWEST_STAGES, self.steps // _STEPS_A_STAGE)
        steps = self.steps // count + 1
        started = time.time()
        progress = 0.0
        while progress < 1:
            yield Stage(progress, steps)
            self.control.steps_taken.append(steps)
            time_used = 1.0 if self.must_stop else (time.time() - started) / self.seconds
            quench_from = max(progress, _QUENCH_FROM)
            if time_used > quench_from:
                for quenched in np.linspace(quench_from, 1, _QUENCH_STAGES):
                    yield Stage(float(quenched), steps // _QUENCH_SPEEDUP + 1)
                return
            progress = max(progress + 1 / count, time_used)
