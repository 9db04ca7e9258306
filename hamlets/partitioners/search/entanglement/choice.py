"""Choose a partition for a plan that may disentangle, among the pairwise search's result and runs on the entanglement.

The runs go in rounds. The first takes each weighting from each kind of start (see `runs`), and each later one anneals
the leaders again, from a lower temperature. Every result is priced by one greedy pass of the protocol `disentangle`, or
by the task's own protocol if that is cheaper. A greedy pass is a rough guide, so a few finalists are priced by a longer
search, along with the pairwise result. A pass takes time cubic in the sum of the hamlets' cut ranks, so where that sum
is large the results are compared by it alone, and only a clear winner is priced.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.workers import usable_cores
from hamlets.model.program import is_state
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.entanglement.annealing import Weighting
from hamlets.partitioners.search.entanglement.runs import WEIGHTINGS, Views, first_homes, run_weighting, views_of
from hamlets.partitioners.search.entanglement.sparser import sparser_graph
from hamlets.partitioners.search.strategies import Found
from hamlets.partitioners.task import Task, random_seed
from hamlets.transfers.disentangling.core import core_of
from hamlets.transfers.disentangling.planning import (
    LARGEST_SPARSE_CORE,
    MAX_CORE,
    MAX_ENTANGLED_HAMLETS,
    disentangle,
    is_sparse,
)

T = TypeVar("T")
R = TypeVar("R")


class _Effort(NamedTuple):
    runs: tuple[int, ...]  # in each round; the rounds share the steps equally
    finalists: int  # besides the pairwise result
    final_pricing: str  # an effort of the protocol


# All the numbers below were set by trial.
_EFFORTS = {
    "fast": _Effort((4,), 1, "compare"),
    "default": _Effort((20, 10), 7, "fast"),
    "max": _Effort((60, 30, 30), 11, "fast"),
}
_REHEATING = 0.6  # of a weighting's temperature: enough to move the borders, and too little to lose the shape
_LARGE_GRAPH = 400  # vertices, past which the steps grow in proportion
_MOST_PRICED = 400  # the rank sum at which a greedy pass takes about a second
_CLEAR_WIN = 0.95  # of the pairwise result's rank sum
_FEWEST_VERTICES = 40  # a smaller graph is not worth the seconds that the kernels take to compile
_THINNED_SHARE = 0.9  # of the edges: a sparse graph that keeps more after a few sweeps hides nothing
_TRIAL_SWEEPS = 2


class _Job(NamedTuple):
    homes: Array  # to start from
    weighting: Weighting
    seed: int


class _Result(NamedTuple):
    found: Found
    rank_sum: int  # of each hamlet's cut rank against the rest


def can_pay(task: Task) -> bool:
    """A quick test of whether any partition can be disentangled, and the graph's edges may be a poor guide to it."""
    graph = task.graph
    if not (task.may_disentangle and _FEWEST_VERTICES <= len(graph) <= MAX_CORE and task.k <= MAX_ENTANGLED_HAMLETS):
        return False
    if is_state(graph) or not is_sparse(graph):
        return True
    if len(graph) > LARGEST_SPARSE_CORE:  # no cut has more rank than the graph has vertices
        return False
    thinned = sparser_graph(graph, _TRIAL_SWEEPS, np.random.default_rng(0))
    return len(thinned.indices) < _THINNED_SHARE * len(graph.indices)


def improvements(task: Task, pairwise: Found, budget: Budget, executor: Executor) -> Iterator[Found]:
    """Partitions with their costs, as they are found. The first of the cheapest is the one to take."""
    effort = _EFFORTS[task.effort]
    rng = np.random.default_rng(task.seed)
    views = views_of(task.graph, budget.steps, rng)
    to_do = sum(effort.runs) + effort.finalists + 1
    done = 0

    def results(function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        nonlocal done
        futures = [executor.submit(function, item) for item in items]
        try:
            for future in futures:
                if budget.must_stop and future.cancel():
                    continue
                yield future.result()
                done += 1
                task.progress(done / to_do)
        finally:
            for future in futures:
                future.cancel()

    steps = budget.steps * max(1, len(task.graph) / _LARGE_GRAPH)
    finished: list[_Result] = []
    for runs in effort.runs:
        if budget.must_stop:
            return
        jobs = _jobs(task, views, _leaders(finished, effort.finalists), runs, rng)
        share = 1 / (len(effort.runs) * runs)
        seconds = (budget.deadline - time.time()) * min(1, share * usable_cores())
        run_budget = replace(budget, steps=int(steps * share), seconds=max(seconds, 1e-9))  # never zero
        for result in results(partial(_run, task, views, run_budget), jobs):
            finished.append(result)
            yield result.found
    finalists = _finalists(_leaders(finished, effort.finalists), _rank_sum(task, pairwise.homes))
    if finalists and not budget.must_stop:
        yield from results(partial(_priced, task, effort.final_pricing), [pairwise.homes, *finalists])


def _leaders(finished: list[_Result], count: int) -> list[_Result]:
    """The best different partitions: those that were priced by their cost, and then the others by their ranks."""
    different = {result.found.homes.tobytes(): result for result in finished}
    ordered = sorted(different.values(), key=lambda result: (max(result.rank_sum, _MOST_PRICED), result.found.cost))
    return ordered[:count]


def _finalists(leaders: list[_Result], pairwise_rank_sum: int) -> list[Array]:
    quick_to_price = [leader for leader in leaders if leader.rank_sum <= _MOST_PRICED]
    clear_winner = [leader for leader in leaders[:1] if leader.rank_sum < _CLEAR_WIN * pairwise_rank_sum]
    return [leader.found.homes for leader in quick_to_price or clear_winner]


def _jobs(task: Task, views: Views, leaders: list[_Result], runs: int, rng: np.random.Generator) -> list[_Job]:
    jobs = []
    for number in range(runs):
        weighting = WEIGHTINGS[number % len(WEIGHTINGS)]
        if leaders:
            homes = leaders[number * len(leaders) // runs].found.homes
            weighting = weighting._replace(temperature=_REHEATING * weighting.temperature)
        else:
            homes = first_homes(task, views, number, rng)
        jobs.append(_Job(homes, weighting, random_seed(rng)))
    return jobs


def _run(task: Task, views: Views, budget: Budget, job: _Job) -> _Result:
    homes = run_weighting(task, views, job.homes, job.weighting, budget, job.seed)
    rank_sum = _rank_sum(task, homes)
    found = _priced(task, "compare", homes) if rank_sum <= _MOST_PRICED else Found(task.cost(homes), homes)
    return _Result(found, rank_sum)


def _rank_sum(task: Task, homes: Array) -> int:
    return len(core_of(task.graph, homes).vertices)


def _priced(task: Task, effort: str, homes: Array) -> Found:
    """The plan searches with the same seed and at least this effort, so it will cost no more."""
    disentangled = disentangle(task.graph, homes, task.routes, effort, task.seed)
    return Found(min(task.cost(homes), disentangled.cost), homes)
