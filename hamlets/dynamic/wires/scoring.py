"""How good a state of the wires is, and which moves are worth trying from it.

A gate that is done is worth its whole weight. One that is still to do is worth a share of it if its wires are in one
hamlet, and the share falls with the number of gates that come first on those wires. So a move gains by the gates that
it lets happen, and by bringing together wires that will meet soon. Worths are whole numbers, so that equal states
score exactly the same.
"""

from typing import NamedTuple

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, outlined_kernel
from hamlets.dynamic.wires.form import Wires
from hamlets.dynamic.wires.itinerary import HAMLET, KIND, NOWHERE, SUBJECT, Event
from hamlets.dynamic.wires.moves import EVERY_HAMLET, HOLDERS, HOME, HOMED, SEGMENT, Log, Machine, Move, State, is_ready

WHOLE = 1024  # the share of a gate that is done
HORIZON = 16  # a gate with this many before it on one wire is worth nothing yet; set by trial


class Scoring(NamedTuple):
    weight: Array  # of each gate
    share: Array  # out of WHOLE, by twice the mean number of gates ahead, which is below twice HORIZON
    price: float  # of a cost of 1, in worth


class Offers(NamedTuple):
    """Moves with a quick estimate of their gains, and the scratch that finds them."""

    moves: Array
    estimates: Array
    now: Array  # for each hamlet, the worth of one wire's ready gates that could be done there
    later: Array  # and of its later gates, if it lived there


class Seen(NamedTuple):
    """The number of the last comparison that looked at each gate and each wire."""

    gates: Array
    wires: Array


