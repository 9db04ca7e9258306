"""METIS (Karypis and Kumar), which minimises cut edges, repaired to respect capacities and pins."""

import threading

import numpy as np

from hamlets.base.arrays import Array
from hamlets.partitioners.repair import repair
from hamlets.partitioners.task import Task

_ONE_AT_A_TIME = threading.Lock()  # METIS draws from one global generator, so two runs would disturb each other


def metis(task: Task) -> Array:
    return repair(task, agree_with_pins(task, run_metis(task)))


def run_metis(task: Task, imbalance: float = 1.0) -> Array:
    """METIS's own answer, whose largest part may be about `imbalance` times its share."""
    import pymetis

    graph = task.graph
    sizes = task.shares() + task.capacities - task.vacancies
    used = np.flatnonzero(sizes)
    parts = np.zeros(len(graph), np.int64)
    if 1 < len(used) <= len(graph) // 2:  # with fewer vertices a part, METIS prints complaints and leaves parts empty
        weights = sizes[used] / len(graph)
        with _ONE_AT_A_TIME:
            parts = np.asarray(
                pymetis.part_graph(
                    len(used),
                    pymetis.CSRAdjacency(graph.indptr.copy(), graph.indices.astype(np.int64)),
                    tpwgts=None if np.ptp(sizes[used]) <= 1 else [*weights[:-1], 1 - sum(weights[:-1].tolist())],
                    options=pymetis.Options(ufactor=max(1, round(1000 * (imbalance - 1))), seed=task.seed % 2**31),
                ).vertex_part
            )
    return used[parts]


def agree_with_pins(task: Task, homes: Array) -> Array:
    """Rename hamlets of equal capacity so that as many pinned vertices as possible are already at home."""
    pins = np.flatnonzero(task.pinned >= 0)
    if not len(pins):
        return homes
    from scipy.optimize import linear_sum_assignment

    agreement = np.where(task.capacities[:, None] == task.capacities, 0, -len(homes))
    np.add.at(agreement, (homes[pins], task.pinned[pins]), 1)
    return np.asarray(linear_sum_assignment(agreement, maximize=True)[1][homes])
