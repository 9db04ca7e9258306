"""The kinds of annealing run that suit a task, and the running of one.

No one annealer, start or temperature wins on every graph, so `auto` tries several. A strategy is one such choice. A
family is seven strategies that share an annealer and a view of the graph, and the families that suit a task take turns.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, cycle
from typing import NamedTuple, TypeAlias

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import breadth_first_order
from hamlets.partitioners.bury import bury, bury_seeded
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.arrangement import arrange
from hamlets.partitioners.search.budget import Budget
from hamlets.partitioners.search.copies import anneal_copies
from hamlets.partitioners.search.hubs import anneal_hubs
from hamlets.partitioners.search.hypergraph import Level, find_hubs
from hamlets.partitioners.search.problem import Problem, contract
from hamlets.partitioners.search.recount import anneal_edges, anneal_ranks
from hamlets.partitioners.task import Task, random_seed

_Annealer: TypeAlias = Callable[[Problem, Array, float, Budget, np.random.Generator], Array]


class Start(NamedTuple):
    method: Callable[[Task], Array]
    temperature: float


class NodeStrategy(NamedTuple):
    """Move single nodes, starting from a quick method's partition."""

    problem: Problem
    anneal: _Annealer
    start: Start
    refinement: Problem | None = None  # a finer view of the graph, on which the run ends


class HubStrategy(NamedTuple):
    """Move hubs with all their gadgets, starting at random with the hubs in so many groups."""

    problem: Problem
    hubs: Level
    groups: int
    refinement: Problem


Strategy: TypeAlias = NodeStrategy | HubStrategy


class Found(NamedTuple):
    cost: float  # the protocol's true cost, which an annealer's may only approximate
    homes: Array


def _strips(task: Task) -> Array:
    """Slices of a breadth-first order. Each touches only the next, which suits a network with few links."""
    homes = task.pinned.copy()
    order = breadth_first_order(task.graph)
    free_in_order = order[homes[order] < 0]
    homes[free_in_order] = np.repeat(np.arange(task.k), task.shares())
    return homes


# All the numbers below were set by trial. A short search gets only to the first entries of a table.
# Lattices need a high temperature to find their shape. At one, expanders can lose a lopsided start such as BURY's.
_STARTS = (
    Start(metis, 0.35),
    Start(bury, 0.18),
    Start(bury_seeded, 0.3),
    Start(metis, 0.45),
    Start(metis, 0.28),
    Start(bury, 0.35),
    Start(metis, 0.55),
)
_STARTS_ON_A_NETWORK = (
    Start(metis, 0.35),
    Start(bury, 0.18),
    Start(_strips, 0.25),
    Start(metis, 0.45),
    Start(metis, 0.28),
    Start(_strips, 0.4),
    Start(metis, 0.55),
)
_GROUPS_A_HAMLET = (1.0, 1.5, 0.8, 1.2, 2.0, 3.0, 6.0)  # few groups of hubs are quicker to arrange, and coarser
_FEWEST_GROUPS = 4
_NODES_A_HAMLET = 4  # twins are merged up to this fraction of a hamlet: larger nodes are hard to pack

_REFINEMENT_SHARE = 0.1  # of a run's budget
_REFINEMENT_TEMPERATURE = 0.13  # low enough to keep the shape that the coarser search found

# A move that recounts ranks takes an elimination, so it pays only where a cover is a poor guide to the rank.
_MOST_RANKED_NODES = 640
_ALWAYS_RANKED_NODES = 64  # a row is about one word, so ranks are cheap
_DENSE_DEGREE = 7  # up to this mean degree, a graph with no twins has nearly the same rank as matching


def strategies_for(task: Task) -> Iterator[Strategy]:
    """An endless supply, with the families taking turns."""
    turns = zip(*_families(task), strict=True)
    return cycle(chain.from_iterable(turns))


def _families(task: Task) -> list[Sequence[Strategy]]:
    unmerged = contract(task, 1)
    if task.objective == "edges":
        return [[NodeStrategy(unmerged, anneal_edges, start) for start in _STARTS]]

    capacity = int(task.capacities.max())
    merged = contract(task, max(2, capacity // _NODES_A_HAMLET))
    has_twins = merged.node_count < unmerged.node_count
    refinement = unmerged if has_twins and task.objective == "vcg" else None  # parting twins may shrink a matching
    families: list[Sequence[Strategy]] = []

    hubs = find_hubs(merged.nodes, capacity)
    if hubs is not None:
        counts = [max(_FEWEST_GROUPS, round(groups * task.k)) for groups in _GROUPS_A_HAMLET]
        families.append([HubStrategy(merged, hubs, count, refinement or merged) for count in counts])

    starts = _STARTS if task.routes is None or task.routes.uniform else _STARTS_ON_A_NETWORK
    families.append([NodeStrategy(merged, anneal_copies, start, refinement) for start in starts])

    if has_twins and hubs is None:  # try the extreme that suits the cost: twins all apart, or all together
        extreme = unmerged if task.objective == "vcg" else contract(task, capacity)
        families.append([NodeStrategy(extreme, anneal_copies, start) for start in _STARTS])

    ranked = unmerged if unmerged.node_count <= _MOST_RANKED_NODES else merged
    if task.objective != "vcg" and _worth_ranking(ranked, has_twins):
        families.append([NodeStrategy(ranked, anneal_ranks, start) for start in _STARTS])
    return families


def _worth_ranking(problem: Problem, has_twins: bool) -> bool:
    n = problem.node_count
    is_dense = len(problem.nodes.indices) > _DENSE_DEGREE * n
    return n <= _MOST_RANKED_NODES and (n <= _ALWAYS_RANKED_NODES or has_twins or is_dense)


def first_homes(strategy: Strategy, rng: np.random.Generator) -> Array | None:
    """A partition for the strategy to start from, or None if it needs none."""
    if isinstance(strategy, HubStrategy):
        return None
    task = strategy.problem.task
    seeded = replace(task, seed=random_seed(rng), seed_vertex=int(rng.integers(len(task.graph))))
    return arrange(task, strategy.start.method(seeded), rng)


def run_strategy(strategy: Strategy, homes: Array | None, budget: Budget, seed: int) -> Found:
    """One annealing run, on whichever worker."""
    rng = np.random.default_rng(seed)
    main_budget = budget if strategy.refinement is None else budget.part(1 - _REFINEMENT_SHARE)
    if isinstance(strategy, HubStrategy):
        homes = anneal_hubs(strategy.problem, strategy.hubs, strategy.groups, main_budget, rng)
    else:
        assert homes is not None
        homes = strategy.anneal(strategy.problem, homes, strategy.start.temperature, main_budget, rng)
    partitions = [homes]
    if strategy.refinement is not None:
        rest = budget.part(_REFINEMENT_SHARE)
        partitions.append(anneal_copies(strategy.refinement, homes, _REFINEMENT_TEMPERATURE, rest, rng))
    return cheapest(strategy.problem.task, partitions)


def cheapest(task: Task, partitions: Sequence[Array]) -> Found:
    """The first of the partitions that cost least."""
    return min((Found(task.cost(homes), homes) for homes in partitions), key=lambda found: found.cost)
