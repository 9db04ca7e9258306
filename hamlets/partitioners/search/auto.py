"""`auto`: many short annealing runs of several kinds, then fewer and longer ones from the best of them.

The search starts from the cheapest of BURY, seeded BURY and METIS, so it is never worse than they are. It then goes in
rounds. The first runs each of many strategies (see `strategies`). Each later round takes the best results so far, by
the protocol's true cost, and runs their strategies again from them. With too many hamlets for the annealers, each
round instead anneals the best partition in windows (see `windows`).

If the plan may disentangle and that can pay, a second search follows, on the state's entanglement (see `entanglement`).

Every run is a function of its seed and its number of steps, so the result does not depend on the workers.
"""

import math
import time
from collections.abc import Sequence
from concurrent.futures import Executor, Future, wait
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.workers import local_or, usable_cores
from hamlets.partitioners.bury import bury, bury_seeded
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.search.budget import Budget, RunControl
from hamlets.partitioners.search.entanglement.choice import can_pay, improvements
from hamlets.partitioners.search.strategies import (
    Found,
    NodeStrategy,
    Strategy,
    cheapest,
    first_homes,
    run_strategy,
    strategies_for,
)
from hamlets.partitioners.search.windows import windows
from hamlets.partitioners.task import Task, random_seed


class Round(NamedTuple):
    runs: int
    share: float  # of the search's steps


class Effort(NamedTuple):
    steps: float  # in all, unless the graph is small; a step is about one edge looked at
    rounds: tuple[Round, ...]


# The steps trade time for Bell pairs, and the rounds trade variety for longer runs. Set by trial.
EFFORTS = {
    "fast": Effort(1e8, (Round(4, 0.5), Round(2, 0.5))),
    "default": Effort(3.2e9, (Round(20, 0.3), Round(6, 0.3), Round(2, 0.4))),
    "max": Effort(1.3e10, (Round(42, 0.3), Round(12, 0.3), Round(4, 0.4))),
}

# A small graph is solved sooner, so its steps shrink as a power of its edges. A large one gets fewer runs rather than
# runs too short to settle. Set by trial.
_SMALL_GRAPH_EDGES = 1000
_SMALL_GRAPH_POWER = 1.4
_STEPS_AN_EDGE = 3000  # of the search's steps, for each pair of runs in a round

# When a search on the entanglement follows the pairwise one. Set by trial.
_PAIRWISE_SHARE = 0.5  # of the time
_ENTANGLEMENT_STEPS = 0.4  # times the pairwise search's steps

_PROGRESS_SECONDS = 0.1  # between two reports of progress
_QUENCH_SECONDS = 3  # how long Ctrl-C waits for the runs under way


class _Job(NamedTuple):
    strategy: Strategy
    homes: Array | None  # to start from


class _Finished(NamedTuple):
    strategy: Strategy
    found: Found


def total_steps(task: Task) -> float:
    """The steps that the task's effort buys."""
    smallness = min(1, len(task.graph.edges) / _SMALL_GRAPH_EDGES)
    return float(EFFORTS[task.effort].steps * smallness**_SMALL_GRAPH_POWER)


def auto(task: Task) -> Array:
    """The cheapest partition found. Ctrl-C ends the search with a warning, and keeps the best so far."""
    has_second_search = can_pay(task)
    deadline = task.search_deadline()
    search = _Search(_part_of(task, 0, _PAIRWISE_SHARE) if has_second_search else task)
    if search.best.cost == 0:
        return search.best.homes
    with local_or(task.executor) as executor:
        try:
            search.run(executor)
            if has_second_search and search.best.cost > 0 and time.time() < deadline:
                budget = Budget(int(_ENTANGLEMENT_STEPS * search.steps), deadline=deadline, control=search.control)
                for found in improvements(_part_of(task, _PAIRWISE_SHARE, 1), search.best, budget, executor):
                    search.keep_if_better(found)
        except KeyboardInterrupt:
            search.finish_early()
            task.deadline.interrupt()
        finally:
            search.control.stop = True
    return search.best.homes


def _part_of(task: Task, begin: float, end: float) -> Task:
    """The task of a search that has this part of the time limit and of the progress."""
    time_limit = task.time_limit and task.time_limit * (end - begin)
    return replace(task, time_limit=time_limit, progress=lambda done: task.progress(begin + done * (end - begin)))


