"""Search for few gates that make a stabilizer group local.

Each gate takes one of the shortest stabilizers out of one hamlet, so that it soon lies within a single hamlet and is
set aside. The search is a beam: it tries several gates on each of the states that it holds, and keeps the states whose
cost so far, plus an estimate from the lengths of their rows, is least.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.routes import UNROUTABLE
from hamlets.transfers.disentangling.group import apply_gate, choose_gate, reduce_by_first, shortened

_SEEDS = 2**32
_EXPONENT = 0.7
_SCALE = 0.5
_NOISE = 1.0
_TURNS = 2
_POLISH = 2


class Breadth(NamedTuple):
    states: int  # kept after each gate
    gates: int  # tried on each


class Local(NamedTuple):
    """A stabilizer within one hamlet."""

    hamlet: int
    pauli: Array


class Step(NamedTuple):
    """A gate, and the stabilizers that it makes local."""

    before: "Step | None"
    hamlets: tuple[int, int]
    paulis: Array
    freed: list[Local]


class State(NamedTuple):
    rows: Array
    lengths: Array
    cost: float
    last: Step | None

    def steps(self) -> list[Step]:
        """The gates that led here, the last one first."""
        steps = []
        step = self.last
        while step:
            steps.append(step)
            step = step.before
        return steps


def search(rows: Array, distance: Array, breadth: Breadth, rng: np.random.Generator, limit: float) -> State | None:
    """The cheapest way found to make the rows local, if it costs less than `limit`. None may be local at the start."""
    k = rows.shape[1]
    unit = float(distance[distance > 0].min()) if len(distance) else 1.0
    firsts = np.tile(np.arange(k), 2 * _TURNS)
    ends = np.column_stack((firsts, (firsts + rng.integers(1, k, len(firsts))) % k))
    beam = [State(*shortened(rows.copy(), distance, ends, _seed(rng)), 0.0, None)]
    best = None
    while beam:
        children: dict[float, State] = {}  # states with the same estimate are mostly alike, so one stands for all
        for state in beam:
            if state.lengths[0] >= UNROUTABLE:
                continue
            for _ in range(breadth.gates * breadth.states // len(beam)):
                child = _after_a_gate(state, distance, rng)
                if child.cost + unit * len(child.rows) / 2 >= limit:  # a gate makes at most two rows local
                    continue
                if len(child.rows):
                    children.setdefault(_estimate(child, unit), child)
                else:
                    best, limit = child, child.cost
        beam = [children[estimate] for estimate in sorted(children)[: breadth.states]]
    return best


def _seed(rng: np.random.Generator) -> int:
    return int(rng.random() * _SEEDS)


def _estimate(state: State, unit: float) -> float:
    return state.cost + _SCALE * unit * float(((state.lengths / unit) ** _EXPONENT).sum())


def _after_a_gate(state: State, distance: Array, rng: np.random.Generator) -> State:
    shortest = state.lengths.searchsorted(state.lengths[0], "right")
    spared = (state.lengths * (1 + _NOISE * rng.random() * rng.random(len(state.lengths)))).argsort()
    a, b, paulis = choose_gate(state.rows, int(rng.random() * shortest), distance, spared, _seed(rng))
    rows = state.rows.copy()
    apply_gate(rows, a, b, paulis)
    ends = np.array([(a, b), (b, a)] * _TURNS)
    rows, lengths = shortened(rows, distance, ends, _seed(rng))
    freed = []
    while len(rows) and lengths[0] == 0:
        hamlet = reduce_by_first(rows)
        freed.append(Local(hamlet, rows[0, hamlet].copy()))
        rows, lengths = shortened(rows[1:], distance, ends[:0], 0)
    cost = state.cost + (distance[a, b] if len(distance) else 1)
    return State(rows, lengths, cost, Step(state.last, (a, b), paulis, freed))
