"""One run of the search: beam searches over the whole circuit, each a variation on the best so far.

Where the wires should start is as hard a question as how they should move. The circuit can be read backwards, so a
search from the end back to the beginning leaves the wires in homes that suit it, as in the qubit router SABRE (Li,
Ding and Xie, 2019). Other variations swap two first homes, or keep the first moves and search the rest again.
"""

import math
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.dynamic.wires import starts
from hamlets.dynamic.wires.beam import Found, Shape, beam_search
from hamlets.dynamic.wires.form import Wires
from hamlets.dynamic.wires.moves import HOME, MOVE_COLUMNS, Machine, State, new_log, new_state, play, start
from hamlets.dynamic.wires.scoring import HORIZON, WHOLE, Scoring
from hamlets.model.routes import COST_ROUNDING, UNROUTABLE
from hamlets.partitioners.search.budget import Budget

# No one setting suits all circuits, so each run draws its own from these. Each value did best on some family.
_FIRST_SHARES = (0.3, 0.6, 0.8, 0.95)  # what a gate that is next on its wires is worth once they are together
_HALF_LIVES = (1, 2, 4, 8)  # in gates ahead, for that share
_TILTS = (0.0, 0.0, 1.0, 3.0)  # the first gate weighs e to this power times as much as the last
_NOISES = (0.02, 0.3)  # the spread of the gates' weights
_BREADTHS = (8, 16, 32)
_START_HALF_LIVES = (math.inf, math.inf, 24, 12, 6, 3)

# Set by trial.
_BLOCKS_CHANCE = 0.25  # that a run starts from the wires in their own order
_VARIATIONS = {"backwards": 0.3, "swap": 0.3, "suffix": 0.3, "again": 0.1}
_REDRAW_CHANCE = 0.5  # that a variation also draws one setting anew
_UNIT_WEIGHT = 1000
_FIRST_GATES_A_PAIR = 3  # a guess for the price, until a cost is known
_MOST_STATE_BYTES = 2**26  # in one level of the beam

_NO_MOVES = np.zeros((0, MOVE_COLUMNS), np.int64)


class Problem(NamedTuple):
    wires: Wires
    backwards: Wires
    machine: Machine
    bound: float  # a solution that costs this much is of no use
    least_cost: float  # and none costs less than this


class Settings(NamedTuple):
    first_share: float
    half_life: float
    tilt: float
    noise: float
    breadth: int


class Solution(NamedTuple):
    cost: float  # infinite if there is none yet
    homes: Array  # the first ones
    moves: Array
    settings: Settings
    steps_a_width: float  # what a search of the whole circuit takes, for each state in the beam


def first_run(problem: Problem, number: int, searches: int, budget: Budget, rng: np.random.Generator) -> Solution:
    """A run from a start of its own. The first two take the plainest starts, in case there is time for no more."""
    run = _Run(problem, budget, rng)
    if budget.must_stop:
        return Solution(math.inf, _NO_MOVES, _NO_MOVES, _draw(rng), 0)
    n = len(problem.wires.first_segment) - 1
    if number == 1 or (number > 1 and rng.random() < _BLOCKS_CHANCE):
        homes = starts.in_blocks(n, problem.machine.villagers, rng)
    else:
        half_life = math.inf if number == 0 else rng.choice(_START_HALF_LIVES)
        homes, run.steps = starts.annealed(problem.wires, problem.machine, half_life, rng)
    settings = _draw(rng)
    greedy = run.search(problem.wires, homes, _NO_MOVES, settings, 1, problem.bound, math.inf)
    return run.improve(Solution(greedy.cost, homes, greedy.moves, settings, greedy.beam_steps), searches)


def next_run(problem: Problem, best: Solution, searches: int, budget: Budget, rng: np.random.Generator) -> Solution:
    return _Run(problem, budget, rng).improve(best, searches)


def state_after(wires: Wires, machine: Machine, homes: Array, moves: Array) -> tuple[State, float, Array]:
    """The state that these moves lead to from these first homes, their cost, and all the events on the way."""
    state, log = new_state(wires, len(machine.qubits)), new_log(wires, len(machine.qubits))
    start(wires, machine, homes, state, log)
    events = [log.events[: log.length[0]].copy()]
    cost = 0.0
    for move in moves:
        cost += play(wires, machine, state, log, move)
        events.append(log.events[: log.length[0]].copy())
    return state, cost, np.concatenate(events)


