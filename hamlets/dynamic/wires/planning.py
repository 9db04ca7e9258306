"""Choose among a circuit's translations, and find the chosen one's itinerary."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from hamlets.base.workers import local_or
from hamlets.dynamic.wires.form import Wires, wires_of
from hamlets.dynamic.wires.in_order import in_order
from hamlets.dynamic.wires.itinerary import Itinerary
from hamlets.dynamic.wires.search import STEPS, Searcher, least_cost
from hamlets.model.graph import Graph
from hamlets.model.network import Network
from hamlets.partitioners.task import Task

_TRIAL_STEPS = 2e7  # for each translation, to choose between them; set by trial


class Wired(NamedTuple):
    program: Graph
    wires: Wires


class Planned(NamedTuple):
    program: Graph
    itinerary: Itinerary

    def is_optimal(self, network: Network) -> bool:
        return self.itinerary.cost <= least_cost(self.itinerary.wires, network)


def wired(programs: Iterable[Graph]) -> list[Wired]:
    """Those of the programs that have the form of wires."""
    return [Wired(program, wires) for program in programs if (wires := wires_of(program)) is not None]


def villagers_needed(candidate: Wired) -> int:
    """In all hamlets together. One more than the wires lets them change places, and lets any gadget be gathered."""
    return len(candidate.wires.first_segment)


def plan_wires(candidates: list[Wired], network: Network, task: Task) -> Planned | None:
    """The cheapest plan found. Where all hamlets have routes there always is one, whatever the effort."""
    found = [Planned(program, simple) for program, wires in candidates if (simple := in_order(wires, network))]
    with local_or(task.executor) as executor:
        searcher = Searcher(network, task, executor)
        chosen = candidates[0]
        if len(candidates) > 1:
            bound = math.inf
            for candidate in candidates:
                if (trial := searcher.search(candidate.wires, _TRIAL_STEPS, bound)) is not None:
                    found.append(Planned(candidate.program, trial))
                    if trial.cost < bound:
                        chosen, bound = candidate, trial.cost
        is_solved = any(planned.is_optimal(network) for planned in found)
        if not is_solved and (itinerary := searcher.search(chosen.wires, STEPS[task.effort])) is not None:
            found.append(Planned(chosen.program, itinerary))
    return min(found, key=lambda planned: (planned.itinerary.cost, len(planned.program)), default=None)
