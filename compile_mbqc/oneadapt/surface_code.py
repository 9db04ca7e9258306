"""Dynamic refresh of surface-code blocks, against static interleaving (OneAdapt, section 5.4).

Each physical layer gives one block one round of error correction. An operation takes `distance` rounds of every
block that it involves for each of its stages: one for a single-qubit Clifford (with an ancilla patch), two for a
two-qubit gate (with one too), and for a T gate six of distillation in a magic-state patch and then one with its qubit.
"""

import math
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, whole_number
from hamlets.base.kernels import kernel
from hamlets.base.limits import check_limit
from hamlets.inputs.loading import load_circuit
from hamlets.model.angles import quarter_turns

_QUBIT, _ANCILLA, _MAGIC = range(3)
_DISTILLATION = 6
_MOST_ROUNDS = 50_000_000


class RefreshComparison(NamedTuple):
    """Physical layers under each scheme, and the longest that a block in use waited between rounds."""

    static_layers: int
    dynamic_layers: int
    static_wait: int
    dynamic_wait: int


def surface_code_refresh(
    circuit: object, *, ratio: tuple[int, int, int] = (1, 1, 1), period: int | None = None, distance: int = 15
) -> RefreshComparison:
    """Simulate a Clifford+T circuit on surface-code blocks that take turns on the layers.

    Args:
        circuit: any circuit that `hamlets.load` takes, whose phases are multiples of pi / 4.
        ratio: of algorithm, ancilla and magic-state patches.
        period: the most layers between two rounds of a block in use. The default is the static scheme's: all blocks.
        distance: of the code.
    """
    source, operations = load_circuit(circuit), []
    for name, wires, angle in source.gates:
        turns = quarter_turns(angle)
        if quarter_turns(angle * 2) is None:
            raise InputError("the circuit is not Clifford+T: it has a phase that is no multiple of pi / 4")
        if name != "swap" and (name != "p" or turns not in (0, 2)):  # those are renaming and Pauli frames
            operations.append((wires[0], wires[-1], _MAGIC if turns is None else _ANCILLA, len(wires)))
    n, shares = source.wires, [whole_number(share, "each part of the ratio", 1) for share in ratio]
    kinds = np.repeat([_QUBIT, _ANCILLA, _MAGIC], [math.ceil(n * share / shares[0]) for share in shares])
    period = len(kinds) if period is None else whole_number(period, "the period", n + 3)
    check_limit(
        len(operations) * whole_number(distance, "the distance", 1) * (_DISTILLATION + 2), _MOST_ROUNDS, "rounds"
    )
    table = np.array(operations, np.int64).reshape(-1, 4)
    queues = np.full((len(table), 2), -1)  # for each operation, the next on each of its qubits
    first = np.full(n, -1)
    for i in reversed(range(len(table))):
        queues[i], first[table[i, :2]] = first[table[i, :2]], i
    static, dynamic = (_simulate(table, queues, first.copy(), kinds, distance, limit) for limit in (0, period))
    return RefreshComparison(static[0], dynamic[0], static[1], dynamic[1])


@kernel
def _start(
    table: Array, front: Array, kinds: Array, doing: Array, owed: Array, last: Array, t: int, distance: int, room: int
) -> None:
    """Start every operation whose qubits and patch are free, while fewer than `room` patches are in use."""
    n = len(front)
    for q in range(n):
        op = front[q]
        if op < 0 or doing[q] >= 0 or table[op, 0] != q or front[table[op, 1]] != op:
            continue
        for patch in range(n, len(kinds)):
            if kinds[patch] == table[op, 2] and doing[patch] < 0 and (doing[n:] >= 0).sum() < room:
                for block in (table[op, 0], table[op, 1], patch):
                    doing[block], owed[block] = op, distance * table[op, 3] * (kinds[patch] != _MAGIC)
                if kinds[patch] == _MAGIC:
                    owed[patch], owed[q] = distance * (_DISTILLATION + 1), -1  # its qubit joins for the last stage
                last[patch] = t
                break


@kernel
def _simulate(table: Array, queues: Array, front: Array, kinds: Array, distance: int, period: int) -> tuple[int, int]:
    """With no period, blocks take turns. With one, a layer goes to a block that is due, or else to one at work."""
    n, blocks = len(front), len(kinds)
    doing, owed, last = np.full(blocks, -1), np.zeros(blocks, np.int64), np.arange(blocks) - n
    room, left, t, longest = (period - n) // 2 if period else blocks, len(table), 0, 0
    _start(table, front, kinds, doing, owed, last, -1, distance, room)
    while left:
        block = t % blocks
        if period:
            used = np.flatnonzero((kinds == _QUBIT) | (doing >= 0))
            used = used[np.argsort(last[used])]
            # Serving the oldest first just meets every deadline if the i-th oldest has only i layers to spare.
            is_tight = (last[used] + period - t <= np.arange(len(used))).any()
            block = used[0 if is_tight else np.argmax(owed[used] > 0)]
        if kinds[block] == _QUBIT or doing[block] >= 0:
            longest = max(longest, t - last[block])
        last[block], op = t, doing[block]
        if owed[block] > 0:
            owed[block] -= 1
            if kinds[block] == _MAGIC and owed[block] == distance:
                owed[table[op, 0]] = distance
            if owed[block] == 0 and not owed[doing == op].any():
                doing[doing == op], front[table[op, 0]], front[table[op, 1]] = -1, queues[op, 0], queues[op, 1]
                left -= 1
                _start(table, front, kinds, doing, owed, last, t, distance, room)
        t += 1
    return t, longest
