"""Search for few gates that make a stabilizer group local.

Each gate takes one of the shortest stabilizers out of one hamlet, so that it soon lies within a single hamlet and is
set aside. The search is a beam: it tries several gates on each of the states that it holds, and keeps the states whose
cost so far, plus an estimate from the lengths of their rows, is least.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.routes import UNROUTABLE
from hamlets.transfers.disentangling.gates import apply_gate, choose_gate
from hamlets.transfers.disentangling.group import reduce_by_first, shortened

_SEEDS = 2**32
# These were set by trial on random graphs and codes of 60 to 144 qubits, where half or twice each did about as well.
_EXPONENT = 0.6  # a row of length c is estimated to cost c to this power, over two
_ELIMINATIONS = 2  # towards each of a gate's hamlets, to shorten the rows after it
_TRIES_PER_STATE = 8
_DRAWS_IN_ALL = 32  # a narrow search draws more gates for each one that it tries
_FEWEST_DRAWS = 4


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


def search(rows: Array, distance: Array, tries: int, rng: np.random.Generator, limit: float) -> State | None:
    """The cheapest way found to make the rows local, if it costs less than `limit`. None may be local at the start.

    It tries about `tries` gates for each one that it keeps. With 1 it is a greedy pass.
    """
    width = max(1, tries // _TRIES_PER_STATE)
    draws = max(_FEWEST_DRAWS, _DRAWS_IN_ALL // tries)
    k = rows.shape[1]
    unit = float(distance[distance > 0].min()) if len(distance) else 1.0  # the cost of the cheapest gate
    firsts = np.tile(np.arange(k), 2 * _ELIMINATIONS)
    ends = np.column_stack((firsts, (firsts + rng.integers(1, k, len(firsts))) % k))
    beam = [State(*shortened(rows.copy(), distance, ends, _seed(rng)), 0.0, None)]
    best = None
    while beam:
        children: dict[float, State] = {}  # states with the same estimate are mostly alike, so one stands for all
        for state in beam:
            if state.lengths[0] >= UNROUTABLE:
                continue
            for _ in range(tries // len(beam)):
                child = _after_a_gate(state, distance, draws, rng)
                if child.cost + unit * len(child.rows) / 2 >= limit:  # a gate makes at most two rows local
                    continue
                if len(child.rows):
                    children.setdefault(_estimate(child, unit), child)
                else:
                    best, limit = child, child.cost
        beam = [children[estimate] for estimate in sorted(children)[:width]]
    return best


def _seed(rng: np.random.Generator) -> int:
    return int(rng.random() * _SEEDS)


def _estimate(state: State, unit: float) -> float:
    return state.cost + unit * float(((state.lengths / unit) ** _EXPONENT).sum()) / 2


def _after_a_gate(state: State, distance: Array, draws: int, rng: np.random.Generator) -> State:
    a, b, paulis = choose_gate(state.rows, state.lengths, distance, draws, _seed(rng))
    rows = state.rows.copy()
    apply_gate(rows, a, b, paulis)
    ends = np.array([(a, b), (b, a)] * _ELIMINATIONS)
    rows, lengths = shortened(rows, distance, ends, _seed(rng))
    freed = []
    while len(rows) and lengths[0] == 0:
        hamlet = reduce_by_first(rows)
        freed.append(Local(hamlet, rows[0, hamlet].copy()))
        rows, lengths = shortened(rows[1:], distance, ends[:0], 0)  # with no elimination, it measures and sorts
    cost = state.cost + (distance[a, b] if len(distance) else 1)
    return State(rows, lengths, cost, Step(state.last, (a, b), paulis, freed))
