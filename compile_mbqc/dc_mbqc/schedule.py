"""Layer scheduling (DC-MBQC, section IV-B): when each QPU runs its next layer, and when it connects.

A main task is one layer of one QPU, and takes that QPU whole. A remote link is a task for two QPUs, each of which can
make `k_max` at a time. List scheduling starts, at each time, every task that still fits, in order of priority. BDIR
(Algorithm 3) then anneals: it finds a task that sets the required photon lifetime, pins it midway between the tasks
that pull on it, and list-schedules the rest around it. Unlike the paper, we keep the best schedule seen, and only one
that is no deeper, so the result is never worse than the list schedule.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from compile_mbqc.results.compiled import Layout
from compile_mbqc.results.figures import measurement_waits
from compile_mbqc.results.records import CONNECTION_LAYER, LAYER, QPU
from hamlets.base.arrays import Array, distinct
from hamlets.base.kernels import kernel

# The paper's defaults.
_FIRST_TEMPERATURE = 10
_COOLING = 0.95
_ITERATIONS = 20

SCHEDULERS = {"bdir": _ITERATIONS, "list": 0}  # each one's iterations of BDIR
_NO_TASK = -1


def schedule(layout: Layout, iterations: int, seed: int) -> Layout:
    """Put the QPUs' layers on one clock, and give each remote link its connection layer."""
    tasks = _Tasks(layout)
    time = _anneal(tasks, iterations, np.random.default_rng(seed))
    states = layout.states.copy()
    states[:, LAYER] = time[tasks.of_state]
    remote = layout.remote.copy()
    remote[:, CONNECTION_LAYER] = time[tasks.mains :]
    return replace(layout, states=states, remote=remote)


class _Bottleneck(NamedTuple):
    lifetime: int
    task: int  # one of those that it is due to


class _Tasks:
    """The main tasks are numbered first, QPU by QPU, and then the remote links. A schedule is a time for each."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        depth = layout.states[:, LAYER].max() + 1
        state_keys = layout.states[:, QPU] * depth + layout.states[:, LAYER]
        main_keys = distinct(state_keys)
        self.mains = len(main_keys)
        self.main_qpu, main_layer = np.divmod(main_keys, depth)
        self.of_state = np.searchsorted(main_keys, state_keys)
        self.of_vertex = self.of_state[layout.vertex_states]

        link_ends = self.of_state[layout.remote_ends]  # two main tasks for each
        # The two QPUs of each task. A main task has its own twice.
        self.qpus = np.concatenate((np.column_stack((self.main_qpu, self.main_qpu)), self.main_qpu[link_ends]))
        self.first_priority = np.concatenate((main_layer, main_layer[link_ends].mean(axis=1)))

        links = self.mains + np.arange(len(link_ends))
        link_pairs = np.column_stack((np.repeat(links, 2), link_ends.ravel()))
        fusion_pairs = self.of_state[layout.local_ends]
        self.pairs = np.unique(np.concatenate((fusion_pairs, link_pairs)), axis=0)  # a photon waits between the two

    def list_schedule(self, priority: Array, pinned: int = _NO_TASK, pinned_time: int = 0) -> Array:
        """Lower priorities go first."""
        priority = priority.astype(float)
        for qpu in distinct(self.main_qpu):
            # A QPU's layers keep their order, so each is as urgent as the most urgent one after it.
            last_to_first = np.flatnonzero(self.main_qpu == qpu)[::-1]
            priority[last_to_first] = np.minimum.accumulate(priority[last_to_first])
        order = np.argsort(priority, kind="stable")
        return _list_schedule(order, self.qpus, self.mains, self.layout.k_max, pinned, pinned_time)

    def bottleneck(self, time: Array, rng: np.random.Generator) -> _Bottleneck:
        """The required photon lifetime (Algorithm 1), and a task drawn from those that set it."""
        fusion_waits = np.abs(np.diff(time[self.pairs])).ravel()
        measuree_waits = 1 + measurement_waits(time[self.of_vertex], self.layout.dependencies)
        lifetime = int(max(fusion_waits.max(initial=0), measuree_waits.max()))
        fusing = self.pairs[fusion_waits == lifetime].ravel()
        measuring = self.of_vertex[measuree_waits == lifetime]
        return _Bottleneck(lifetime, int(rng.choice(np.concatenate((fusing, measuring)))))

    def balance_point(self, time: Array, task: int) -> int:
        """Midway between the task's earliest partner and the latest time that it or its vertices wait for."""
        own_pairs = self.pairs[(self.pairs == task).any(axis=1)]
        made = time[self.of_vertex]
        measured = made + measurement_waits(made, self.layout.dependencies)
        pulls = np.concatenate((time[own_pairs].ravel(), measured[self.of_vertex == task], [time[task]]))
        return int(pulls.min() + pulls.max()) // 2


def _anneal(tasks: _Tasks, iterations: int, rng: np.random.Generator) -> Array:
    """BDIR, starting from the list schedule."""
    best = current = tasks.list_schedule(tasks.first_priority)
    best_lifetime = lifetime = tasks.bottleneck(current, rng).lifetime
    for iteration in range(iterations):
        task = tasks.bottleneck(current, rng).task
        target = tasks.balance_point(current, task)
        priority = current.astype(float)
        priority[task] = target - 0.5  # just ahead of the tasks that have that time
        trial = tasks.list_schedule(priority, pinned=task, pinned_time=target)
        trial_lifetime = tasks.bottleneck(trial, rng).lifetime
        temperature = _FIRST_TEMPERATURE * _COOLING**iteration
        if trial_lifetime <= lifetime or rng.random() < math.exp((lifetime - trial_lifetime) / temperature):
            current = trial
            lifetime = trial_lifetime
        if trial_lifetime < best_lifetime and trial.max() <= best.max():
            best = trial
            best_lifetime = trial_lifetime
    return best


@kernel
def _list_schedule(order: Array, qpus: Array, mains: int, k_max: int, pinned: int, pinned_time: int) -> Array:
    """At each time, start every task that still fits, in order. The pinned task starts no sooner than its time."""
    time = np.full(len(order), -1)
    waiting = len(order)  # the tasks that have not started are kept at the front of `order`
    t = 0
    while waiting:
        room = np.full(qpus.max() + 1, k_max)  # for links, on each QPU
        postponed = 0
        for task in order[:waiting]:
            a, b = qpus[task]
            is_main = task < mains
            if is_main:
                # The QPU is idle, and this is its first layer or the one before has run.
                fits = room[a] == k_max and (task == 0 or qpus[task - 1, 0] != a or time[task - 1] >= 0)
            else:
                fits = room[a] > 0 and room[b] > 0
            if not fits or (task == pinned and t < pinned_time):
                order[postponed] = task
                postponed += 1
                continue
            time[task] = t
            if is_main:
                room[a] = 0
            else:
                room[a] -= 1
                room[b] -= 1
        waiting = postponed
        t += 1
    return time
