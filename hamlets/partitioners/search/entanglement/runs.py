"""The annealing runs on a state's entanglement: where they start, and how they weigh their costs.

A dense graph may hide a simple state, as a code's graph hides its checks. So the runs start from partitions of two
other graphs: a sparser one that is locally equivalent, and one that joins the qubits of each light stabilizer. No one
start or weighting wins on every state, so they take turns.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph, from_edges
from hamlets.model.program import is_state
from hamlets.partitioners.bury import bury
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.arrangement import arrange
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.entanglement.annealing import Weighting, anneal
from hamlets.partitioners.search.entanglement.light import light_supports
from hamlets.partitioners.search.entanglement.sparser import sparser_graph
from hamlets.partitioners.task import Task, random_seed

# All the numbers below were set by trial. A short search gets only to the first weightings.
WEIGHTINGS = (
    Weighting(rank=0.5, touch=0.3, reward=1, temperature=0.6),
    Weighting(rank=1, touch=0, reward=1, temperature=0.5),
    Weighting(rank=0.5, touch=0.5, reward=0, temperature=0.6),
    Weighting(rank=1, touch=0.15, reward=0, temperature=0.4),
    Weighting(rank=0, touch=1, reward=0, temperature=0.8),
)
_MOST_SWEEPS = 100
_MOST_ELIMINATIONS = 200  # each finds a given stabilizer of weight 6 about one time in ten
_FEWEST_PASSES = 4  # sweeps or eliminations, however large the graph
_HEAVIEST_JOINED = 16  # a heavier stabilizer tells little about which qubits belong together


class Views(NamedTuple):
    """Three descriptions of one state."""

    sparser: Graph
    supports: Array  # for each light stabilizer, which qubits it acts on
    sharing: Graph  # joins the qubits that share a light stabilizer


def views_of(graph: Graph, steps: float, rng: np.random.Generator) -> Views:
    """The sweeps and the eliminations each take about so many operations on words at most."""
    n = len(graph)
    words = n // 64 + 1
    sweeps = np.clip(steps // (4 * words * len(graph.indices) + 1), _FEWEST_PASSES, _MOST_SWEEPS)
    eliminations = np.clip(steps // (words * n * n), _FEWEST_PASSES, _MOST_ELIMINATIONS)
    sparser = sparser_graph(graph, int(sweeps), rng)
    supports = light_supports(sparser, int(eliminations), rng)
    if is_state(graph) and graph.stabilizers is not None:
        # The user's own generators, such as a code's checks, are taken unless those found are lighter in all.
        supports = min(graph.stabilizers.x | graph.stabilizers.z, supports, key=np.count_nonzero)
    light = supports[supports.sum(axis=1) <= _HEAVIEST_JOINED].astype(np.float32)
    return Views(sparser, supports, from_edges(range(n), np.argwhere(np.triu(light.T @ light))))


def first_homes(task: Task, views: Views, number: int, rng: np.random.Generator) -> Array:
    """The start of the run with this number."""
    starts = ((metis, views.sharing), (metis, views.sparser), (bury, views.sparser))
    method, graph = starts[number % len(starts)]
    return method(replace(task, graph=graph, seed=random_seed(rng)))


def run_weighting(task: Task, views: Views, homes: Array, weighting: Weighting, budget: Budget, seed: int) -> Array:
    """One annealing run, on whichever worker. It knows no distances, so its parts are then placed on the network."""
    homes = anneal(task, views.supports, homes, weighting, budget, seed)
    return arrange(replace(task, graph=views.sharing), homes, np.random.default_rng(seed))
