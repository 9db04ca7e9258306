"""An order of qubits as the list of things that a tile has to make: first states, edges and pendants."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from compile_mbqc.mapping.pieces import Piece, Stub
from hamlets.base.arrays import Array

NOBODY = -1
_TASKS_FORESEEN = 24  # set by trial: edges further ahead hardly change where a state should go


class Task(NamedTuple):
    """An edge between two qubits. With no `first` it only starts `second`; with no `second` it is a pendant."""

    first: int  # which has a state already
    second: int
    starts_second: bool  # whether `second` has no state yet
    first_goes_on: bool  # whether it has later tasks
    second_goes_on: bool
    waiting: int  # the qubits that have both earlier tasks and this or a later one


class Tasks(NamedTuple):
    steps: list[Task]
    stubs: list[Stub]  # of the tasks that are pendants, in order
    meetings: list[Array]  # after each task, the rows of `_meetings`

    @property
    def most_waiting(self) -> int:
        return max(task.waiting for task in self.steps)


def comes_early(piece: Piece, qubit: int, pendant: Stub) -> bool:
    """Whether a pendant is made with its qubit's first state, rather than after the last edge."""
    return pendant.step <= piece.birth[qubit]


def tasks_for(piece: Piece, order: list[int]) -> Tasks:
    """Each qubit is joined to its earlier neighbours. Its pendants come first or last, as the program needs them."""
    place = {qubit: i for i, qubit in enumerate(order)}
    edges_left = {qubit: len(near) for qubit, near in piece.neighbours.items()}
    pairs = []
    stubs = []

    def add_pendants(qubit: int, early: bool) -> None:
        for stub in piece.stubs[qubit]:
            if comes_early(piece, qubit, stub) == early:
                pairs.append((qubit, NOBODY))
                stubs.append(stub)

    for qubit in order:
        earlier = [u for u in piece.neighbours[qubit] if place[u] < place[qubit]]
        earlier.sort(key=lambda u: (edges_left[u] > 1, place[u]))  # one that ends here can hand over its site
        for i, u in enumerate(earlier or [NOBODY]):
            pairs.append((u, qubit))
            if i == 0:
                add_pendants(qubit, early=True)
            if u != NOBODY:
                edges_left[u] -= 1
                edges_left[qubit] -= 1
                if not edges_left[u]:
                    add_pendants(u, early=False)
        if not edges_left[qubit]:
            add_pendants(qubit, early=False)
    steps = _described(pairs)
    return Tasks(steps, stubs, [_meetings(steps[i + 1 : i + 1 + _TASKS_FORESEEN]) for i in range(len(steps))])


def _described(pairs: list[tuple[int, int]]) -> list[Task]:
    left = Counter(qubit for pair in pairs for qubit in pair if qubit != NOBODY)
    waiting: set[int] = set()
    steps = []
    for first, second in pairs:
        left.subtract((first, second))
        starts_second = second != NOBODY and second not in waiting
        steps.append(Task(first, second, starts_second, left[first] > 0, left[second] > 0, len(waiting)))
        for qubit in (first, second):
            if left[qubit] > 0:
                waiting.add(qubit)
            else:
                waiting.discard(qubit)
    return steps


def _meetings(coming: list[Task]) -> Array:
    """Rows of two waiting qubits that these tasks connect, the distance bridged for free, and the tasks until then.

    A qubit that is started beside another extends that one's reach by a site.
    """
    grown_from: dict[int, tuple[int, int]] = {}  # a waiting qubit, and how far from it
    rows = []
    for ahead, task in enumerate(coming):
        a, reach_a = grown_from.get(task.first, (task.first, 0))
        b, reach_b = grown_from.get(task.second, (task.second, 0))
        if task.starts_second:
            grown_from[task.second] = (a, reach_a + 1)
        elif a != b and NOBODY not in (a, b):
            rows.append((a, b, reach_a + reach_b + 1, ahead))
    return np.array(rows, np.int64).reshape(-1, 4)
