"""Put states on a tile one after another, until all tasks are done: a beam search.

The beam holds the best few drafts of the tile. For each task, the two qubits of each draft take steps towards each
other until they can be fused, so a route is a qubit on the move, and the qubit then waits where it has arrived. Drafts
are ranked by their cost so far plus an estimate of the routes to come. `cut.py` then divides the states into layers.
"""

import heapq
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import CongestionError
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.stmc import options, tips
from compile_mbqc.stmc.tasks import NOBODY, Task, Tasks
from compile_mbqc.stmc.tips import LEAVES, QUBIT, Draft, Setting
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_MARGIN = 2.5  # in fusions: a draft that is this far behind the best is dropped. Set by trial
_SPARE_ROUNDS = 4  # for a task, beyond one for each site. They allow for renewed tips on the smallest tiles
_HASH_FACTOR = 1_000_003  # a prime
# Ties are broken by the hash, so that mirror images do not stay side by side in the beam.
_TIE_VALUES = 997
_TIE_BREAK = 1e-6


class _Move(NamedTuple):
    """A new tip for a qubit; or, for nobody, the end of a task."""

    before: int  # the index of the move that it follows
    qubit: int
    site: int


def place_states(tasks: Tasks, setting: Setting, width: int) -> Cells:
    """The states in the order of making, each in a layer of its own. Raises `CongestionError` if no draft gets through.

    Args:
        tasks: what to make.
        setting: the tile and its costs.
        width: how many drafts the beam holds.
    """
    ends = np.cumsum([0, *map(len, tasks.meetings)])
    moves = _search(setting, np.array(tasks.steps, np.int64), np.concatenate(tasks.meetings), ends, width)
    if not moves:
        raise CongestionError
    cells = Cells()
    tip: dict[int, int] = {}
    steps = iter(tasks.steps)
    stubs = iter(tasks.stubs)
    for _, qubit, site in reversed(moves):
        if qubit != NOBODY:
            cell = cells.add(len(cells.site), site, qubit)
            if qubit in tip:
                cells.links.append((tip[qubit], cell))
            tip[qubit] = cell
            continue
        task = next(steps)
        if task.second == NOBODY:
            cells.stubs.append((tip[task.first], next(stubs)))
        elif task.first != NOBODY:
            cells.links.append((tip[task.first], tip[task.second]))
    return cells


@kernel
def _search(setting: Setting, tasks: Array, meetings: Array, ends: Array, width: int) -> list[_Move]:
    """The best draft's moves from last to first, or none."""
    empty = np.full((len(setting.sides), 4), NOBODY, np.int64)
    moves = [_Move(0, NOBODY, 0)]  # a placeholder, which every first move follows
    beam = [Draft(empty, 0, 0, 0.0, 0)]
    for i in range(len(tasks)):
        row = tasks[i]
        task = Task(row[0], row[1], row[2] > 0, row[3] > 0, row[4] > 0, row[5])
        beam = _after_task(setting, beam, task, meetings[ends[i] : ends[i + 1]], moves, width)
        if not beam:
            return moves[:0]
    path = [moves[beam[0].move]]
    while path[-1].before:
        path.append(moves[path[-1].before])
    return path


@kernel
def _after_task(
    setting: Setting, beam: list[Draft], task: Task, meetings: Array, moves: list[_Move], width: int
) -> list[Draft]:
    """The best drafts in which the task is done, best first. Each round gives the unfinished ones one more state."""
    done = beam[:0]
    done_scores = [0.0][:0]
    best = np.inf
    for _ in range(_SPARE_ROUNDS + len(setting.sides)):
        if not beam:
            break
        moved = beam[:0]
        moved_scores = [0.0][:0]
        for draft in beam:
            for site in options.finishes(setting, draft, task):
                ready = _add(setting, draft, task.second, site, moves) if task.starts_second else draft
                moves.append(_Move(ready.move, NOBODY, 0))
                after = tips.with_task_done(setting, ready, task, len(moves) - 1)
                score = after.cost + tips.cost_ahead(setting, after, meetings)
                if score < best + _MARGIN:
                    score += tips.cost_of_enclosed(setting, after)
                    best = min(best, score)
                    done.append(after)
                    done_scores.append(score)
        for draft in beam:
            for qubit, site, states_needed in options.steps(setting, draft, task):
                if draft.cost + 1 + states_needed < best + _MARGIN:
                    after = _add(setting, draft, qubit, site, moves)
                    moved.append(after)
                    moved_scores.append(after.cost + states_needed + tips.cost_ahead(setting, after, meetings))
        beam = _best(moved, moved_scores, best + _MARGIN, width)
    return _best(done, done_scores, best + _MARGIN, width)


@kernel
def _add(setting: Setting, draft: Draft, qubit: int, site: int, moves: list[_Move]) -> Draft:
    moves.append(_Move(draft.move, qubit, site))
    return tips.with_state(setting, draft, qubit, site, len(moves) - 1)


@kernel
def _best(drafts: list[Draft], scores: list[float], limit: float, width: int) -> list[Draft]:
    """Those with the lowest scores below the limit, and only one of any that have the same tips."""
    ranked = [(0.0, 0, 0)][:0]
    for i, draft in enumerate(drafts):
        if scores[i] < limit:
            key = draft.time - draft.layer_start
            for site in range(len(draft.sites)):
                qubit = draft.sites[site, QUBIT]
                key = key * _HASH_FACTOR + (0 if qubit == NOBODY else qubit * _HASH_FACTOR + draft.sites[site, LEAVES])
            ranked.append((scores[i] + _TIE_BREAK * (key % _TIE_VALUES), key, i))
    heapq.heapify(ranked)
    kept = drafts[:0]
    keys = [0][:0]
    while ranked and len(kept) < width:
        _, key, i = heapq.heappop(ranked)
        if key not in keys:
            keys.append(key)
            kept.append(drafts[i])
    return kept
