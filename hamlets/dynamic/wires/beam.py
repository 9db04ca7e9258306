"""A beam search over moves, which chooses the order of commuting gates together with the wires' places.

Every state in the beam has made the same number of moves, and each move lets at least one gate happen. A level tries
each state's most promising moves, scores the results, and keeps the best different ones. Capacities hold exactly at
every move, and a finished state's cost is its true cost, so nothing is repaired afterwards.
"""

import math
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inlined, outlined_kernel
from hamlets.dynamic.wires.form import Wires
from hamlets.dynamic.wires.moves import HOME, MOVE_COLUMNS, Log, Machine, State, new_log, new_state, play
from hamlets.dynamic.wires.scoring import Offers, Scoring, Seen, find_offers, gain
from hamlets.model.routes import UNROUTABLE
from hamlets.partitioners.search.budget import Budget

# A step is about the time of looking at one gate. Trying a move takes these besides, and one for each few wires and
# gates of the state that it copies. A level takes some too. They were fitted roughly to timings.
_STEPS_A_MOVE = 20
_WIRES_A_STEP = 2
_GATES_A_STEP = 100
_STEPS_A_LEVEL = 5000
_MOST_STEPS = 1e9  # that one search may take beyond its budget, which is several seconds, rather than find nothing
_HASH_FACTOR = 1_000_003


class Shape(NamedTuple):
    width: int  # the states kept at each level
    breadth: int  # the moves tried from each


class Found(NamedTuple):
    cost: float  # infinite if nothing was found below the bound, within the steps
    moves: Array
    steps: int = 0
    beam_steps: int = 0  # those of them that grow with the width


class _Children(NamedTuple):
    """Moves, each with the state that it is made from and the totals that it leads to."""

    moves: Array
    parent: Array
    worth: Array
    cost: Array
    gates_left: Array
    homes_hash: Array


def beam_search(
    wires: Wires, machine: Machine, scoring: Scoring, first: State, shape: Shape, bound: float, budget: Budget
) -> Found:
    """The cheapest moves found that finish the circuit from this state, at a cost below the bound."""
    n, k = len(first.wires), len(machine.qubits)
    best = Found(math.inf, np.zeros((0, MOVE_COLUMNS), np.int64))
    if first.done.all():
        return best._replace(cost=0.0 if bound > 0 else math.inf)
    states, next_states = (State(*(np.stack([array] * shape.width) for array in first)) for _ in range(2))
    level = _new_children(1)
    level.gates_left[0] = len(first.done) - first.done.sum()
    children = _new_children(shape.width * shape.breadth)
    offers = Offers(np.zeros((3 * n * k, MOVE_COLUMNS), np.int64), np.zeros(3 * n * k), np.zeros(k), np.zeros(k))
    seen = Seen(np.zeros(len(first.done), np.int64), np.zeros(n, np.int64))
    scratch, log = new_state(wires, k), new_log(wires, k)
    history: list[tuple[Array, Array]] = []
    steps = 0
    while len(level.parent) and steps < _MOST_STEPS + budget.steps and not budget.must_stop:
        count, taken = _expand(
            wires, machine, scoring, states, level, shape.breadth, bound, children, offers, seen, scratch, log, steps
        )
        steps += taken + _STEPS_A_LEVEL
        made = _Children(*(array[:count] for array in children))
        finished = np.flatnonzero(made.gates_left == 0)
        if len(finished):
            last = finished[made.cost[finished].argmin()]
            bound = float(made.cost[last])
            best = Found(bound, _path(history, made.moves[last], made.parent[last]))
        kept = _best_different(made, scoring.price, bound, shape.width)
        level = _Children(*(array[kept] for array in made))
        _make_states(wires, machine, states, level, next_states, log)
        history.append((level.moves, level.parent))
        states, next_states = next_states, states
    return best._replace(steps=steps + _STEPS_A_LEVEL, beam_steps=steps - len(history) * _STEPS_A_LEVEL)


