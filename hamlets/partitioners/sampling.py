"""The best of N random partitions, by the cost of the protocol in use."""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.partitioners.task import Task

# Round numbers that keep the default quick: so many samples, or fewer if their edges would add up to too many.
_MOST_SAMPLES = 100
_MOST_EDGES_SAMPLED = 10_000_000


def random_homes(task: Task, rng: np.random.Generator) -> Array:
    """Deal the free vertices out at random, to each hamlet its share."""
    homes = task.pinned.copy()
    homes[homes < 0] = rng.permutation(np.repeat(np.arange(task.k), task.shares()))
    return homes


def best_random(task: Task) -> Array:
    rng = np.random.default_rng(task.seed)
    affordable = _MOST_EDGES_SAMPLED // (len(task.graph.edges) + 1)
    samples = task.samples or int(np.clip(affordable, 1, _MOST_SAMPLES))
    return min((random_homes(task, rng) for _ in range(samples)), key=task.cost)
