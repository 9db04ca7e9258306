"""Give vertices their hamlets in the order of their birth, within the room that the living leave.

`layer_by_layer` is the method of Quantum Hamlets, section VII B: each step is a static problem, in which the hamlets
have only their vacancies and the living vertices are pre-coloured. `follow` is ours. It takes a placement of the whole
graph that may overfill a hamlet at some steps, and departs from it where there is no room.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from hamlets.base.arrays import Array, distinct
from hamlets.dynamic.timeline import Timeline, by_step
from hamlets.model.graph import Graph, from_edges
from hamlets.partitioners.task import Task
from hamlets.transfers.counting import pairwise_form

# When a vertex departs from the guide, each placed neighbour counts 1 for its hamlet. These two were set by trial.
# A neighbour that is not yet placed counts this for the guide's hamlet, where it may not end up.
_UNPLACED_WEIGHT = 0.5
# A placed neighbour counts less by this, over the steps until it is next needed, since a copy of it would soon serve
# again. It is small enough that a placed neighbour always counts for more than an unplaced one.
_REUSE_DISCOUNT = 0.4


class NoRoomError(Exception):
    """Pinned vertices took the room that a placement counted on. Without pins, the peak fitting is enough."""


class _Room:
    """The free villagers of each hamlet.

    For most hamlets the present count is enough, as no later step has a claim on them. One with pinned vertices must
    keep room for those that are yet to be made, so it has a count for every step.
    """

    def __init__(self, task: Task, timeline: Timeline) -> None:
        self.timeline = timeline
        self.free = task.capacities.copy()
        self.free_by_step: dict[int, Array] = {}
        for hamlet in set(task.pinned[task.pinned >= 0].tolist()):
            self.free_by_step[hamlet] = task.capacities[hamlet] - timeline.load(task.pinned == hamlet)
            if self.free_by_step[hamlet].min() < 0:
                raise NoRoomError

    def during(self, first: int, last: int) -> Array:
        """Each hamlet's vacancies for a vertex that lives from the present step, `first`, to step `last`."""
        for hamlet, free in self.free_by_step.items():
            self.free[hamlet] = free[first : last + 1].min()
        return self.free

    def take(self, v: int, hamlet: int) -> None:
        self.free[hamlet] -= 1
        if hamlet in self.free_by_step:
            self.free_by_step[hamlet][self.timeline.birth[v] : self.timeline.death[v] + 1] -= 1

    def release(self, homes: Array) -> None:
        np.add.at(self.free, homes, 1)


def _births_and_deaths(timeline: Timeline) -> Iterator[tuple[list[int], list[int]]]:
    return zip(by_step(timeline.birth, timeline.steps), by_step(timeline.death, timeline.steps), strict=True)


def layer_by_layer(task: Task, timeline: Timeline, partitioner: Callable[[Task], Array]) -> Array:
    """The paper's way: partition each step's new vertices, with their living neighbours pre-coloured."""
    homes = task.pinned.copy()
    room = _Room(task, timeline)
    for step, (born, dying) in enumerate(_births_and_deaths(timeline)):
        new = [v for v in born if homes[v] < 0]
        if new:
            vacancies = room.during(step, timeline.death[new].max())
            if vacancies.sum() < len(new):
                raise NoRoomError
            edges = [(v, u) for v in new for u in task.graph.neighbours(v) if timeline.birth[u] <= step]
            vertices = distinct(np.array(new + [u for _, u in edges]))
            subgraph = from_edges(range(len(vertices)), np.searchsorted(vertices, edges))
            homes[vertices] = partitioner(_task_of_step(task, subgraph, homes[vertices], vacancies))
            for v in new:
                room.take(v, homes[v])
        room.release(homes[dying])
    return homes


def _task_of_step(task: Task, subgraph: Graph, pinned: Array, vacancies: Array) -> Task:
    """The static problem of one step. Its capacities hold the vacancies and the pre-coloured vertices."""
    return replace(
        task,
        graph=subgraph,
        capacities=vacancies + np.bincount(pinned[pinned >= 0], minlength=task.k),
        pinned=pinned,
        objective=pairwise_form(task.objective),
        routes=None,
        seed_vertex=-1,
    )


def follow_guide(task: Task, timeline: Timeline, guide: Array, *, free_gadgets: bool = False) -> Array:
    """Take the guide's hamlet if it has room, and otherwise the one with most neighbours.

    With `free_gadgets`, a vertex that lives for one step ignores the guide and joins the neighbour that is needed
    again latest, so that the one needed soonest is the one copied.
    """
    graph = task.graph
    homes = task.pinned.copy()
    room = _Room(task, timeline)
    birth = timeline.birth.tolist()
    death = timeline.death.tolist()
    # The steps at which each vertex's neighbours are made, soonest last. Those that are past are popped when met.
    needed_at = [sorted((birth[u] for u in graph.neighbours(v)), reverse=True) for v in range(len(graph))]

    def neighbours_by_hamlet(v: int, step: int) -> dict[int, float]:
        weights: dict[int, float] = defaultdict(float)
        for u in graph.neighbours(v):
            if homes[u] < 0:
                weights[guide[u]] += _UNPLACED_WEIGHT
                continue
            to_come = needed_at[u]
            while to_come and to_come[-1] <= step:
                to_come.pop()
            discount = _REUSE_DISCOUNT / (to_come[-1] - step) if to_come else 0
            weights[homes[u]] += 1 - discount
        return weights

    for step, (born, dying) in enumerate(_births_and_deaths(timeline)):
        new = [v for v in born if homes[v] < 0]
        for v in sorted(new, key=death.__getitem__, reverse=True):  # the longest-lived choose first
            vacancies = room.during(step, death[v])
            hamlet = guide[v]
            if vacancies[hamlet] <= 0 or (free_gadgets and death[v] == step):
                hamlet = _heaviest_with_room(neighbours_by_hamlet(v, step), vacancies)
            homes[v] = hamlet
            room.take(v, hamlet)
        room.release(homes[dying])
    return homes


def _heaviest_with_room(weights: dict[int, float], vacancies: Array) -> int:
    """The hamlet of greatest weight that has room; or, if none with a weight has, the emptiest."""
    with_room = [hamlet for hamlet in weights if vacancies[hamlet] > 0]
    if with_room:
        return max(with_room, key=weights.__getitem__)
    emptiest = int(vacancies.argmax())
    if vacancies[emptiest] <= 0:
        raise NoRoomError
    return emptiest
