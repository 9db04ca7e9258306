"""`auto` for dynamic plans: anneal all vertices at once, with capacities held at many instants, and keep the best.

The paper (Quantum Hamlets, section VII) partitions each step's new vertices without regard to later steps. Here several
guides are made, each a hamlet for every vertex that need not quite fit: BURY's placement, the static search's, one that
keeps each wire of a program together, and annealed ones. `follow` turns each guide into a placement that fits at every
step, and the caller's cost picks among them.
"""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.workers import local_or, usable_cores
from hamlets.dynamic.placement import NoRoomError, follow_guide, layer_by_layer
from hamlets.dynamic.timeline import Timeline
from hamlets.model.graph import from_edges
from hamlets.model.program import Program
from hamlets.partitioners.bury import bury
from hamlets.partitioners.search.auto import auto, total_steps
from hamlets.partitioners.search.balance import Occupancy
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.search.budget import Budget, RunControl
from hamlets.partitioners.search.copies import anneal_copies
from hamlets.partitioners.search.problem import Problem, contract
from hamlets.partitioners.task import Task, no_pins

# All of these were set by trial.
_RUNS = {"fast": 4, "default": 12, "max": 36}  # for each effort: more are more varied, and each is shorter
_STEPS_SHARE = 0.5  # of the steps that a static search would take, for all the runs together
_TEMPERATURES = (0.2, 0.45, 0.35)  # a low one keeps the shape of its start, and a high one looks for another
_MOST_TIMELINES = 3  # the narrowest, which leave the most room
_INSTANTS = 200  # more hold the capacities more truly, and make each move slower
_NEARLY_STATIC = 0.5  # the static search is worth a try if the hamlets hold this share of all vertices at once
_STATIC_TIME_SHARE = 0.5  # of a time limit, for that search

_FEWEST_SECONDS = 1e-3  # a run's time must be positive, even past the deadline


class _Guide(NamedTuple):
    timeline: Timeline
    homes: Array


class _Setting(NamedTuple):
    """What sets one annealing run apart from the others."""

    timeline: Timeline
    start: Array
    temperature: float
    between_steps: bool  # when the capacities are held: see `_occupancy`


def look_ahead(
    task: Task, timelines: list[Timeline], cost: Callable[[Timeline, Array], float]
) -> tuple[Timeline, Array]:
    """The cheapest placement found. It never costs more than BURY's."""
    deadline = task.search_deadline()
    control = RunControl()
    first = layer_by_layer(task, timelines[0], bury) if task.start is None else task.start
    best = timelines[0], first
    least_cost = cost(*best)
    with local_or(task.executor) as executor:
        try:
            for guide in _guides(task, timelines, first, executor, deadline, control):
                if least_cost == 0:
                    break
                has_gadgets = (guide.timeline.birth == guide.timeline.death).any()  # vertices that live for one step
                choices = (False, True) if has_gadgets else (False,)
                for free_gadgets in choices:
                    with suppress(NoRoomError):
                        homes = follow_guide(task, guide.timeline, guide.homes, free_gadgets=free_gadgets)
                        its_cost = cost(guide.timeline, homes)
                        if its_cost < least_cost:
                            best = guide.timeline, homes
                            least_cost = its_cost
                if time.time() > deadline or task.deadline.has_passed:  # as after Ctrl-C in a static search
                    break
        except KeyboardInterrupt:
            task.deadline.interrupt()
        finally:
            control.stop = True
    return best


def _guides(
    task: Task, timelines: list[Timeline], first: Array, executor: Executor, deadline: float, control: RunControl
) -> Iterator[_Guide]:
    """Each is made only when asked for, so the caller may stop before the annealing."""
    timelines = timelines[:_MOST_TIMELINES]
    yield _Guide(timelines[0], first)
    if task.capacities.sum() >= _NEARLY_STATIC * len(first):
        yield _Guide(timelines[0], _as_if_static(task))
    starts = [first]
    if isinstance(task.graph, Program) and task.start is None:
        wires_together = by_wire(task, task.graph)
        starts = [wires_together, first]
        for timeline in timelines:
            yield _Guide(timeline, wires_together)
    if task.k <= MOST_HAMLETS and len(task.graph.edges):
        yield from _annealed(task, _settings(timelines, starts), executor, deadline, control)


