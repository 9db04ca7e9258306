"""Ways to share a program out over QPUs."""

from collections.abc import Callable, Iterator

import numpy as np

from compile_mbqc.mapping.job import Job
from hamlets.base.arrays import Array
from hamlets.dynamic.search import by_wire
from hamlets.model.program import Program
from hamlets.partitioners.metis import run_metis
from hamlets.partitioners.search.auto import auto
from hamlets.partitioners.task import Task

_GAIN, _STEP, _MOST_IMBALANCE = 0.01, 1.02, 1.5  # the paper's epsilon, gamma and alpha_max


def _task(job: Job, qpus: int, seed: int) -> Task:
    n = len(job.graph)
    return Task(job.graph, np.full(qpus, -(-n // qpus)), np.full(n, -1, np.int32), "vcg", seed=seed, effort="fast")


def _hamlets(job: Job, qpus: int, seed: int) -> Iterator[Array]:
    """The fewest remote links; and whole wires, since a split by time makes QPUs wait for each other."""
    task = _task(job, qpus, seed)
    yield auto(task)
    if isinstance(job.graph, Program):
        yield by_wire(task, job.graph)


def modularity(job: Job, homes: Array) -> float:
    ends = homes[job.graph.edges]
    return (
        float((ends[:, 0] == ends[:, 1]).mean() - ((np.bincount(ends.ravel()) / ends.size) ** 2).sum())
        if len(ends)
        else 0.0
    )


def _adaptive(job: Job, qpus: int, seed: int) -> Iterator[Array]:
    """Algorithm 2: loosen METIS's balance while modularity gains. As printed it can cycle, so a revisit ends it."""
    found: dict[int, tuple[float, Array]] = {}
    power, previous = 0, -1.0
    while power >= 0 and power not in found:
        homes = run_metis(_task(job, qpus, seed), imbalance=_STEP**power)
        found[power] = modularity(job, homes), homes
        gain, previous = found[power][0] - previous, found[power][0]
        power += 1 if gain > _GAIN and _STEP**power < _MOST_IMBALANCE else -1 if gain < -_GAIN else 0
    yield max(found.values(), key=lambda pair: pair[0])[1]


PARTITIONERS: dict[str, Callable[[Job, int, int], Iterator[Array]]] = {"hamlets": _hamlets, "modularity": _adaptive}