def _draw(rng: np.random.Generator) -> Settings:
    choices = (_FIRST_SHARES, _HALF_LIVES, _TILTS, _NOISES, _BREADTHS)
    return Settings._make(values[rng.integers(len(values))] for values in choices)


class _Run:
    def __init__(self, problem: Problem, budget: Budget, rng: np.random.Generator) -> None:
        self.problem = problem
        self.budget = budget
        self.rng = rng
        self.steps = 0

    def improve(self, best: Solution, searches: int) -> Solution:
        """Spend the budget on about this many searches. A variation that costs the same is taken, so the run drifts."""
        state_bytes = sum(array.nbytes for array in new_state(self.problem.wires, len(self.problem.machine.qubits)))
        width = (self.budget.steps - self.steps) / searches / max(best.steps_a_width, 1)
        width = max(1, int(min(width, _MOST_STATE_BYTES / state_bytes)))
        while self.problem.least_cost < best.cost < math.inf and not self.budget.must_stop:
            if self.steps + width * best.steps_a_width > self.budget.steps:
                break
            varied = self._vary(best, width)
            if varied.cost <= best.cost:
                best = varied
        return best

    def _vary(self, best: Solution, width: int) -> Solution:
        wires, backwards, machine, *_ = self.problem
        settings = best.settings
        if self.rng.random() < _REDRAW_CHANCE:
            field = self.rng.choice(Settings._fields)
            settings = settings._replace(**{field: getattr(_draw(self.rng), field)})
        homes, kept = best.homes, _NO_MOVES
        match self.rng.choice(list(_VARIATIONS), p=list(_VARIATIONS.values())):
            case "backwards":
                last_homes = _homes_after(wires, machine, homes, best.moves)
                back = self.search(backwards, last_homes, _NO_MOVES, settings, width, math.inf, best.cost)
                homes = _homes_after(backwards, machine, last_homes, back.moves)
            case "swap":
                homes = self._swapped(homes)
            case "suffix":
                kept = best.moves[: self.rng.integers(len(best.moves))]
        found = self.search(wires, homes, kept, settings, width, best.cost * (1 + COST_ROUNDING), best.cost)
        return Solution(found.cost, homes, found.moves, settings, best.steps_a_width)

    def _swapped(self, homes: Array) -> Array:
        """Move one wire to another's hamlet, and that one back the other way unless there is room for both."""
        first, second = self.rng.integers(len(homes), size=2)
        has_room = (homes == homes[second]).sum() < self.problem.machine.villagers[homes[second]]
        swapped = homes.copy()
        swapped[first] = homes[second]
        if not has_room or self.rng.integers(2):
            swapped[second] = homes[first]
        return swapped

    def search(
        self, wires: Wires, homes: Array, kept: Array, settings: Settings, width: int, bound: float, usual_cost: float
    ) -> Found:
        """Make the kept moves, and search for the rest."""
        machine = self.problem.machine
        state, paid, _ = state_after(wires, machine, homes, kept)
        scoring = self._scoring(wires, settings, usual_cost)
        shape = Shape(width, settings.breadth)
        found = beam_search(wires, machine, scoring, state, shape, bound - paid, self.budget)
        self.steps += found.steps
        return found._replace(cost=paid + found.cost, moves=np.concatenate((kept, found.moves)))

    def _scoring(self, wires: Wires, settings: Settings, usual_cost: float) -> Scoring:
        gates = len(wires.gadget)
        can_span = np.diff(wires.operand_start) > 1
        tilt = np.exp(settings.tilt * np.linspace(0.5, -0.5, gates))
        weight = (_UNIT_WEIGHT * can_span * tilt * (1 + settings.noise * self.rng.random(gates))).astype(np.int64)
        share = WHOLE * settings.first_share * 0.5 ** (np.arange(2 * HORIZON) / 2 / settings.half_life)
        if usual_cost == math.inf:
            distance = self.problem.machine.distance
            usual_cost = max(can_span.sum(), 1) / _FIRST_GATES_A_PAIR * distance[distance > 0].min(initial=UNROUTABLE)
        return Scoring(weight, share.astype(np.int64), float(WHOLE * weight.sum() / usual_cost))


def _homes_after(wires: Wires, machine: Machine, homes: Array, moves: Array) -> Array:
    state, _, _ = state_after(wires, machine, homes, moves)
    return state.wires[:, HOME].copy()