def _rounds(task: Task) -> Sequence[Round]:
    rounds = EFFORTS[task.effort].rounds
    edges = len(task.graph.edges)
    if edges <= _SMALL_GRAPH_EDGES:
        return rounds
    pairs_of_runs = max(1, int(total_steps(task) / (_STEPS_AN_EDGE * (edges + 1))))
    return [Round(min(runs, 2 * pairs_of_runs), share) for runs, share in rounds]


class _Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.rng = np.random.default_rng(task.seed)
        self.deadline = task.search_deadline()
        self.control = RunControl()
        self.in_windows = task.k > MOST_HAMLETS
        self.steps = total_steps(task)
        self.steps_done = 0.0
        self.running: list[Future[Found]] = []
        starts = [bury(task), bury_seeded(task), metis(task)] if task.start is None else [task.start]
        self.best = cheapest(task, starts)

    def run(self, executor: Executor) -> None:
        if self.in_windows:
            self._run_in_windows(executor)
        else:
            self._run_whole(executor)

    def finish_early(self) -> None:
        """Let the runs under way cool down at once, and take the best of them too."""
        self.control.stop = True
        under_way = []
        for future in self.running:
            if not future.cancel():
                under_way.append(future)
        for future in wait(under_way, timeout=_QUENCH_SECONDS).done:
            if not self.in_windows and not future.exception():  # a window's result is no partition of the whole
                self.keep_if_better(future.result())

    def keep_if_better(self, found: Found) -> None:
        if found.cost < self.best.cost:
            self.best = found

    def _run_whole(self, executor: Executor) -> None:
        finished: list[_Finished] = []
        for number, (runs, share) in enumerate(_rounds(self.task)):
            if self.best.cost == 0 or time.time() > self.deadline:
                return
            if number == 0:
                jobs = self._first_jobs(runs)
            else:
                leaders = sorted(finished, key=lambda run: run.found.cost)[:runs]
                jobs = [_Job(run.strategy, run.found.homes) for run in leaders]
            for job, found in zip(jobs, self._run_round(executor, jobs, share), strict=False):
                finished.append(_Finished(job.strategy, found))
                self.keep_if_better(found)

    def _first_jobs(self, runs: int) -> list[_Job]:
        jobs = []
        for strategy in islice(strategies_for(self.task), runs):
            if time.time() < self.deadline:  # on a large graph, even the starts take time
                homes = first_homes(strategy, self.rng) if self.task.start is None else self.task.start
                jobs.append(_Job(strategy, homes))
        return jobs

    def _run_in_windows(self, executor: Executor) -> None:
        for _, share in _rounds(self.task):
            parts = list(windows(self.task, self.best.homes, random_seed(self.rng)))
            jobs = [_Job(_first_node_strategy(window.task), window.homes) for window in parts]
            homes = self.best.homes.copy()
            for window, found in zip(parts, self._run_round(executor, jobs, share), strict=False):
                if found.cost < window.task.cost(window.homes):
                    window.write_back(found.homes, homes)
            self.keep_if_better(Found(self.task.cost(homes), homes))

    def _run_round(self, executor: Executor, jobs: Sequence[_Job], share: float) -> list[Found]:
        """Each job's result, or none at all if the time is up."""
        if not jobs or time.time() > self.deadline:
            return []
        budget = self._budget(len(jobs), share)
        self.control.steps_taken.clear()
        self.running = []
        for job in jobs:
            seed = int(self.rng.integers(2**62))
            self.running.append(executor.submit(run_strategy, job.strategy, job.homes, budget, seed))
        while waiting := wait(self.running, timeout=_PROGRESS_SECONDS).not_done:
            # Runs on other machines report no steps, and count only once they have finished.
            steps_of_finished = budget.steps * (len(jobs) - len(waiting))
            steps = max(sum(self.control.steps_taken), steps_of_finished)
            self.task.progress(min(1, (self.steps_done + steps) / self.steps))
        self.steps_done += self.steps * share
        return [future.result() for future in self.running]

    def _budget(self, runs: int, share: float) -> Budget:
        """The budget of each run of a round. Under a time limit, the round gets its share of the time that is left."""
        share_left = 1 - self.steps_done / self.steps + 1e-9  # never zero
        seconds = (self.deadline - time.time()) * min(1, share / share_left)
        runs_a_core = math.ceil(runs / usable_cores())
        return Budget(int(self.steps * share / runs), seconds / runs_a_core, self.deadline, self.control)


def _first_node_strategy(task: Task) -> NodeStrategy:
    """A window has many pins and a partition to improve, and a hub strategy would ignore both."""
    return next(strategy for strategy in strategies_for(task) if isinstance(strategy, NodeStrategy))
