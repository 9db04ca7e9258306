"""Give vertices their hamlets in the order of their birth, within the room that the living leave."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hamlets.base.arrays import Array, distinct
from hamlets.dynamic.timeline import Timeline, by_step
from hamlets.model.graph import from_edges
from hamlets.partitioners.task import Task
from hamlets.transfers.counting import pairwise_form


class NoRoomError(Exception):
    """Pinned vertices took the room that a placement counted on. Without pins, the peak fitting is enough."""


class _Room:
    """The free villagers of each hamlet, now and (for the pins' sake) at the steps to come."""

    def __init__(self, task: Task, timeline: Timeline) -> None:
        self.timeline, self.free = timeline, task.capacities.copy()
        self.ahead = {h: task.capacities[h] - timeline.load(task.pinned == h) for h in set(task.pinned.tolist()) - {-1}}
        if any(room.min() < 0 for room in self.ahead.values()):
            raise NoRoomError

    def during(self, first: int, last: int) -> Array:
        for h, room in self.ahead.items():
            self.free[h] = room[first : last + 1].min()
        return self.free

    def take(self, v: int, h: int) -> None:
        self.free[h] -= 1
        if h in self.ahead:
            self.ahead[h][self.timeline.birth[v] : self.timeline.death[v] + 1] -= 1

    def release(self, homes: Array) -> None:
        np.add.at(self.free, homes, 1)


def layer_by_layer(task: Task, timeline: Timeline, partitioner: Callable[[Task], Array]) -> Array:
    """The paper's way: partition each step's new vertices, with their living neighbours pre-coloured."""
    graph, homes, room = task.graph, task.pinned.copy(), _Room(task, timeline)
    steps = zip(by_step(timeline.birth, timeline.steps), by_step(timeline.death, timeline.steps), strict=True)
    for step, (born, dying) in enumerate(steps):
        if new := [v for v in born if homes[v] < 0]:
            edges = [(v, u) for v in new for u in graph.neighbours(v) if timeline.birth[u] <= step]
            vertices = distinct(np.array(new + [u for _, u in edges]))
            vacancies, pinned = room.during(step, timeline.death[new].max()), homes[vertices]
            if vacancies.sum() < len(new):
                raise NoRoomError
            part = from_edges(range(len(vertices)), np.searchsorted(vertices, edges))
            capacities = vacancies + np.bincount(pinned[pinned >= 0], minlength=task.k)
            homes[vertices] = partitioner(
                replace(
                    task,
                    routes=None,
                    objective=pairwise_form(task.objective),
                    graph=part,
                    capacities=capacities,
                    pinned=pinned,
                    seed_vertex=-1,
                )
            )
            for v in new:
                room.take(v, homes[v])
        room.release(homes[dying])
    return homes


def follow(task: Task, timeline: Timeline, guide: Array, *, free_gadgets: bool = False) -> Array:
    """Take the guide's hamlet if it has room, and otherwise the one with most neighbours.

    With `free_gadgets`, a vertex that lives for one step ignores the guide and joins the neighbour that is needed
    again latest, so that the one needed soonest is the one copied.
    """
    graph, homes, room = task.graph, task.pinned.copy(), _Room(task, timeline)
    birth, death = timeline.birth.tolist(), timeline.death.tolist()
    coming = [sorted((birth[u] for u in graph.neighbours(v)), reverse=True) for v in range(len(graph))]
    steps = zip(by_step(timeline.birth, timeline.steps), by_step(timeline.death, timeline.steps), strict=True)
    for step, (born, dying) in enumerate(steps):
        for v in sorted((v for v in born if homes[v] < 0), key=death.__getitem__, reverse=True):
            vacancies, h = room.during(step, death[v]), guide[v]
            if vacancies[h] <= 0 or (free_gadgets and death[v] == step):
                pull: dict[int, float] = defaultdict(float)
                for u in graph.neighbours(v):
                    while coming[u] and coming[u][-1] <= step:
                        coming[u].pop()
                    urgency = 0.4 / (coming[u][-1] - step) if coming[u] else 0
                    pull[homes[u] if homes[u] >= 0 else guide[u]] += 1 - urgency if homes[u] >= 0 else 0.5
                h = max((h for h in pull if vacancies[h] > 0), key=pull.__getitem__, default=vacancies.argmax())
                if vacancies[h] <= 0:
                    raise NoRoomError
            homes[v] = h
            room.take(v, h)
        room.release(homes[dying])
    return homes
