"""Dynamic placement: vertices are made while others are measured, and villagers are reused."""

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


def smallest_capacity(task: Task, timelines: list[Timeline]) -> int:
    """The least equal capacity that can be scheduled. Unless vertices are pinned, that is the peak shared evenly."""
    if task.start is not None:
        return int(min(timeline.peaks(task.start, task.k).max() for timeline in timelines))
    capacity = -(-int(timelines[0].load().max()) // task.k)
    while not _fitting(replace(task, capacities=np.full(task.k, capacity)), timelines):
        capacity += 1
    return capacity


def _fitting(task: Task, timelines: list[Timeline]) -> list[Timeline]:
    def fits(timeline: Timeline) -> bool:
        if task.start is not None:
            return bool((timeline.peaks(task.start, task.k) <= task.capacities).all())
        if timeline.load().max() > task.capacities.sum():
            return False
        try:
            return bool((task.pinned < 0).all()) or layer_by_layer(task, timeline, bury) is not None
        except NoRoomError:
            return False

    return list(filter(fits, timelines))


def place(task: Task, timelines: list[Timeline], network: Network, method: str) -> tuple[Timeline, Array]:
    """Choose among the timelines, and give each vertex a hamlet by the method (or as `given`)."""
    if not (fitting := _fitting(task, timelines)):
        raise InputError(
            f"the capacities are too small: {timelines[0].load().max():,} vertices are alive at once, and the smallest "
            f"equal capacity that can be scheduled on {task.k} hamlets is {smallest_capacity(task, timelines):,}"
        )

    def cost(timeline: Timeline, homes: Array) -> float:
        return cheapest_actions(task.graph, timeline, homes, network, task.objective, look_ahead=True)[0]

    if method == "auto":
        return look_ahead(task, fitting, cost)
    if task.start is not None:
        return fitting[0], task.start
    if method == "exact":
        raise InputError("the method exact is for static plans")
    try:
        return fitting[0], layer_by_layer(task, fitting[0], PARTITIONERS[method])
    except NoRoomError:
        raise InputError(f"{method} leaves no room for the pinned vertices; use auto or a larger capacity") from None
