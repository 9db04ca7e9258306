"""Choose a partition for a plan that may disentangle, among the pairwise search's result and runs on the entanglement.

The runs go in rounds. The first takes each recipe from each kind of start (see `runs`), and each later one anneals the
leaders again, from a lower temperature. Every result is priced by one greedy pass of the protocol `disentangle`, or by
the task's own protocol if that is cheaper. A greedy pass is a rough guide, so a few finalists are priced by a longer
search. The pairwise result is always among them.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.workers import usable_cores
from hamlets.model.program import is_state
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.entanglement.annealing import Recipe
from hamlets.partitioners.search.entanglement.runs import RECIPES, Views, first_homes, run_recipe, views_of
from hamlets.partitioners.search.entanglement.sparser import sparser_graph
from hamlets.partitioners.search.strategies import Found
from hamlets.partitioners.task import Task, random_seed
from hamlets.transfers.disentangling.planning import MAX_CORE, MAX_ENTANGLED_HAMLETS, disentangle

T = TypeVar("T")


class _Effort(NamedTuple):
    runs: tuple[int, ...]  # in each round; the rounds share the steps equally
    finalists: int  # besides the pairwise result
    final_pricing: str  # an effort of the protocol


# All the numbers below were set by trial.
_EFFORTS = {
    "fast": _Effort((4,), 1, "compare"),
    "default": _Effort((20, 10), 5, "fast"),
    "max": _Effort((60, 30, 30), 11, "fast"),
}
_REHEATING = 0.6  # of a recipe's temperature: enough to move the borders, and too little to lose the shape
_FEWEST_VERTICES = 40  # a smaller graph is not worth the seconds that the kernels take to compile
_DENSE_DEGREE = 7  # up to this mean degree, a graph's own edges are a good guide unless it can be thinned
_THINNED_SHARE = 0.9  # of the edges: a sparse graph that keeps more after a few sweeps hides nothing
_TRIAL_SWEEPS = 2


class _Job(NamedTuple):
    homes: Array  # to start from
    recipe: Recipe
    seed: int


def can_pay(task: Task) -> bool:
    """A quick test of whether any partition can be disentangled, and the graph's edges may be a poor guide to it."""
    graph = task.graph
    if not (task.may_disentangle and _FEWEST_VERTICES <= len(graph) <= MAX_CORE and task.k <= MAX_ENTANGLED_HAMLETS):
        return False
    if is_state(graph) or len(graph.indices) > _DENSE_DEGREE * len(graph):
        return True
    thinned = sparser_graph(graph, _TRIAL_SWEEPS, np.random.default_rng(0))
    return len(thinned.indices) < _THINNED_SHARE * len(graph.indices)


def improvements(task: Task, pairwise: Found, budget: Budget, executor: Executor) -> Iterator[Found]:
    """Partitions with their costs, as they are found. The first of the cheapest is the one to take."""
    effort = _EFFORTS[task.effort]
    rng = np.random.default_rng(task.seed)
    views = views_of(task.graph, budget.steps, rng)
    price = partial(_priced, task, effort.final_pricing)
    to_do = sum(effort.runs) + effort.finalists + 1
    done = 0

    def results(function: Callable[[T], Found], items: Iterable[T]) -> Iterator[Found]:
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

    finished: list[Found] = []
    for runs in effort.runs:
        if budget.must_stop:
            break
        jobs = _jobs(task, views, _leaders(finished, effort.finalists), runs, rng)
        share = 1 / (len(effort.runs) * runs)
        seconds = (budget.deadline - time.time()) * min(1, share * usable_cores())
        run_budget = Budget(int(budget.steps * share), max(seconds, 1e-9), budget.deadline, budget.control)
        for found in results(partial(_run, task, views, run_budget), jobs):
            finished.append(found)
            yield found
    if not budget.must_stop:
        yield from results(price, [found.homes for found in (pairwise, *_leaders(finished, effort.finalists))])


def _leaders(finished: list[Found], count: int) -> list[Found]:
    """The cheapest different partitions."""
    different = {found.homes.tobytes(): found for found in finished}
    return sorted(different.values(), key=lambda found: found.cost)[:count]


def _jobs(task: Task, views: Views, leaders: list[Found], runs: int, rng: np.random.Generator) -> list[_Job]:
    jobs = []
    for number in range(runs):
        recipe = RECIPES[number % len(RECIPES)]
        if leaders:
            homes = leaders[number * len(leaders) // runs].homes
            recipe = recipe._replace(temperature=_REHEATING * recipe.temperature)
        else:
            homes = first_homes(task, views, number, rng)
        jobs.append(_Job(homes, recipe, random_seed(rng)))
    return jobs


def _run(task: Task, views: Views, budget: Budget, job: _Job) -> Found:
    return _priced(task, "compare", run_recipe(task, views, job.homes, job.recipe, budget, job.seed))


def _priced(task: Task, effort: str, homes: Array) -> Found:
    """The plan searches with the same seed and at least this effort, so it will cost no more."""
    disentangled = disentangle(task.graph, homes, task.routes, effort, task.seed)
    return Found(min(task.cost(homes), disentangled.cost), homes)