def _new_children(count: int) -> _Children:
    def whole_numbers() -> Array:
        return np.zeros(count, np.int64)

    moves = np.zeros((count, MOVE_COLUMNS), np.int64)
    return _Children(moves, whole_numbers(), whole_numbers(), np.zeros(count), whole_numbers(), whole_numbers())


def _best_different(children: _Children, price: float, bound: float, width: int) -> Array:
    """States with the same homes and the same score count as one, though their copies may differ."""
    loss = price * children.cost - children.worth
    order = np.lexsort((children.homes_hash, loss))
    is_new = np.ones(len(order), bool)
    is_new[1:] = (np.diff(loss[order]) != 0) | (np.diff(children.homes_hash[order]) != 0)
    return np.asarray(order[is_new & (children.cost[order] < bound)][:width])


def _path(history: list[tuple[Array, Array]], last_move: Array, parent: int) -> Array:
    backwards = [last_move]
    for moves, parents in reversed(history):
        backwards.append(moves[parent])
        parent = parents[parent]
    return np.array(backwards[::-1])


@inlined
def _state_at(states: State, i: int) -> State:
    return State(states.wires[i], states.hamlets[i], states.done[i])


@outlined_kernel
def _copy_state(source: State, target: State) -> None:
    for w in range(source.wires.shape[0]):
        for column in range(source.wires.shape[1]):
            target.wires[w, column] = source.wires[w, column]
    for hamlet in range(source.hamlets.shape[0]):
        for column in range(source.hamlets.shape[1]):
            target.hamlets[hamlet, column] = source.hamlets[hamlet, column]
    for gate in range(len(source.done)):
        target.done[gate] = source.done[gate]


@outlined_kernel
def _take_best(estimates: Array, count: int) -> int:
    """The offer with the highest estimate, which is then struck out."""
    best = 0
    for offer in range(count):
        if estimates[offer] > estimates[best]:
            best = offer
    estimates[best] = -math.inf
    return best


@outlined_kernel
def _expand(
    wires: Wires,
    machine: Machine,
    scoring: Scoring,
    states: State,
    level: _Children,
    breadth: int,
    bound: float,
    children: _Children,
    offers: Offers,
    seen: Seen,
    child: State,
    log: Log,
    steps_before: int,
) -> tuple[int, int]:
    """Try moves from each state of a level. Return the number of children, and the steps taken."""
    made = 0
    steps = 0
    steps_a_move = _STEPS_A_MOVE + len(child.wires) // _WIRES_A_STEP + len(child.done) // _GATES_A_STEP
    for parent in range(len(level.parent)):
        state = _state_at(states, parent)
        count, looked_at = find_offers(wires, machine, scoring, state, offers)
        steps += looked_at
        enough = made + breadth
        for _ in range(count):
            move = offers.moves[_take_best(offers.estimates, count)]
            _copy_state(state, child)
            paid = play(wires, machine, child, log, move)
            steps += steps_a_move
            if paid >= UNROUTABLE:
                continue
            # The count of steps only grows, so it numbers the comparisons.
            gained, done, looked_at = gain(wires, scoring, state, child, log, seen, steps_before + steps)
            steps += looked_at
            if done == 0 or level.cost[parent] + paid >= bound:
                continue
            for column in range(MOVE_COLUMNS):
                children.moves[made, column] = move[column]
            children.parent[made] = parent
            children.worth[made] = level.worth[parent] + gained
            children.cost[made] = level.cost[parent] + paid
            children.gates_left[made] = level.gates_left[parent] - done
            children.homes_hash[made] = 0
            for w in range(len(child.wires)):
                children.homes_hash[made] = children.homes_hash[made] * _HASH_FACTOR + child.wires[w, HOME]
            made += 1
            if made == enough:
                break
    return made, steps


@outlined_kernel
def _make_states(wires: Wires, machine: Machine, parents: State, level: _Children, states: State, log: Log) -> None:
    for i in range(len(level.parent)):
        _copy_state(_state_at(parents, level.parent[i]), _state_at(states, i))
        play(wires, machine, _state_at(states, i), log, level.moves[i])
