"""Check that the machine can carry a protocol out: locality, capacity, and the reuse of qubits."""

from collections.abc import Callable

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import VerificationError
from hamlets.model.network import Network
from protocols.operations import CONDITIONAL, IN_PLACE, MEASUREMENTS, TWO_QUBIT, Op, Protocol, measured_vertices

# The operations that start or end the life of their first operand, and those that start that of their second.
_STARTS_FIRST = (Op.PREPARE, Op.BELL)
_ENDS_FIRST = (*MEASUREMENTS, Op.MEASURE, Op.ADVANCE, Op.RENAME)
_STARTS_SECOND = (Op.BELL, Op.ADVANCE, Op.INPUT, Op.RENAME)


def forbid(faulty: Array, describe: Callable[[int], str]) -> None:
    """Reject the first faulty item."""
    if faulty.any():
        raise VerificationError(describe(int(faulty.argmax())))


def check_rules(protocol: Protocol, homes: Array, network: Network) -> None:
    is_mayor = _check_places(protocol, homes, network)
    _check_operands(protocol, is_mayor)
    _check_links(protocol, network)
    _check_lives(protocol, len(homes))


def _at(protocol: Protocol, step: int) -> str:
    op, *operands = protocol.rows[step].tolist()
    return f"operation {step} ({Op(op).name} {' '.join(str(x) for x in operands if x != -1)})"


def _check_places(protocol: Protocol, homes: Array, network: Network) -> Array:
    """Return whether each qubit is a mayor."""
    hamlets, slots = protocol.hamlets, protocol.slots
    n = len(homes)
    if len(hamlets) < n:
        raise VerificationError(f"{len(hamlets)} qubits are too few for {n} vertices")
    forbid((hamlets < 0) | (hamlets >= len(network)), lambda q: f"qubit {q} is in no hamlet")
    forbid(hamlets[:n] != homes, lambda v: f"vertex {v} is assigned to hamlet {homes[v]} but made in {hamlets[v]}")
    capacity = np.array(network.capacities)[hamlets]
    forbid(
        (slots < 0) | (slots >= capacity + np.array(network.mayors)[hamlets]),
        lambda q: f"hamlet {hamlets[q]} has no slot {slots[q]} for qubit {q}",
    )
    is_mayor = slots >= capacity
    rotations = protocol.rows[protocol.rows[:, 0] == Op.ROTATE, 1]  # these gadgets take no qubit
    needs_villager = ~np.isin(np.arange(n), rotations)
    forbid(
        is_mayor[:n] & needs_villager, lambda v: f"vertex {v} is not on a villager: hamlet {homes[v]} has {capacity[v]}"
    )
    return np.asarray(is_mayor)


def _check_operands(protocol: Protocol, is_mayor: Array) -> None:
    op, a, b = protocol.rows.T
    forbid((op < 0) | (op >= len(Op)), lambda i: f"operation {i} is of no known kind")
    paired = np.isin(op, TWO_QUBIT + IN_PLACE)
    bell = op == Op.BELL
    other = np.where(paired, b, a)
    unknown = (np.minimum(a, other) < 0) | (np.maximum(a, other) >= len(is_mayor))
    forbid(unknown, lambda i: f"{_at(protocol, i)} names a qubit that does not exist")
    forbid(paired & (a == b), lambda i: f"{_at(protocol, i)} names one qubit twice")
    spans = (protocol.hamlets[a] != protocol.hamlets[other]) & (op != Op.INPUT)
    forbid(spans & ~bell, lambda i: f"{_at(protocol, i)} spans two hamlets")
    forbid(
        bell & ~(spans & is_mayor[a] & is_mayor[other]), lambda i: f"{_at(protocol, i)} must join two hamlets' mayors"
    )
    changes_slot = np.isin(op, (Op.ADVANCE, Op.RENAME)) & (protocol.slots[a] != protocol.slots[other])
    forbid(changes_slot, lambda i: f"{_at(protocol, i)} must name two qubits of one slot")
    forbid((op == Op.INPUT) & is_mayor[other], lambda i: f"{_at(protocol, i)} starts an input in a mayor")
    outcomes_so_far = np.cumsum(np.isin(op, MEASUREMENTS))
    early = np.isin(op, CONDITIONAL) & ((b < 0) | (b >= outcomes_so_far))
    forbid(early, lambda i: f"{_at(protocol, i)} needs an outcome that is not yet measured")


def _check_links(protocol: Protocol, network: Network) -> None:
    if network.links is not None:
        steps = np.flatnonzero(protocol.rows[:, 0] == Op.BELL)
        ends = np.sort(protocol.hamlets[protocol.rows[steps, 1:]], axis=1).tolist()
        missing = np.array([(a, b) not in network.links for a, b in ends])
        forbid(
            missing, lambda i: f"{_at(protocol, steps[i])} needs a link between hamlets {ends[i][0]} and {ends[i][1]}"
        )


def _check_lives(protocol: Protocol, n: int) -> None:
    """A slot holds one qubit at a time, from its preparation to its measurement. Only the vertices are left."""
    op, a, b = protocol.rows.T
    # One entry for each use of a qubit, sorted by slot and then by time.
    uses_first = np.flatnonzero(~np.isin(op, (Op.ROTATE, Op.INPUT)))
    uses_second = np.flatnonzero(np.isin(op, TWO_QUBIT + IN_PLACE))
    step = np.concatenate((uses_first, uses_second))
    qubit = np.concatenate((a[uses_first], b[uses_second]))
    starts = np.concatenate((np.isin(op[uses_first], _STARTS_FIRST), np.isin(op[uses_second], _STARTS_SECOND)))
    ends = np.concatenate((np.isin(op[uses_first], _ENDS_FIRST), np.zeros(len(uses_second), bool)))
    _, slot_of = np.unique((protocol.hamlets.astype(np.int64) << 32) | protocol.slots, return_inverse=True)
    order = np.argsort((slot_of[qubit] << 32) | (2 * step + starts))  # one operation may end a life and start the next
    step, qubit, starts, ends = step[order], qubit[order], starts[order], ends[order]

    first_in_slot = np.diff(slot_of[qubit], prepend=-1) != 0
    last_in_slot = np.roll(first_in_slot, -1)
    was_free = first_in_slot | np.roll(ends, 1)
    forbid(
        starts & ~was_free, lambda i: f"{_at(protocol, step[i])} reuses a slot that qubit {qubit[i - 1]} still holds"
    )
    absent = ~starts & (was_free | (qubit != np.roll(qubit, 1)))
    forbid(absent, lambda i: f"{_at(protocol, step[i])} uses qubit {qubit[i]}, which is not prepared")

    alive = np.zeros(len(slot_of), bool)
    alive[qubit[last_in_slot & ~ends]] = True
    by_program = measured_vertices(protocol.rows)
    forbid(by_program >= n, lambda i: f"qubit {by_program[i]} is no vertex, so the program cannot measure it")
    alive[by_program] = True
    forbid(~alive[:n], lambda v: f"vertex {v} is not there at the end")
    made = np.concatenate((qubit[starts], a[op == Op.ROTATE]))
    forbid(np.bincount(made, minlength=n)[:n] > 1, lambda v: f"vertex {v} is prepared twice")
    forbid(alive[n:], lambda i: f"qubit {n + i} is never measured")
