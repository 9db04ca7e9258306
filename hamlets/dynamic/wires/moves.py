"""Where the wires are while a circuit runs, and the moves that change it.

A wire's current segment is held by its home, in a villager, and by any hamlets that have a copy of it in the Z basis.
A gate is done as soon as one hamlet holds all its segments, which costs nothing. Only sending a copy costs a Bell
pair. A copy that has a villager to go to can become the home, which teleports the wire for the same one pair.

Each move writes what happens to a log of events, from which the search scores it and the final plan is read.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, outlined_kernel
from hamlets.dynamic.wires.form import Wires
from hamlets.dynamic.wires.itinerary import EVENT_COLUMNS, HAMLET, KIND, NOWHERE, SOURCE, SUBJECT, Event
from hamlets.model.routes import UNROUTABLE


class Machine(NamedTuple):
    villagers: Array  # of each hamlet
    qubits: Array  # its villagers and its mayors
    distance: Array  # the cost of a pair between each two hamlets
    next_hop: Array  # the hamlet after the first on their route


class State(NamedTuple):
    wires: Array  # a row for each wire, with the columns below
    hamlets: Array  # and for each hamlet
    done: Array  # for each gate


SEGMENT = 0  # the wire's current segment
GATES_LEFT = 1  # on it
HOME = 2
HOLDERS = 3  # a bit for its home and for each hamlet with a copy
WANTED_HOME = 4  # a hamlet with a copy, which becomes the home when it has a free villager; or NOWHERE
WIRE_COLUMNS = 5
EVERY_HAMLET = -1  # as a set of bits

HOMED = 0  # how many wires have their home in the hamlet
HELD = 1  # those and its copies
HAMLET_COLUMNS = 2


class Move(IntEnum):
    """A move is a row with the first three columns of an event: its kind, its subject and a hamlet."""

    COPY = 0  # a wire to the hamlet
    TELEPORT = 1  # the same, and make that its home once there is room
    GATHER = 2  # a gadget's parities in the hamlet


MOVE_COLUMNS = 3


class Log(NamedTuple):
    events: Array
    length: Array  # of one number, the events so far
    to_visit: Array  # a stack of wires whose gates may have become possible


def new_state(wires: Wires, k: int) -> State:
    n = len(wires.first_segment) - 1
    return State(
        np.zeros((n, WIRE_COLUMNS), np.int64),
        np.zeros((k, HAMLET_COLUMNS), np.int64),
        np.zeros(len(wires.gadget), np.bool_),
    )


def new_log(wires: Wires, k: int) -> Log:
    n = len(wires.first_segment) - 1
    most_events = len(wires.gadget) + len(wires.wire) + (n + 2) * (k + 1)  # gates, advances, and copies' events
    return Log(
        np.zeros((most_events, EVENT_COLUMNS), np.int64),
        np.zeros(1, np.int64),
        np.zeros(2 * len(wires.wire) + n + 1, np.int64),
    )


@outlined_kernel
def start(wires: Wires, machine: Machine, homes: Array, state: State, log: Log) -> None:
    """Put each wire in its first home, and do all that needs no Bell pair."""
    log.length[0] = 0
    for w in range(len(homes)):
        state.wires[w, HOME] = homes[w]
        state.wires[w, HOLDERS] = 1 << homes[w]
        state.wires[w, WANTED_HOME] = NOWHERE
        state.hamlets[homes[w], HOMED] += 1
        state.hamlets[homes[w], HELD] += 1
        _enter(wires, state, w, wires.first_segment[w])
        log.to_visit[w] = w
    _settle(wires, machine, state, log, len(homes))


@outlined_kernel
def play(wires: Wires, machine: Machine, state: State, log: Log, move: Array) -> float:
    """Make a move and do all the gates that follow. Return its cost, or UNROUTABLE, which leaves the state spoilt."""
    log.length[0] = 0
    subject, target = move[SUBJECT], move[HAMLET]
    if move[KIND] == Move.GATHER:
        cost = _make_room_for_parities(wires, machine, state, log, subject, target)
    else:
        cost = _send(wires, machine, state, log, subject, target)
    if cost >= UNROUTABLE:
        return UNROUTABLE
    if move[KIND] == Move.GATHER:
        visits = _do_gate(wires, state, log, Event.GATHERED, subject, target, 0)
    else:
        log.to_visit[0] = subject
        visits = 1
    if move[KIND] == Move.TELEPORT:
        state.wires[subject, WANTED_HOME] = target
        _rehome(machine, state, log)
    _settle(wires, machine, state, log, visits)
    return cost


@inner_kernel
def is_ready(wires: Wires, state: State, gate: int) -> bool:
    """Whether the gate is still to do, and all its wires have reached it."""
    if state.done[gate]:
        return False
    for i in range(wires.operand_start[gate], wires.operand_start[gate + 1]):
        segment = wires.operands[i]
        if state.wires[wires.wire[segment], SEGMENT] != segment:
            return False
    return True


@inner_kernel
def _record(log: Log, kind: Event, subject: int, hamlet: int, source: int) -> None:
    at = log.length[0]
    log.events[at, KIND] = kind.value
    log.events[at, SUBJECT] = subject
    log.events[at, HAMLET] = hamlet
    log.events[at, SOURCE] = source
    log.length[0] = at + 1


@inner_kernel
def _enter(wires: Wires, state: State, w: int, segment: int) -> None:
    state.wires[w, SEGMENT] = segment
    state.wires[w, GATES_LEFT] = wires.use_start[segment + 1] - wires.use_start[segment]


@outlined_kernel
def _settle(wires: Wires, machine: Machine, state: State, log: Log, visits: int) -> None:
    """Do every gate that one hamlet can do, and advance every wire whose segment is finished."""
    while visits:
        visits -= 1
        w = log.to_visit[visits]
        segment = state.wires[w, SEGMENT]
        for use in range(wires.use_start[segment], wires.use_start[segment + 1]):
            gate = wires.uses[use]
            if is_ready(wires, state, gate):
                hamlet = _common_holder(wires, state, gate)
                if hamlet != NOWHERE:
                    visits = _do_gate(wires, state, log, Event.GATE, gate, hamlet, visits)
        if state.wires[w, GATES_LEFT] == 0:
            for hamlet in range(len(machine.qubits)):
                if state.wires[w, HOLDERS] >> hamlet & 1 and hamlet != state.wires[w, HOME]:
                    _drop(state, log, w, hamlet)
            if segment + 1 < wires.first_segment[w + 1]:
                _record(log, Event.ADVANCED, w, state.wires[w, HOME], NOWHERE)
                _enter(wires, state, w, segment + 1)
                log.to_visit[visits] = w
                visits += 1


@inner_kernel
def _common_holder(wires: Wires, state: State, gate: int) -> int:
    common = EVERY_HAMLET
    for i in range(wires.operand_start[gate], wires.operand_start[gate + 1]):
        common &= state.wires[wires.wire[wires.operands[i]], HOLDERS]
    for hamlet in range(len(state.hamlets) if common else 0):
        if common >> hamlet & 1:
            return hamlet
    return NOWHERE


@inner_kernel
def _do_gate(wires: Wires, state: State, log: Log, kind: Event, gate: int, hamlet: int, visits: int) -> int:
    state.done[gate] = True
    _record(log, kind, gate, hamlet, NOWHERE)
    for i in range(wires.operand_start[gate], wires.operand_start[gate + 1]):
        w = wires.wire[wires.operands[i]]
        state.wires[w, GATES_LEFT] -= 1
        if state.wires[w, GATES_LEFT] == 0:
            log.to_visit[visits] = w
            visits += 1
    return visits


@inner_kernel
def _drop(state: State, log: Log, w: int, hamlet: int) -> None:
    state.wires[w, HOLDERS] ^= 1 << hamlet
    state.hamlets[hamlet, HELD] -= 1
    if state.wires[w, WANTED_HOME] == hamlet:
        state.wires[w, WANTED_HOME] = NOWHERE
    _record(log, Event.DROPPED, w, hamlet, NOWHERE)


@inner_kernel
def _rehome(machine: Machine, state: State, log: Log) -> None:
    """Give each wire the home that it wants, if that has room. The old home is left with a copy, and with room."""
    w = 0
    while w < len(state.wires):
        wanted = state.wires[w, WANTED_HOME]
        if wanted == NOWHERE or state.hamlets[wanted, HOMED] == machine.villagers[wanted]:
            w += 1
            continue
        state.hamlets[state.wires[w, HOME], HOMED] -= 1
        state.hamlets[wanted, HOMED] += 1
        state.wires[w, HOME] = wanted
        state.wires[w, WANTED_HOME] = NOWHERE
        _record(log, Event.REHOMED, w, wanted, NOWHERE)
        w = 0


@inner_kernel
def _send(wires: Wires, machine: Machine, state: State, log: Log, w: int, target: int) -> float:
    """Copy a wire from its nearest holder, link by link. Each hamlet on the way keeps a copy."""
    source = state.wires[w, HOME]
    for hamlet in range(len(machine.qubits)):
        if state.wires[w, HOLDERS] >> hamlet & 1:
            saving = machine.distance[source, target] - machine.distance[hamlet, target]
            has_more_room = _free(machine, state, hamlet) > _free(machine, state, source)
            can_pass_on = machine.qubits[hamlet] - state.hamlets[hamlet, HOMED] > 1
            if can_pass_on and (saving > 0 or (saving == 0 and has_more_room)):
                source = hamlet
    cost: float = machine.distance[source, target]
    while source != target and cost < UNROUTABLE:
        after = machine.next_hop[source, target]
        if not state.wires[w, HOLDERS] >> after & 1:
            for hamlet in (source, after):
                if not _make_room(wires, machine, state, log, hamlet, 1, w):
                    return UNROUTABLE
            state.wires[w, HOLDERS] |= 1 << after
            state.hamlets[after, HELD] += 1
            _record(log, Event.SENT, w, after, source)
        source = after
    return cost


@inner_kernel
def _free(machine: Machine, state: State, hamlet: int) -> int:
    free: int = machine.qubits[hamlet] - state.hamlets[hamlet, HELD]
    return free


@outlined_kernel
def _make_room(wires: Wires, machine: Machine, state: State, log: Log, hamlet: int, qubits: int, sent: int) -> bool:
    """Drop copies until this many qubits are free: those with fewest gates left, and last the partners of `sent`."""
    while _free(machine, state, hamlet) < qubits:
        victim = NOWHERE
        least_use = 0
        for w in range(len(state.wires)):
            if w != sent and state.wires[w, HOLDERS] >> hamlet & 1 and state.wires[w, HOME] != hamlet:
                use = state.wires[w, GATES_LEFT]
                if sent != NOWHERE and _share_a_ready_gate(wires, state, w, sent):
                    use += len(state.done)
                if victim == NOWHERE or use < least_use:
                    victim = w
                    least_use = use
        if victim == NOWHERE:
            return False
        _drop(state, log, victim, hamlet)
    return True


@inner_kernel
def _share_a_ready_gate(wires: Wires, state: State, first: int, second: int) -> bool:
    """Each segment's gates are in order, so walk along both lists at once."""
    a, b = state.wires[first, SEGMENT], state.wires[second, SEGMENT]
    i, j = wires.use_start[a], wires.use_start[b]
    while i < wires.use_start[a + 1] and j < wires.use_start[b + 1]:
        if wires.uses[i] == wires.uses[j] and not state.done[wires.uses[i]]:
            return True
        if wires.uses[i] <= wires.uses[j]:
            i += 1
        else:
            j += 1
    return False


@inner_kernel
def _make_room_for_parities(wires: Wires, machine: Machine, state: State, log: Log, gate: int, host: int) -> float:
    """Make room for one parity from each other home of a gadget's wires, and return the cost of sending them.

    A second parity is added to the first as it arrives, so the host needs two free qubits at most.
    """
    senders = 0
    for i in range(wires.operand_start[gate], wires.operand_start[gate + 1]):
        w = wires.wire[wires.operands[i]]
        if state.wires[w, HOME] != host:
            senders |= 1 << state.wires[w, HOME]
    cost = 0.0
    parities = 0
    for sender in range(len(machine.qubits)):
        if senders >> sender & 1:
            cost += machine.distance[sender, host]
            parities += 1
            hamlet = sender
            while hamlet != host and cost < UNROUTABLE:
                if not _make_room(wires, machine, state, log, hamlet, 1 if hamlet == sender else 2, NOWHERE):
                    return UNROUTABLE
                hamlet = machine.next_hop[hamlet, host]
    if not _make_room(wires, machine, state, log, host, min(parities, 2), NOWHERE):
        return UNROUTABLE
    return cost
