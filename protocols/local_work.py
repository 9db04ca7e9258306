"""What a protocol asks of the hamlets themselves, counted from its operations.

The depth counts layers of local gates on two qubits, in which no qubit is used twice. Other operations take no time,
but they keep their order. CZ gates commute, so each goes into the first layer that is free on both its qubits since
their last other gate.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel
from protocols.operations import MEASUREMENTS, Op, Protocol

_WINDOW = 63  # the layers after a qubit's last other gate whose use is kept, as the bits of one number


class LocalWork(NamedTuple):
    gates: Array  # for each hamlet, its gates on two qubits
    measurements: Array  # and the protocol's own measurements there


def local_work(protocol: Protocol, k: int) -> LocalWork:
    op, qubit, _ = protocol.rows.T
    gates, measurements = (
        np.bincount(protocol.hamlets[qubit[np.isin(op, kinds)]], minlength=k)
        for kinds in ((Op.CZ, Op.CX), MEASUREMENTS)
    )
    return LocalWork(gates, measurements)


def local_depth(protocol: Protocol) -> int:
    _, slot_of_qubit = np.unique((protocol.hamlets.astype(np.int64) << 32) | protocol.slots, return_inverse=True)
    return int(_depth(protocol.rows, slot_of_qubit))


@kernel
def _depth(rows: Array, slot_of_qubit: Array) -> int:
    # For each slot: the layers that its last gate other than a CZ waited for, and all that it has used so far.
    floor = np.zeros(len(slot_of_qubit), np.int64)
    top = np.zeros(len(slot_of_qubit), np.int64)
    used = np.zeros(len(slot_of_qubit), np.int64)  # bit i is the layer after floor + i
    outcome_known = np.zeros(len(rows), np.int64)
    outcomes = 0
    depth = 0
    for i in range(len(rows)):
        op, first, second = rows[i, 0], rows[i, 1], rows[i, 2]
        a = slot_of_qubit[second if op == Op.ROTATE or op == Op.INPUT else first]
        b = slot_of_qubit[second] if op == Op.CZ or op == Op.CX or op == Op.BELL else a
        if op == Op.CZ:
            before = max(floor[a], floor[b])
            while _is_used(floor, top, used, a, before) or _is_used(floor, top, used, b, before):
                beyond_a_window = before - min(floor[a], floor[b]) >= _WINDOW
                before = max(top[a], top[b]) if beyond_a_window else before + 1
            for slot in (a, b):
                top[slot] = max(top[slot], before + 1)
                if before - floor[slot] < _WINDOW:
                    used[slot] |= 1 << (before - floor[slot])
        elif op == Op.IF_Z:
            top[a] = max(top[a], outcome_known[second])
        elif op != Op.Z and op != Op.S_DAG:
            done = max(top[a], top[b])
            if op == Op.CX:
                done += 1
            elif op == Op.IF_X:
                done = max(done, outcome_known[second])
            elif op == Op.MX or op == Op.MY or op == Op.MZ:
                outcome_known[outcomes] = done
                outcomes += 1
            for slot in (a, b):
                floor[slot] = top[slot] = done
                used[slot] = 0
        depth = max(depth, top[a])
    return depth


@kernel
def _is_used(floor: Array, top: Array, used: Array, slot: int, before: int) -> bool:
    """Whether the slot is busy in the layer that follows `before` others. Past the window, all up to its top are."""
    offset = before - floor[slot]
    return bool(used[slot] >> offset & 1) if offset < _WINDOW else bool(before < top[slot])
