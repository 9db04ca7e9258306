"""Ways to share a program out over QPUs. Each proposes one or more partitions, as the QPU of every vertex.

`hamlets` minimises the remote links with this project's own search. `modularity` is DC-MBQC's adaptive partitioning
(Algorithm 2), which lets METIS's parts grow more unequal for as long as that gains modularity. The paper's QPUs are
all linked; on another network its parts are then arranged so that those with many edges between them are near.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from compile_mbqc.dc_mbqc.network import photonic_routes
from compile_mbqc.mapping.job import Job
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, warn
from hamlets.dynamic.search import by_wire
from hamlets.model.graph import Graph
from hamlets.model.program import Program, is_state
from hamlets.partitioners.metis import run_metis
from hamlets.partitioners.repair import repair
from hamlets.partitioners.search.arrangement import arrange
from hamlets.partitioners.search.auto import auto
from hamlets.partitioners.task import Task, no_pins
from hamlets.partitioning.machine import Machine

_LEAST_GAIN = 0.01  # the paper's epsilon
_IMBALANCE_STEP = 1.02  # its gamma
_MOST_IMBALANCE = 1.5  # its alpha_max


def propose(job: Job, machine: Machine, partitioner: str, seed: int) -> list[Array]:
    """The QPUs' shares are in proportion to the network's capacities, and within them if those hold the graph."""
    n = len(job.graph)
    capacities = np.array(machine.network.capacities)
    total = int(capacities.sum())
    if total < n:
        if total == 0:
            raise InputError("the network's capacities are all 0, so no QPU can take a vertex")
        warn(f"the capacities add up to {total:,}, too few for {n:,} vertices, so they only set each QPU's proportion")
    shares = -(-capacities * n // total)  # rounded up
    # A cut costs at most one remote link for each vertex of its cover and each hop, which is the objective `vcg`.
    task = Task(job.graph, shares, no_pins(n), "vcg", photonic_routes(machine.network), seed=seed, effort="fast")
    partitions = list(PARTITIONERS[partitioner](task))
    if machine.sized and total >= n:
        return [repair(replace(task, capacities=capacities), homes) for homes in partitions]
    return partitions


def _hamlets(task: Task) -> Iterator[Array]:
    """The fewest remote links; and whole wires, since a split by time makes QPUs wait for each other."""
    yield auto(task)
    if isinstance(task.graph, Program) and not is_state(task.graph):
        yield by_wire(task, task.graph)


def modularity(graph: Graph, homes: Array) -> float:
    """The share of the edges that lie within parts, less the share expected if their ends were paired at random."""
    ends = homes[graph.edges]
    if not len(ends):
        return 0.0
    within = (ends[:, 0] == ends[:, 1]).mean()
    share_of_ends = np.bincount(ends.ravel()) / ends.size
    return float(within - (share_of_ends**2).sum())


def _adaptive(task: Task) -> Iterator[Array]:
    """Algorithm 2. As printed it can cycle, so it ends when it comes back to an imbalance that it has tried."""
    tried: dict[int, Array] = {}  # by the number of steps that the imbalance is above 1
    steps = 0
    previous_score = -1.0
    while steps >= 0 and steps not in tried:
        imbalance = _IMBALANCE_STEP**steps
        tried[steps] = run_metis(task, imbalance=imbalance)
        score = modularity(task.graph, tried[steps])
        gain = score - previous_score
        previous_score = score
        if gain > _LEAST_GAIN and imbalance < _MOST_IMBALANCE:
            steps += 1
        elif gain < -_LEAST_GAIN:
            steps -= 1
    best = max(tried.values(), key=lambda homes: modularity(task.graph, homes))
    yield arrange(task, best, np.random.default_rng(task.seed))


PARTITIONERS: dict[str, Callable[[Task], Iterator[Array]]] = {"hamlets": _hamlets, "modularity": _adaptive}