@inner_kernel
def _places(wires: Wires, state: State, gate: int, ignored: int) -> tuple[int, int]:
    """The hamlets where a gate's wires, but for an ignored one, will all be; and its index in `Scoring.share`."""
    places = EVERY_HAMLET
    total = 0
    start, end = wires.operand_start[gate], wires.operand_start[gate + 1]
    for i in range(start, end):
        segment = wires.operands[i]
        w = wires.wire[segment]
        current = state.wires[w, SEGMENT]
        ahead = wires.use_start[segment] - wires.use_start[current]
        if ahead >= HORIZON:
            return 0, 0
        total += ahead
        if w != ignored:  # copies end with their segment
            places &= state.wires[w, HOLDERS] if segment == current else 1 << state.wires[w, HOME]
    if end - start == 2:
        return places, total
    return places, min(-(-2 * total // (end - start)), 2 * HORIZON - 1)  # rounded up, so that only 0 means ready


@inner_kernel
def _worth(wires: Wires, scoring: Scoring, state: State, gate: int) -> int:
    weight: int = scoring.weight[gate]
    if state.done[gate]:
        return weight * WHOLE
    places, ahead = _places(wires, state, gate, NOWHERE)
    share: int = scoring.share[ahead] if places else 0
    return weight * share


@inner_kernel
def _horizon(wires: Wires, state: State, w: int) -> int:
    """The end, in `Wires.uses`, of the wire's gates that can be worth anything."""
    segment = state.wires[w, SEGMENT]
    limit = wires.use_start[segment] + HORIZON
    while segment < wires.first_segment[w + 1] and wires.use_start[segment] < limit:
        segment += 1
    end: int = wires.use_start[segment]
    return end


@outlined_kernel
def gain(
    wires: Wires, scoring: Scoring, before: State, after: State, log: Log, seen: Seen, number: int
) -> tuple[int, int, int]:
    """The worth that the logged move gained, the gates that it did, and the gates that were looked at."""
    gained = 0
    done = 0
    looked_at = 0
    for e in range(log.length[0]):
        subject = log.events[e, SUBJECT]
        if log.events[e, KIND] == Event.GATE or log.events[e, KIND] == Event.GATHERED:
            done += 1
            if seen.gates[subject] != number:
                seen.gates[subject] = number
                gained += scoring.weight[subject] * WHOLE - _worth(wires, scoring, before, subject)
        elif seen.wires[subject] != number:
            seen.wires[subject] = number
            for use in range(wires.use_start[before.wires[subject, SEGMENT]], _horizon(wires, after, subject)):
                gate = wires.uses[use]
                looked_at += 1
                if seen.gates[gate] != number and not before.done[gate]:
                    seen.gates[gate] = number
                    gained += _worth(wires, scoring, after, gate) - _worth(wires, scoring, before, gate)
    return gained, done, looked_at


@outlined_kernel
def find_offers(wires: Wires, machine: Machine, scoring: Scoring, state: State, offers: Offers) -> tuple[int, int]:
    """List the moves that would let a gate happen. Return their number, and the gates that were looked at."""
    count = 0
    looked_at = 0
    k = len(machine.qubits)
    for w in range(len(state.wires)):
        for hamlet in range(k):
            offers.now[hamlet] = 0
            offers.later[hamlet] = 0
        gathers = False
        for use in range(wires.use_start[state.wires[w, SEGMENT]], _horizon(wires, state, w)):
            gate = wires.uses[use]
            looked_at += 1
            if state.done[gate]:
                continue
            places, ahead = _places(wires, state, gate, w)
            hamlet = 0
            while places > 0:  # a gate on this wire alone has every hamlet, and is of no account
                if places & 1 and ahead == 0:
                    offers.now[hamlet] += scoring.weight[gate] * WHOLE
                elif places & 1:
                    offers.later[hamlet] += scoring.weight[gate] * scoring.share[ahead]
                places >>= 1
                hamlet += 1
            if not gathers and _is_wide_and_ready(wires, state, gate, w):
                gathers = True  # one gadget a wire bounds the number of offers
                count = _offer_gathering(wires, machine, scoring, state, offers, count, gate)

        home = state.wires[w, HOME]
        for hamlet in range(k):
            if offers.now[hamlet]:
                estimate = offers.now[hamlet] - scoring.price * machine.distance[home, hamlet]
                count = _offer(offers, count, Move.COPY, w, hamlet, estimate)
                if state.hamlets[hamlet, HOMED] < machine.villagers[hamlet]:
                    estimate += offers.later[hamlet] - offers.later[home]
                count = _offer(offers, count, Move.TELEPORT, w, hamlet, estimate)
    return count, looked_at


@inner_kernel
def _is_wide_and_ready(wires: Wires, state: State, gate: int, w: int) -> bool:
    """Whether this is a gadget on three wires or more, of which w is the first, and all have reached it."""
    start, end = wires.operand_start[gate], wires.operand_start[gate + 1]
    if end - start < 3 or wires.wire[wires.operands[start]] != w:
        return False
    return is_ready(wires, state, gate)


@inner_kernel
def _offer_gathering(
    wires: Wires, machine: Machine, scoring: Scoring, state: State, offers: Offers, count: int, gate: int
) -> int:
    """The host is the home of one of the gadget's wires, or a hamlet with a villager to spare."""
    homes = 0
    for i in range(wires.operand_start[gate], wires.operand_start[gate + 1]):
        homes |= 1 << state.wires[wires.wire[wires.operands[i]], HOME]
    for host in range(len(machine.qubits)):
        if homes >> host & 1 or state.hamlets[host, HOMED] < machine.villagers[host]:
            estimate = 1.0 * scoring.weight[gate] * WHOLE
            for sender in range(len(machine.qubits)):
                if homes >> sender & 1:
                    estimate -= scoring.price * machine.distance[sender, host]
            count = _offer(offers, count, Move.GATHER, gate, host, estimate)
    return count


@inner_kernel
def _offer(offers: Offers, count: int, kind: Move, subject: int, hamlet: int, estimate: float) -> int:
    offers.moves[count, KIND] = kind.value
    offers.moves[count, SUBJECT] = subject
    offers.moves[count, HAMLET] = hamlet
    offers.estimates[count] = estimate
    return count + 1
