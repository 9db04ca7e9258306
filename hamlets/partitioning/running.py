"""Carry a checked request out. The method is a partitioner's name, or `given` to keep the task's start."""

from dataclasses import replace

import numpy as np

from hamlets.base.errors import warn
from hamlets.dynamic.planning import place, smallest_capacity
from hamlets.dynamic.timeline import Timeline
from hamlets.model.network import Network, with_capacities
from hamlets.partitioners.registry import PARTITIONERS
from hamlets.partitioners.task import Task
from hamlets.partitioning.machine import Machine
from hamlets.partitioning.request import check_room
from hamlets.partitioning.result import Partition


def static_partition(task: Task, machine: Machine, method: str) -> Partition:
    """All vertices exist at once."""
    network = machine.network
    if not machine.sized:
        task, network = _with_equal_capacity(task, network, _least_static_capacity(task))
    check_room(task, network)
    if method == "given" and task.start is not None:
        return Partition(task.graph, network, task.start, method)
    homes = PARTITIONERS[method](task)
    return Partition(task.graph, network, homes, method, vcg_bound=task.proved.get("vcg"))


def dynamic_partition(task: Task, machine: Machine, timelines: list[Timeline], method: str) -> Partition:
    """Vertices are made while others are measured, along one of the timelines."""
    network = machine.network
    if not machine.sized:
        task, network = _with_equal_capacity(task, network, smallest_capacity(task, timelines))
    timeline, homes = place(task, timelines, network, method)
    return Partition(task.graph, network, homes, method, timeline=timeline)


def _with_equal_capacity(task: Task, network: Network, capacity: int) -> tuple[Task, Network]:
    return replace(task, capacities=np.full(task.k, capacity)), with_capacities(network, [capacity] * task.k)


def _least_static_capacity(task: Task) -> int:
    """An even share, or what the largest hamlet of the user's assignment needs."""
    even = int(task.capacities[0])
    largest = 0 if task.start is None else int(np.bincount(task.start).max())
    if largest > even:
        warn(f"the assignment is uneven: hamlets get capacity {largest:,} rather than {even:,}")
    return max(even, largest)
