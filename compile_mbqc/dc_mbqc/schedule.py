"""Layer scheduling (DC-MBQC, section IV-B): when each QPU runs its next layer, and when it connects.

Tasks are numbered with all main tasks (layers) first, QPU by QPU, and then the remote links.
"""

import math
from dataclasses import replace

import numpy as np

from compile_mbqc.results.compiled import Layout
from compile_mbqc.results.figures import measurement_waits
from hamlets.base.arrays import Array, distinct
from hamlets.base.kernels import kernel

_TEMPERATURE, _COOLING, _ITERATIONS = 10, 0.95, 20  # the paper's
SCHEDULERS = {"bdir": _ITERATIONS, "list": 0}


class _Tasks:
    def __init__(self, layout: Layout) -> None:
        self.layout, qpu, layer = layout, layout.states[:, 0], layout.states[:, 1]
        keys = distinct(qpu << 32 | layer)
        self.mains, self.of_state = len(keys), np.searchsorted(keys, qpu << 32 | layer)
        self.ends = self.of_state[layout.remote[:, [0, 2]]]
        self.qpus = np.concatenate((np.column_stack([keys >> 32] * 2), (keys >> 32)[self.ends]))
        index = (keys & 0xFFFFFFFF).astype(float)
        self.priority = np.concatenate((index, index[self.ends].mean(axis=1)))
        links = np.column_stack((np.repeat(self.mains + np.arange(len(self.ends)), 2), self.ends.ravel()))
        self.pairs = np.unique(np.concatenate((self.of_state[layout.fusions[:, [0, 2]]], links)), axis=0)
        self.of_vertex = self.of_state[layout.vertices[:, 0]]

    def run(self, priority: Array, pinned: int = -1, at: int = 0) -> Array:
        priority = priority.astype(float)
        for qpu in distinct(self.qpus[: self.mains, 0]):  # a QPU's layers keep their order
            own = np.flatnonzero(self.qpus[: self.mains, 0] == qpu)
            priority[own] = np.minimum.accumulate(priority[own][::-1])[::-1]
        return _list_schedule(np.argsort(priority, kind="stable"), self.qpus, self.mains, self.layout.k_max, pinned, at)

    def bottleneck(self, time: Array, rng: np.random.Generator) -> tuple[int, int]:
        """The required lifetime (Algorithm 1), and a task that it is due to."""
        gaps = np.abs(np.diff(time[self.pairs])).ravel()
        waits = 1 + measurement_waits(time[self.of_vertex], self.layout.dependencies)
        worst = int(max(gaps.max(initial=0), waits.max()))
        return worst, int(
            rng.choice(np.concatenate((self.pairs[gaps == worst].ravel(), self.of_vertex[waits == worst])))
        )

    def balance_point(self, time: Array, task: int) -> int:
        """Midway between the task's earliest partner and the latest time that it or its vertices wait for."""
        partners = time[self.pairs[(self.pairs == task).any(axis=1)]].ravel()
        known = time[self.of_vertex] + measurement_waits(time[self.of_vertex], self.layout.dependencies)
        pulls = np.concatenate((partners, known[self.of_vertex == task], time[[task]]))
        return int(pulls.min() + pulls.max()) // 2


def schedule(layout: Layout, iterations: int, seed: int) -> Layout:
    """List scheduling, then BDIR (Algorithm 3). A schedule counts as best only if it is also no deeper."""
    tasks, rng = _Tasks(layout), np.random.default_rng(seed)
    best = current = tasks.run(tasks.priority)
    least = cost = tasks.bottleneck(best, rng)[0]
    for i in range(iterations):
        task = tasks.bottleneck(current, rng)[1]
        target, priority = tasks.balance_point(current, task), current.astype(float)
        priority[task] = target - 0.5
        trial = tasks.run(priority, task, target)
        trial_cost = tasks.bottleneck(trial, rng)[0]
        if trial_cost <= cost or rng.random() < math.exp((cost - trial_cost) / (_TEMPERATURE * _COOLING**i)):
            current, cost = trial, trial_cost
        if trial_cost < least and trial.max() <= best.max():
            best, least = trial, trial_cost
    states, remote = layout.states.copy(), layout.remote.copy()
    states[:, 1], remote[:, 4] = best[tasks.of_state], best[tasks.mains :]
    return replace(layout, states=states, remote=remote)


@kernel
def _list_schedule(order: Array, qpus: Array, mains: int, k_max: int, pinned: int, at: int) -> Array:
    """In each layer, start every task that still fits, in order. The pinned task waits until layer `at`."""
    time, t, waiting = np.full(len(order), -1), 0, len(order)
    while waiting:
        room, kept = np.full(qpus.max() + 1, k_max), 0
        for task in order[:waiting]:
            a, b = qpus[task]
            if task < mains:
                fits = room[a] == k_max and (task == 0 or qpus[task - 1, 0] != a or time[task - 1] >= 0)
            else:
                fits = room[a] > 0 and room[b] > 0
            if fits and (task != pinned or t >= at):
                time[task] = t
                room[a] -= k_max if task < mains else 1
                room[b] -= task >= mains
            else:
                order[kept] = task
                kept += 1
        t, waiting = t + 1, kept
    return time
