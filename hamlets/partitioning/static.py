"""Carry out a request for a static plan, in which all vertices exist at once."""

import numpy as np

from hamlets.base.errors import warn
from hamlets.partitioners.registry import PARTITIONERS
from hamlets.partitioners.task import Task
from hamlets.partitioning.machine import Machine, with_equal_capacity
from hamlets.partitioning.request import check_room
from hamlets.partitioning.result import Partition


def static_partition(task: Task, machine: Machine, method: str) -> Partition:
    """The method is a partitioner's name, or `given` to keep the task's start."""
    network = machine.network
    if not machine.sized:
        task, network = with_equal_capacity(task, network, _least_static_capacity(task))
    check_room(task, network)
    if method == "given" and task.start is not None:
        return Partition(task.graph, network, task.start, method, effort=task.effort, seed=task.seed)
    homes = PARTITIONERS[method](task)
    return Partition(
        task.graph, network, homes, method, vcg_bound=task.proved.get("vcg"), effort=task.effort, seed=task.seed
    )


def _least_static_capacity(task: Task) -> int:
    """An even share, or what the largest hamlet of the user's assignment needs."""
    even = int(task.capacities[0])
    largest = 0 if task.start is None else int(np.bincount(task.start).max())
    if largest > even:
        warn(f"the assignment is uneven: hamlets get capacity {largest:,} rather than {even:,}")
    return max(even, largest)
