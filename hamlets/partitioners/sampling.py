"""The best of N random partitions."""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.partitioners.task import Task

_SAMPLES = 100
_EDGES_SAMPLED = 10_000_000  # a large graph gets fewer samples by default


def random_homes(task: Task, rng: np.random.Generator) -> Array:
    homes = task.pinned.copy()
    homes[homes < 0] = rng.permutation(np.repeat(np.arange(task.k), task.shares()))
    return homes


def best_random(task: Task) -> Array:
    rng = np.random.default_rng(task.seed)
    samples = task.samples or int(np.clip(_EDGES_SAMPLED // (len(task.graph.edges) + 1), 1, _SAMPLES))
    return min((random_homes(task, rng) for _ in range(samples)), key=task.cost)