def _as_if_static(task: Task) -> Array:
    """The static search's partition, with the capacities stretched to hold all vertices at once."""
    stretch = max(1, len(task.graph) / task.capacities.sum())
    stretched = np.ceil(task.capacities * stretch).astype(np.int64)
    pins = np.bincount(task.pinned[task.pinned >= 0], minlength=task.k)
    time_limit = task.time_limit * _STATIC_TIME_SHARE if task.time_limit else None
    return auto(replace(task, capacities=np.maximum(stretched, pins), start=None, time_limit=time_limit))


def by_wire(task: Task, program: Program) -> Array:
    """Keep each of a program's wires in one hamlet, and cut few edges between wires."""
    wire_of = _wires(program)
    count = int(wire_of.max(initial=0)) + 1
    wires_task = replace(
        task,
        graph=from_edges(range(count), wire_of[program.edges]),
        capacities=np.ceil(task.capacities * count / task.capacities.sum()).astype(np.int64),
        pinned=no_pins(count),
        objective="edges",
        effort="fast",
    )
    return np.asarray(auto(wires_task)[wire_of])


def _wires(program: Program) -> Array:
    """Each vertex's wire: that of the one which its X corrects for or, for a gadget, that of a neighbour."""
    x_domains = {v: measurement.adapt for v, measurement in program.measurements.items() if measurement.plane == "XY"}
    x_domains |= {v: correction.x for v, correction in program.outputs.items()}
    wire_of = np.full(len(program), -1)
    count = 0
    for v, domain in x_domains.items():
        if len(domain) == 1 and wire_of[domain[0]] >= 0:
            wire_of[v] = wire_of[domain[0]]
        else:
            wire_of[v] = count
            count += 1
    for gadget in np.flatnonzero(wire_of < 0).tolist():
        wire_of[gadget] = wire_of[program.neighbours(gadget)].max(initial=0)
    return wire_of


def _settings(timelines: list[Timeline], starts: list[Array]) -> Iterator[_Setting]:
    """An endless supply. The starts take turns at the temperatures."""
    for timeline in cycle(timelines):
        for temperature, start in zip(_TEMPERATURES, cycle(starts)):
            yield _Setting(timeline, start, temperature, between_steps=False)
            yield _Setting(timeline, start, temperature, between_steps=True)


def _annealed(
    task: Task, settings: Iterator[_Setting], executor: Executor, deadline: float, control: RunControl
) -> Iterator[_Guide]:
    """Start all the annealing runs, and yield their results in order."""
    runs = _RUNS[task.effort]
    rng = np.random.default_rng(task.seed)
    unlimited = np.full(task.k, len(task.graph))  # the occupancy holds the real capacities
    problem = contract(replace(task, capacities=unlimited), 1)
    runs_a_core = math.ceil(runs / usable_cores())
    seconds = max((deadline - time.time()) / runs_a_core, _FEWEST_SECONDS)
    budget = Budget(int(total_steps(task) * _STEPS_SHARE / runs), seconds, deadline, control)
    running = []
    for setting in islice(settings, runs):
        start = np.where(task.pinned >= 0, task.pinned, setting.start)
        occupancy = _occupancy(task, problem, setting.timeline, setting.between_steps)
        (own_rng,) = rng.spawn(1)
        future = executor.submit(anneal_copies, problem, start, setting.temperature, budget, own_rng, occupancy)
        running.append((setting.timeline, future))
    for done, (timeline, future) in enumerate(running):
        task.progress(done / runs)
        yield _Guide(timeline, future.result())


def _occupancy(task: Task, problem: Problem, timeline: Timeline, between_steps: bool) -> Occupancy:
    """Hold the capacities at some of the steps; or else between steps, with a villager to spare for newcomers."""
    instants = np.unique(np.linspace(0, timeline.steps - 1, _INSTANTS).round())
    if between_steps:
        instants += 0.5
    first = np.searchsorted(instants, timeline.birth[problem.representative])
    end = np.searchsorted(instants, timeline.death[problem.representative], side="right")
    capacities = np.tile(task.capacities[:, None], len(instants))
    if between_steps:
        born = np.bincount(first, minlength=len(instants) + 1)
        gone = np.bincount(end, minlength=len(instants) + 1)
        alive = np.cumsum(born - gone)[:-1]
        one_fewer = np.maximum(task.capacities - 1, 0)
        can_spare = alive <= one_fewer.sum()
        capacities[:, can_spare] = one_fewer[:, None]
    return Occupancy(spans=np.column_stack((first, end)), capacities=capacities)
