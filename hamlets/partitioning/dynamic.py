"""Carry out a request for a dynamic plan, in which vertices are made while others are measured.

There are two planners. One gives every vertex a villager of its own along a timeline, and takes any program and any
method. The other lets a circuit's wires advance in place, and is part of `auto`. The cheapest plan that fits is kept.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hamlets.base.errors import InputError
from hamlets.circuits.deferral import elementary
from hamlets.circuits.translate import TRANSLATIONS
from hamlets.dynamic.planning import fits, place, smallest_capacity
from hamlets.dynamic.steps import cheapest_actions
from hamlets.dynamic.timeline import Timeline, layers_of, timeline_of, with_resident_inputs
from hamlets.dynamic.wires.itinerary import homes_and_order
from hamlets.dynamic.wires.planning import Planned, Wired, plan_wires, villagers_needed, wired
from hamlets.model.graph import Graph
from hamlets.model.network import Network
from hamlets.model.program import Program
from hamlets.partitioners.task import Deadline, Task, no_pins, no_progress
from hamlets.partitioning.machine import Machine, with_equal_capacity
from hamlets.partitioning.request import ANY_TRANSLATION, timelines_for
from hamlets.partitioning.result import Partition

# A timeline is searched beside the wires on a program this small, where that takes about a second. It gets the whole
# effort only if a quick search comes within this factor of them. Both were set by trial.
_MOST_VERTICES_FOR_BOTH = 2000
_CLOSE = 1.15


@dataclass(frozen=True)
class DynamicRequest:
    """What is asked of a dynamic plan, whatever the machine.

    Attributes:
        translations: those of the graph's circuit that may stand in for the graph, or None if it must stay as it is.
        in_place: whether the wires may advance in place.
        vertex_order: that of `layers`, if they have no labels.
    """

    graph: Graph
    mode: str
    layers: object
    resident: bool
    translations: tuple[str, ...] | None
    in_place: bool
    vertex_order: str | None

    @cached_property
    def timelines(self) -> list[Timeline]:
        timelines = timelines_for(self.graph, self.mode, self.layers, self.vertex_order)
        if self.resident and isinstance(self.graph, Program):
            timelines = [with_resident_inputs(timeline, self.graph) for timeline in timelines]
        return sorted(timelines, key=lambda timeline: timeline.load().max())

    @cached_property
    def candidates(self) -> list[Wired]:
        """The programs whose wires can advance in place."""
        return wired(list(self.translated()) or [self.graph]) if self.in_place else []

    @property
    def most_alive(self) -> int:
        """The fewest villagers that all hamlets need together."""
        return min([int(self.timelines[0].load().max()), *map(villagers_needed, self.candidates)])

    def translated(self) -> Iterator[Program]:
        if isinstance(self.graph, Program) and self.graph.origin and self.translations:
            circuit = elementary(self.graph.origin.circuit)
            yield from (TRANSLATIONS[name](circuit) for name in self.translations)


class _Costed(NamedTuple):
    cost: float
    split: Partition


def dynamic_partition(task: Task, machine: Machine, request: DynamicRequest, method: str) -> Partition:
    """The method is a partitioner's name, or `given` to keep the task's start."""
    network = machine.network
    task = replace(task, deadline=Deadline(task.search_deadline()))  # several searches share the time limit
    if not machine.sized:
        task, network = with_equal_capacity(task, network, _smallest_capacity(task, request))
    for attempt in _attempts(request):
        if (split := _cheapest(_task_for(attempt.graph, task, network), network, attempt, method)) is not None:
            return split
    least = min(_smallest_capacity(_task_for(other.graph, task, network), other) for other in _attempts(request))
    raise InputError(
        f"the capacities are too small: {request.most_alive:,} villagers are needed at once, and the smallest "
        f"equal capacity that can be scheduled on {task.k} hamlets is {least:,}"
    )


def _attempts(request: DynamicRequest) -> Iterator[DynamicRequest]:
    """The request itself, and then the other translations, which are better than a refusal."""
    yield request
    if request.translations == () and request.in_place:
        yield replace(request, translations=ANY_TRANSLATION)
    elif not request.in_place:
        yield from (replace(request, graph=program) for program in request.translated())


def _task_for(graph: Graph, task: Task, network: Network) -> Task:
    if graph is task.graph:
        return task
    return replace(task, graph=graph, capacities=np.minimum(network.capacities, len(graph)), pinned=no_pins(len(graph)))


def _smallest_capacity(task: Task, request: DynamicRequest) -> int:
    in_place = [math.ceil(villagers_needed(candidate) / task.k) for candidate in request.candidates]
    return min([smallest_capacity(task, request.timelines), *in_place])


def _cheapest(task: Task, network: Network, request: DynamicRequest, method: str) -> Partition | None:
    """None if nothing fits."""
    candidates = [one for one in request.candidates if villagers_needed(one) <= sum(network.capacities)]
    planned = plan_wires(candidates, network, task) if candidates else None
    if planned is None:
        if any(fits(task, timeline) for timeline in request.timelines):
            return _along_a_timeline(task, network, request, method)
        if candidates:
            raise InputError("too few mayors to route the circuit's gates: a hamlet needs 2 to pass entanglement on")
        return None

    best = _in_place(planned, network, request)
    if planned.is_optimal(network) or not _may_be_cheaper_along_a_timeline(task, request):
        return best.split
    for effort in dict.fromkeys(("fast", task.effort)):
        if task.deadline.has_passed:
            break
        rival = _along_a_timeline(replace(task, effort=effort, progress=no_progress), network, request, method)
        assert rival.timeline is not None
        cost = cheapest_actions(task.graph, rival.timeline, rival.homes, network, task.objective, look_ahead=True).cost
        if cost < best.cost:
            best = _Costed(cost, rival)
        if cost > _CLOSE * best.cost:
            break
    return best.split


def _may_be_cheaper_along_a_timeline(task: Task, request: DynamicRequest) -> bool:
    """It can be where the circuit has ancillas, as it keeps no villager for one before that is needed."""
    graph = task.graph
    has_ancillas = isinstance(graph, Program) and len(graph.outputs) > len(graph.inputs)
    is_worth_trying = has_ancillas or len(graph) <= _MOST_VERTICES_FOR_BOTH
    return is_worth_trying and any(fits(task, timeline) for timeline in request.timelines)


def _along_a_timeline(task: Task, network: Network, request: DynamicRequest, method: str) -> Partition:
    timeline, homes = place(task, request.timelines, network, method)
    return Partition(task.graph, network, homes, method, timeline=timeline, resident=request.resident)


def _in_place(planned: Planned, network: Network, request: DynamicRequest) -> _Costed:
    program, itinerary = planned.program, planned.itinerary
    homes, order = homes_and_order(itinerary, len(program))
    timeline = timeline_of("eager", program, layers_of(program, None), order)
    split = Partition(
        program, network, homes, "auto", timeline=timeline, itinerary=itinerary, resident=request.resident
    )
    return _Costed(itinerary.cost, split)
