"""`auto`: many short annealing runs of several kinds, then fewer and longer ones from the best of them.

Every run is a function of its seed and its number of steps, so the result does not depend on the workers.
"""

import math
import time
from collections.abc import Sequence
from concurrent.futures import Executor, Future, wait
from itertools import islice
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import warn
from hamlets.base.workers import local_or, usable_cores
from hamlets.partitioners.bury import bury, bury_seeded
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.search.budget import Pace, Signal
from hamlets.partitioners.search.strategies import Recipe, cook, first_homes, recipes_for
from hamlets.partitioners.search.windows import windows
from hamlets.partitioners.task import Task


class Effort(NamedTuple):
    steps: float  # in all, for a graph of a thousand edges or more; a step is about one edge looked at
    rounds: tuple[tuple[int, float], ...]  # each round's runs, and its share of the steps


EFFORTS = {
    "fast": Effort(1e8, ((4, 0.5), (2, 0.5))),
    "default": Effort(3.2e9, ((20, 0.3), (6, 0.3), (2, 0.4))),
    "max": Effort(1.3e10, ((42, 0.3), (12, 0.3), (4, 0.4))),
}
INTERRUPTED = "the search was interrupted; this is the best partition that it had found"
_STEPS_AN_EDGE = 3000  # for each pair of runs in a round: a large graph gets fewer runs rather than shorter ones


class _Found(NamedTuple):
    cost: float
    homes: Array
    recipe: Recipe | None = None


def total_steps(task: Task) -> float:
    return float(EFFORTS[task.effort].steps * min(1, len(task.graph.edges) / 1000) ** 1.4)


def auto(task: Task) -> Array:
    search = _Search(task)
    if search.best.cost == 0:
        return search.best.homes
    with local_or(task.executor) as executor:
        try:
            search.run(executor)
        except KeyboardInterrupt:
            search.finish_early()
            warn(INTERRUPTED)
        finally:
            search.signal.stop = True
    return search.best.homes


class _Search:
    def __init__(self, task: Task) -> None:
        self.task, self.signal, self.rng = task, Signal(), np.random.default_rng(task.seed)
        self.deadline = time.time() + (task.time_limit or math.inf)
        effort, edges = EFFORTS[task.effort], len(task.graph.edges)
        self.steps = total_steps(task)
        most_runs = 2 * max(1, int(self.steps / (_STEPS_AN_EDGE * (edges + 1))))
        self.rounds = [(min(runs, most_runs if edges > 1000 else runs), share) for runs, share in effort.rounds]
        starts = [method(task) for method in (bury, bury_seeded, metis)] if task.start is None else [task.start]
        self.best = min((_Found(task.cost(homes), homes) for homes in starts), key=lambda found: found.cost)
        self.running: list[Future[tuple[float, Array]]] = []
        self.steps_done = 0.0

    def run(self, executor: Executor) -> None:
        if self.task.k > MOST_HAMLETS:
            self._run_in_windows(executor)
            return
        field: list[_Found] = []
        jobs: list[tuple[Recipe, Array | None]]
        for number, (runs, share) in enumerate(self.rounds):
            if self.best.cost == 0 or time.time() > self.deadline:
                return
            if number:
                leaders = sorted(field, key=lambda found: found.cost)[:runs]
                jobs = [(found.recipe, found.homes) for found in leaders if found.recipe]
            else:
                recipes = islice(recipes_for(self.task), runs)
                jobs = [(recipe, self._start(recipe)) for recipe in recipes if time.time() < self.deadline]
            results = self._gather(executor, jobs, share)
            field += [_Found(*result, recipe) for result, (recipe, _) in zip(results, jobs, strict=False)]
            self.best = min([self.best, *field], key=lambda found: found.cost)

    def _start(self, recipe: Recipe) -> Array | None:
        return first_homes(recipe, self.rng) if self.task.start is None else self.task.start

    def _run_in_windows(self, executor: Executor) -> None:
        for _, share in self.rounds:
            parts = list(windows(self.task, self.best.homes, int(self.rng.integers(2**31))))
            jobs = [(next(r for r in recipes_for(part.task) if not r.hubs), part.homes) for part in parts]
            homes = self.best.homes.copy()
            for part, (cost, found) in zip(parts, self._gather(executor, jobs, share), strict=False):
                if cost < part.task.cost(part.homes):
                    part.write_back(found, homes)
            self.best = min(self.best, _Found(self.task.cost(homes), homes), key=lambda found: found.cost)

    def _gather(
        self, executor: Executor, jobs: Sequence[tuple[Recipe, Array | None]], share: float
    ) -> list[tuple[float, Array]]:
        """Run one round. Under a time limit it gets its share of the time that is left."""
        if not jobs or time.time() > self.deadline:
            return []
        seconds = (self.deadline - time.time()) * min(1, share / (1 - self.steps_done / self.steps + 1e-9))
        turns = math.ceil(len(jobs) / usable_cores())
        pace = Pace(int(self.steps * share / len(jobs)), seconds / turns, self.deadline, self.signal)
        self.signal.steps.clear()
        self.running = []
        for recipe, homes in jobs:
            self.running.append(executor.submit(cook, recipe, homes, pace, int(self.rng.integers(2**62))))
        while waiting := wait(self.running, timeout=0.1).not_done:
            steps = max(sum(self.signal.steps), pace.steps * (len(jobs) - len(waiting)))
            self.task.progress(min(1, (self.steps_done + steps) / self.steps))
        self.steps_done += self.steps * share
        return [future.result() for future in self.running]

    def finish_early(self) -> None:
        """Let the runs under way cool down at once, and take the best of them too."""
        self.signal.stop = True
        for future in wait([future for future in self.running if not future.cancel()], timeout=3).done:
            if self.task.k <= MOST_HAMLETS and not future.exception() and future.result()[0] < self.best.cost:
                self.best = _Found(*future.result())
