"""The way in to dynamic placement: find the timelines that fit the capacities, and run a method on them."""

import math
from dataclasses import replace

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError
from hamlets.dynamic.placement import NoRoomError, layer_by_layer
from hamlets.dynamic.search import look_ahead
from hamlets.dynamic.steps import cheapest_actions
from hamlets.dynamic.timeline import Timeline
from hamlets.model.network import Network
from hamlets.partitioners.bury import bury
from hamlets.partitioners.registry import PARTITIONERS
from hamlets.partitioners.task import Task
from hamlets.transfers.counting import pairwise_form


def place(task: Task, timelines: list[Timeline], network: Network, method: str) -> tuple[Timeline, Array]:
    """Choose among the timelines, lowest peak first, and give each vertex a hamlet by the method (or as `given`).

    One of the timelines must fit.
    """
    fitting = [timeline for timeline in timelines if fits(task, timeline)]

    def cost(timeline: Timeline, homes: Array) -> float:
        protocol = pairwise_form(task.objective)  # planning each step's relay is too slow for a search
        return cheapest_actions(task.graph, timeline, homes, network, protocol, look_ahead=True).cost

    if method == "auto":
        return look_ahead(task, fitting, cost)
    timeline = fitting[0]
    if task.start is not None:
        return timeline, task.start
    if method == "exact":
        raise InputError("the method exact is for static plans")
    try:
        return timeline, layer_by_layer(task, timeline, PARTITIONERS[method])
    except NoRoomError:
        raise InputError(f"{method} leaves no room for the pinned vertices; use auto or a larger capacity") from None


def smallest_capacity(task: Task, timelines: list[Timeline]) -> int:
    """The least equal capacity that can be scheduled. Unless vertices are pinned, that is the peak shared evenly."""
    if task.start is not None:
        return int(min(timeline.peaks(task.start, task.k).max() for timeline in timelines))
    lowest_peak = int(timelines[0].load().max())
    capacity = math.ceil(lowest_peak / task.k)
    while True:
        trial = replace(task, capacities=np.full(task.k, capacity))
        if any(fits(trial, timeline) for timeline in timelines):
            return capacity
        capacity += 1


def fits(task: Task, timeline: Timeline) -> bool:
    """Whether the task's hamlets can hold the timeline."""
    if task.start is not None:
        return bool((timeline.peaks(task.start, task.k) <= task.capacities).all())
    if timeline.load().max() > task.capacities.sum():
        return False
    if (task.pinned < 0).all():
        return True
    # With pins the peak does not settle it, so see whether BURY finds a placement.
    try:
        layer_by_layer(task, timeline, bury)
    except NoRoomError:
        return False
    return True
