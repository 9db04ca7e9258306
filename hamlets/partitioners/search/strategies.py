"""The kinds of annealing run that suit a task, and the running of one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import breadth_first_order
from hamlets.partitioners.bury import bury, bury_seeded
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.budget import Pace
from hamlets.partitioners.search.copies import anneal_copies
from hamlets.partitioners.search.distances import arrange
from hamlets.partitioners.search.hubs import anneal_hubs
from hamlets.partitioners.search.hypergraph import Hypergraph, find_hubs
from hamlets.partitioners.search.problem import Problem, contract
from hamlets.partitioners.search.recount import MOST_RANKED_NODES, anneal_edges, anneal_ranks
from hamlets.partitioners.task import Task

# Lattices want heat, to find their shape. Expanders can lose a lopsided start such as BURY's to it.
_HEATS = ((metis, 0.35), (bury, 0.18), (bury_seeded, 0.3), (metis, 0.45), (metis, 0.28), (bury, 0.35), (metis, 0.55))
_GROUPS_A_HAMLET = (1.0, 1.5, 0.8, 1.2, 2.0, 3.0, 6.0)
_POLISH = 0.1, 0.13  # the share of a run, and the heat, for single moves after a coarser search


class Recipe(NamedTuple):
    """One way to search. It starts from `start`'s partition, or from `groups` groups of `hubs` if it has them."""

    problem: Problem
    anneal: Callable[[Problem, Array, float, Pace, np.random.Generator], Array]
    heat: float
    start: Callable[[Task], Array] = bury
    hubs: tuple[Hypergraph, Array] | None = None
    groups: int = 0
    polish: Problem | None = None


def recipes_for(task: Task) -> Iterator[Recipe]:
    """An endless supply, with the kinds taking turns."""
    flat = contract(task, 1)
    if task.objective == "edges":
        return (Recipe(flat, anneal_edges, heat, start) for start, heat in cycle(_HEATS))
    capacity = int(task.capacities.max())
    merged = contract(task, max(2, capacity // 4))
    has_twins = len(merged.sample) < len(flat.sample)
    polish = flat if has_twins and task.objective == "vcg" else None
    kinds = [[Recipe(merged, anneal_copies, heat, start, polish=polish) for start, heat in _HEATS]]
    if task.routes and not task.routes.uniform:
        kinds[0][2:6:3] = [Recipe(merged, anneal_copies, heat, _strips, polish=polish) for heat in (0.25, 0.4)]
    if hubs := find_hubs(merged.nodes, capacity):
        counts = [max(4, round(share * task.k)) for share in _GROUPS_A_HAMLET]
        finish = polish or merged
        kinds.insert(0, [Recipe(merged, anneal_copies, 0, hubs=hubs, groups=g, polish=finish) for g in counts])
    if has_twins and not hubs:
        other = flat if task.objective == "vcg" else contract(task, capacity)
        kinds.append([Recipe(other, anneal_copies, heat, start) for start, heat in _HEATS])
    if task.objective != "vcg":
        ranked = flat if len(flat.sample) <= MOST_RANKED_NODES else merged
        nodes = len(ranked.sample)
        # A sparse graph with no twins has nearly the same rank as matching, and the matching is far cheaper.
        if nodes <= MOST_RANKED_NODES and (nodes <= 64 or has_twins or len(ranked.nodes.indices) > 7 * nodes):
            kinds.append([Recipe(ranked, anneal_ranks, heat, start) for start, heat in _HEATS])
    return cycle(recipe for turn in zip(*kinds, strict=True) for recipe in turn)


def _strips(task: Task) -> Array:
    """Slices of a breadth-first order. Each touches only the next, which suits a network with few links."""
    homes, order = task.pinned.copy(), breadth_first_order(task.graph)
    homes[order[homes[order] < 0]] = np.repeat(np.arange(task.k), task.shares())
    return homes


def first_homes(recipe: Recipe, rng: np.random.Generator) -> Array | None:
    task = recipe.problem.task
    if recipe.hubs:
        return None
    seeded = replace(task, seed=int(rng.integers(2**31)), seed_vertex=int(rng.integers(len(task.graph))))
    return arrange(task, recipe.start(seeded), rng)


def cook(recipe: Recipe, homes: Array | None, pace: Pace, seed: int) -> tuple[float, Array]:
    """Run a recipe, on whichever worker. Return the true cost and the partition."""
    rng, (share, heat) = np.random.default_rng(seed), _POLISH
    main = pace.part(1 - share) if recipe.polish else pace
    if recipe.hubs:
        homes = anneal_hubs(recipe.problem, recipe.hubs, recipe.groups, main, rng)
    else:
        assert homes is not None
        homes = recipe.anneal(recipe.problem, homes, recipe.heat, main, rng)
    found = [homes]
    if recipe.polish:
        found.append(anneal_copies(recipe.polish, homes, heat, pace.part(share), rng))
    return min(((recipe.problem.task.cost(homes), homes) for homes in found), key=lambda pair: pair[0])
