"""Ways to share a program out over QPUs. Each proposes one or more partitions, as the QPU of every vertex.

`hamlets` minimises the remote links with this project's own search. `modularity` is DC-MBQC's adaptive partitioning
(Algorithm 2), which lets METIS's parts grow more unequal for as long as that gains modularity.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from compile_mbqc.mapping.job import Job
from hamlets.base.arrays import Array
from hamlets.dynamic.search import by_wire
from hamlets.model.program import Program, is_state
from hamlets.partitioners.metis import run_metis
from hamlets.partitioners.search.auto import auto
from hamlets.partitioners.task import Task

_LEAST_GAIN = 0.01  # the paper's epsilon
_IMBALANCE_STEP = 1.02  # its gamma
_MOST_IMBALANCE = 1.5  # its alpha_max


def _task(job: Job, qpus: int, seed: int) -> Task:
    """Equal shares. A cut costs one remote link for each vertex of its cover, which is the objective `vcg`."""
    n = len(job.graph)
    capacities = np.full(qpus, math.ceil(n / qpus))
    unpinned = np.full(n, -1, np.int32)
    return Task(job.graph, capacities, unpinned, "vcg", seed=seed, effort="fast")


def _hamlets(job: Job, qpus: int, seed: int) -> Iterator[Array]:
    """The fewest remote links; and whole wires, since a split by time makes QPUs wait for each other."""
    task = _task(job, qpus, seed)
    yield auto(task)
    if isinstance(job.graph, Program) and not is_state(job.graph):
        yield by_wire(task, job.graph)


def modularity(job: Job, homes: Array) -> float:
    """The share of the edges that lie within parts, less the share expected if their ends were paired at random."""
    ends = homes[job.graph.edges]
    if not len(ends):
        return 0.0
    within = (ends[:, 0] == ends[:, 1]).mean()
    share_of_ends = np.bincount(ends.ravel()) / ends.size
    return float(within - (share_of_ends**2).sum())


def _adaptive(job: Job, qpus: int, seed: int) -> Iterator[Array]:
    """Algorithm 2. As printed it can cycle, so it ends when it comes back to an imbalance that it has tried."""
    tried: dict[int, Array] = {}  # by the number of steps that the imbalance is above 1
    steps = 0
    previous_score = -1.0
    while steps >= 0 and steps not in tried:
        imbalance = _IMBALANCE_STEP**steps
        tried[steps] = run_metis(_task(job, qpus, seed), imbalance=imbalance)
        score = modularity(job, tried[steps])
        gain = score - previous_score
        previous_score = score
        if gain > _LEAST_GAIN and imbalance < _MOST_IMBALANCE:
            steps += 1
        elif gain < -_LEAST_GAIN:
            steps -= 1
    yield max(tried.values(), key=lambda homes: modularity(job, homes))


PARTITIONERS: dict[str, Callable[[Job, int, int], Iterator[Array]]] = {"hamlets": _hamlets, "modularity": _adaptive}
