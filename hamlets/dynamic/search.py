"""`auto` for dynamic plans: anneal all vertices at once, with capacities held at many instants, and keep the best."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import cycle, islice, product

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import warn
from hamlets.base.workers import local_or, usable_cores
from hamlets.dynamic.placement import NoRoomError, follow, layer_by_layer
from hamlets.dynamic.timeline import Timeline
from hamlets.model.graph import from_edges
from hamlets.model.program import Program
from hamlets.partitioners.bury import bury
from hamlets.partitioners.search.auto import INTERRUPTED, auto, total_steps
from hamlets.partitioners.search.balance import Occupancy
from hamlets.partitioners.search.bits import MOST_HAMLETS
from hamlets.partitioners.search.budget import Pace, Signal
from hamlets.partitioners.search.copies import anneal_copies
from hamlets.partitioners.search.problem import Problem, contract
from hamlets.partitioners.task import Task

_RUNS = {"fast": 4, "default": 12, "max": 36}
_INSTANTS = 200
_HEATS = (0.2, 0.45, 0.35)


def look_ahead(
    task: Task, timelines: list[Timeline], cost: Callable[[Timeline, Array], float]
) -> tuple[Timeline, Array]:
    """The cheapest placement found. It never costs more than BURY's."""
    deadline, signal = time.time() + (task.time_limit or math.inf), Signal()
    first = layer_by_layer(task, timelines[0], bury) if task.start is None else task.start
    best = cost(timelines[0], first), timelines[0], first
    with local_or(task.executor) as executor:
        try:
            for timeline, guide in _guides(task, timelines, first, executor, Pace(0, deadline=deadline, signal=signal)):
                if best[0] == 0:
                    break
                for free_gadgets in (False, True) if (timeline.birth == timeline.death).any() else (False,):
                    with suppress(NoRoomError):
                        homes = follow(task, timeline, guide, free_gadgets=free_gadgets)
                        best = min(best, (cost(timeline, homes), timeline, homes), key=lambda found: found[0])
                if time.time() > deadline:
                    break
        except KeyboardInterrupt:
            warn(INTERRUPTED)
        finally:
            signal.stop = True
    return best[1:]


def _guides(
    task: Task, timelines: list[Timeline], first: Array, executor: Executor, pace: Pace
) -> Iterator[tuple[Timeline, Array]]:
    n, runs, rng = len(first), _RUNS[task.effort], np.random.default_rng(task.seed)
    yield timelines[0], first
    if 2 * task.capacities.sum() >= n:  # nearly static, so the static search has much to say
        stretched = np.ceil(task.capacities * max(1, n / task.capacities.sum())).astype(np.int64)
        room = np.maximum(stretched, np.bincount(task.pinned[task.pinned >= 0], minlength=task.k))
        limit = task.time_limit and task.time_limit / 2
        yield timelines[0], auto(replace(task, capacities=room, start=None, time_limit=limit))
    starts = [first]
    if isinstance(task.graph, Program) and task.start is None:
        starts.append(by_wire(task, task.graph))
        yield from ((timeline, starts[1]) for timeline in timelines[:3])
    if task.k > MOST_HAMLETS or not len(task.graph.edges):
        return
    problem = contract(replace(task, capacities=np.full(task.k, n)), 1)
    seconds = (pace.deadline - time.time()) / math.ceil(runs / usable_cores())
    pace = replace(pace, steps=int(total_steps(task) / 2 / runs), seconds=max(seconds, 1e-3))
    jobs = []
    settings = product(timelines[:3], zip(_HEATS, cycle(starts[::-1])), (False, True))
    for timeline, (heat, start), between in islice(cycle(settings), runs):
        start = np.where(task.pinned >= 0, task.pinned, start)
        anneal = partial(anneal_copies, occupancy=_occupancy(task, problem, timeline, between))
        jobs.append((timeline, executor.submit(anneal, problem, start, heat, pace, rng.spawn(1)[0])))
    for done, (timeline, job) in enumerate(jobs):
        task.progress(done / runs)
        yield timeline, job.result()


def by_wire(task: Task, program: Program) -> Array:
    """Keep each of a program's wires in one hamlet. A vertex continues the wire of the one that its X corrects for."""
    corrects = {v: m.adapt for v, m in program.measurements.items() if m.plane == "XY"}
    corrects |= {v: correction.x for v, correction in program.outputs.items()}
    wire, count = np.full(len(program), -1), 0
    for v, domain in corrects.items():
        if len(domain) == 1 and wire[domain[0]] >= 0:
            wire[v] = wire[domain[0]]
        else:
            wire[v], count = count, count + 1
    for gadget in np.flatnonzero(wire < 0).tolist():
        wire[gadget] = wire[program.neighbours(gadget)].max(initial=0)
    shares = np.ceil(task.capacities * max(count, 1) / task.capacities.sum()).astype(np.int64)
    wires = from_edges(range(max(count, 1)), wire[program.edges])
    pinned = np.full(len(wires), -1, np.int32)
    return np.asarray(
        auto(replace(task, graph=wires, capacities=shares, pinned=pinned, objective="edges", effort="fast"))[wire]
    )


def _occupancy(task: Task, problem: Problem, timeline: Timeline, between: bool) -> Occupancy:
    """Hold the capacities at some of the steps; or else between steps, with a villager to spare for newcomers."""
    instants = np.unique(np.linspace(0, timeline.steps - 1, _INSTANTS).round()) + 0.5 * between
    first = np.searchsorted(instants, timeline.birth[problem.sample])
    end = np.searchsorted(instants, timeline.death[problem.sample], side="right")
    load = np.cumsum(np.bincount(first, minlength=len(instants) + 1) - np.bincount(end, minlength=len(instants) + 1))
    spare = between & (np.maximum(task.capacities - 1, 0).sum() >= load[:-1])
    return Occupancy(np.column_stack((first, end)), np.maximum(task.capacities[:, None] - spare, 0))
