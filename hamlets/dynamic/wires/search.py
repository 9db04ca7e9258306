"""`auto` for a circuit's wires: many short runs, then fewer and wider ones from the best of them.

Every run is a function of its seed and its number of steps, so the result does not depend on the workers.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from hamlets.base.sparse import sparse_matrix
from hamlets.dynamic.wires.form import Wires, reversed_in_time
from hamlets.dynamic.wires.itinerary import Itinerary
from hamlets.dynamic.wires.moves import Machine
from hamlets.dynamic.wires.runs import Problem, Solution, first_run, next_run, state_after
from hamlets.model.network import Network
from hamlets.model.routes import UNROUTABLE
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.search.budget import Budget, RunControl
from hamlets.partitioners.task import Task


class _Round(NamedTuple):
    runs: int
    searches: int  # in each run; the fewer, the wider their beams
    share: float  # of the search's steps


# The steps trade time for Bell pairs, and the rounds trade variety for width. Set by trial.
STEPS = {"fast": 1e8, "default": 2.4e9, "max": 1e10}
_ROUNDS = (_Round(120, 6, 0.3), _Round(12, 60, 0.35), _Round(4, 16, 0.2), _Round(2, 4, 0.15))
_SMALL_CIRCUIT_GATES = 200  # below this the steps shrink, as the square of the gates
_LARGE_CIRCUIT_GATES = 2000  # at this the steps are halved, since a large circuit gains less from each
_LEAST_STEPS_A_GATE = 5000  # of a run; a large circuit gets fewer runs rather than shorter ones


class Searcher:
    """Searches on one network. They share the task's time limit, and Ctrl-C ends them all."""

    def __init__(self, network: Network, task: Task, executor: Executor) -> None:
        self.machine = _machine(network) if len(network) <= MOST_HAMLETS else None
        self.network = network
        self.task = task
        self.executor = executor
        self.control = RunControl()
        self.deadline = task.search_deadline()
        self.rng = np.random.default_rng(task.seed)

    def search(self, wires: Wires, steps: float, bound: float = math.inf) -> Itinerary | None:
        """The cheapest itinerary found below the bound. There is none if the circuit or the machine is too large."""
        if self.machine is None or self.control.stop:
            return None
        problem = Problem(wires, reversed_in_time(wires), self.machine, bound, least_cost(wires, self.network))
        solutions: list[Solution] = []
        try:
            for solution in self._solutions(problem, steps):
                solutions.append(solution)
        except BaseException as stop:
            self.control.stop = True
            if not isinstance(stop, KeyboardInterrupt):
                raise
            self.task.deadline.interrupt()
        if not solutions:
            return None
        best = min(solutions, key=lambda solution: solution.cost)
        _, cost, events = state_after(wires, self.machine, best.homes, best.moves)
        return Itinerary(wires, best.homes, events, cost)

    def _solutions(self, problem: Problem, steps: float) -> Iterator[Solution]:
        shows_progress = steps == STEPS[self.task.effort]
        gates = int((np.diff(problem.wires.operand_start) > 1).sum())
        steps *= min(1, gates / _SMALL_CIRCUIT_GATES) ** 2 / (1 + gates / _LARGE_CIRCUIT_GATES)
        least_steps = _LEAST_STEPS_A_GATE * max(gates, _SMALL_CIRCUIT_GATES)
        solutions: list[Solution] = []
        done = 0.0
        for stage in _ROUNDS:
            runs = min(stage.runs, max(2, int(steps * stage.share / least_steps)))
            budget = Budget(int(steps * stage.share / runs), deadline=self.deadline, control=self.control)
            ranked = sorted(solutions, key=lambda solution: solution.cost)
            job: Callable[..., Solution] = next_run if ranked else first_run
            running = [
                self.executor.submit(job, problem, start, stage.searches, budget, rng)
                for start, rng in zip(ranked or range(runs), self.rng.spawn(runs), strict=False)
            ]
            for future in running:
                solution = future.result()
                done += stage.share / len(running)
                if shows_progress:
                    self.task.progress(min(done, 1))
                if solution.cost < math.inf:
                    solutions.insert(0, solution)  # so that among equals the newest ranks first
                    yield solution
                if solution.cost <= problem.least_cost:
                    for other in running:
                        other.cancel()
                    return
            if not solutions:
                return


def least_cost(wires: Wires, network: Network) -> float:
    """A lower bound. Wires that gates connect end in enough hamlets to hold them, and links must connect those."""
    from scipy.sparse.csgraph import connected_components

    n = len(wires.first_segment) - 1
    on = wires.wire[wires.operands]
    first_on = np.repeat(on[wires.operand_start[:-1]], np.diff(wires.operand_start))
    _, part = connected_components(sparse_matrix(first_on, on, (n, n)), directed=False)
    largest_first = np.sort(network.capacities)[::-1].cumsum()
    links_needed = np.searchsorted(largest_first, np.bincount(part)).sum()
    cheapest_link = min((link.cost for link in (network.links or {}).values()), default=1)
    return float(links_needed * cheapest_link)


def _machine(network: Network) -> Machine:
    k = len(network)
    distance = np.array(network.routes.distance(*np.indices((k, k))), float)
    next_hop = np.zeros((k, k), np.int64)
    for a, b in np.argwhere((distance > 0) & (distance < UNROUTABLE)).tolist():
        next_hop[a, b] = network.routes.path_into(a, b)[1]
    villagers = np.array(network.capacities, np.int64)
    return Machine(villagers, villagers + network.mayors, distance, next_hop)
