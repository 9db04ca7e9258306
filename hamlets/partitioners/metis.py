"""METIS (Karypis and Kumar), which minimises cut edges, repaired to respect capacities and pins.

METIS coarsens the graph, partitions the coarsest and refines on the way back. It knows nothing of pins and keeps to
sizes only roughly, so its parts are given to the hamlets whose pins they hold most of, and then repaired.
"""

import threading

import numpy as np

from hamlets.base.arrays import Array
from hamlets.partitioners.repair import repair
from hamlets.partitioners.task import SEED_LIMIT, Task

_ONE_AT_A_TIME = threading.Lock()  # METIS draws from one global generator, so two runs would disturb each other


def metis(task: Task) -> Array:
    return repair(task, agree_with_pins(task, run_metis(task)))


def run_metis(task: Task, imbalance: float = 1.0) -> Array:
    """METIS's own answer, whose largest part may be about `imbalance` times its share."""
    import pymetis

    graph = task.graph
    pins = task.capacities - task.vacancies
    sizes = task.shares() + pins
    used = np.flatnonzero(sizes)
    # With under two vertices a part, METIS prints complaints and leaves parts empty. Repair spreads them instead.
    if not 1 < len(used) <= len(graph) // 2:
        return used[np.zeros(len(graph), np.int64)]

    fractions = None
    if np.ptp(sizes[used]) > 1:
        fractions = (sizes[used] / len(graph)).tolist()
        fractions[-1] = 1 - sum(fractions[:-1])  # so that they add up to 1 in spite of rounding
    excess_in_thousandths = max(1, round(1000 * (imbalance - 1)))
    options = pymetis.Options(ufactor=excess_in_thousandths, seed=task.seed % SEED_LIMIT)
    adjacency = pymetis.CSRAdjacency(graph.indptr.copy(), graph.indices.astype(np.int64))
    with _ONE_AT_A_TIME:
        parts = pymetis.part_graph(len(used), adjacency, tpwgts=fractions, options=options).vertex_part
    return np.asarray(used[np.asarray(parts)])


def agree_with_pins(task: Task, homes: Array) -> Array:
    """Rename hamlets of equal capacity so that as many pinned vertices as possible are already at home."""
    pins = np.flatnonzero(task.pinned >= 0)
    if not len(pins):
        return homes
    from scipy.optimize import linear_sum_assignment

    alike = task.capacities[:, None] == task.capacities
    agreement = np.where(alike, 0, -len(homes))  # no number of pins makes up for a different capacity
    np.add.at(agreement, (homes[pins], task.pinned[pins]), 1)
    _, new_name = linear_sum_assignment(agreement, maximize=True)
    return np.asarray(new_name[homes])
