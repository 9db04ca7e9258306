"""Prove that a protocol makes the graph state, signs included, for every measurement outcome.

Every stabilizer X_v Z_N(v) is carried backwards through the operations, all at once, in the form i^p X^x Z^z. One
that a conditional Pauli flips takes on the observable of that measurement. It holds for every outcome exactly if
it reaches the preparations as a product of X on |+> states with p = 0. Each qubit lists only the stabilizers
that act on it, so the time follows the operations and not n^2.

An input can start in any state, so its Z is carried back too, and the two must arrive as its own X and Z alone.
That proves the protocol equal to the graph's CZ gates. The program's measurements need no tracking: nothing acts
on a vertex after its measurement, so they might as well come last.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import VerificationError
from hamlets.base.kernels import kernel
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from protocols.checks.rules import forbid
from protocols.operations import MEASUREMENTS, Op, Protocol

_START, _SIZE, _ROOM = range(3)
_HOLDS, _POOL_FULL = -1, -2


def check_state(protocol: Protocol, graph: Graph) -> None:
    """The protocol must have passed `check_rules`, since kernels do not check their indices."""
    rows, qubits, n = protocol.rows, len(protocol.hamlets), len(graph)
    inputs = np.array(graph.inputs if isinstance(graph, Program) else [], np.int64)
    inputs.sort()
    own_z = np.full(qubits, -1)  # for an input, the number under which its Z is carried
    own_z[inputs] = n + np.arange(len(inputs))
    z_members, z_sizes = np.insert(graph.indices, graph.indptr[inputs], own_z[inputs]), np.diff(graph.indptr)
    z_sizes[inputs] += 1
    outcomes = int(np.isin(rows[:, 0], MEASUREMENTS).sum())
    spare = 4 * (len(rows) + len(z_members) + n)
    while True:
        # Set 2q lists the stabilizers with X on qubit q, and 2q + 1 those with Z. Then comes a set for each outcome.
        sets = np.zeros((2 * qubits + outcomes + 1, 3), np.int64)
        sets[: 2 * n : 2] = np.column_stack((np.arange(n), np.ones((n, 2), int)))
        sets[1 : 2 * n : 2] = np.column_stack((n + z_sizes.cumsum() - z_sizes, z_sizes, z_sizes))
        sets[-1, _START] = used = n + len(z_members)  # the last row marks the end of the used pool
        pool, phase = np.empty(used + spare, np.int32), np.zeros(n + len(inputs), np.uint8)
        pool[:n], pool[n:used] = np.arange(n), z_members
        fault = _carry_back(rows, own_z, sets, pool, phase)
        if fault != _POOL_FULL:
            break
        spare *= 4
    vertex = np.concatenate((np.arange(n), inputs))
    if fault != _HOLDS:
        raise VerificationError(f"the stabilizer of vertex {vertex[fault]} does not hold for every measurement outcome")
    forbid(phase % 4 != 0, lambda s: f"the stabilizer of vertex {vertex[s]} has the wrong sign")


@kernel
def _members(sets: Array, pool: Array, odd: Array, i: int) -> Array:
    """Set i is a list modulo 2. Cancel its pairs and return what is left."""
    listed, size = pool[sets[i, _START] : sets[i, _START] + sets[i, _SIZE]], 0
    for s in listed:
        odd[s] = not odd[s]
    for s in listed:
        if odd[s]:
            odd[s] = False
            listed[size] = s
            size += 1
    sets[i, _SIZE] = size
    return listed[:size]


@kernel
def _toggle(sets: Array, pool: Array, odd: Array, i: int, j: int) -> None:
    """Add set j to set i modulo 2. If the pool runs out, leave its end marker past its length."""
    added = _members(sets, pool, odd, j)
    if sets[i, _SIZE] + len(added) > sets[i, _ROOM]:
        kept = _members(sets, pool, odd, i)
        if 3 * (len(kept) + len(added)) > 2 * sets[i, _ROOM]:
            start, room = sets[-1, _START], 2 * (len(kept) + len(added))
            sets[-1, _START] += room
            if start + room > len(pool):
                return
            for at in range(len(kept)):
                pool[start + at] = kept[at]
            sets[i, _START], sets[i, _ROOM] = start, room
    for s in added:
        pool[sets[i, _START] + sets[i, _SIZE]] = s
        sets[i, _SIZE] += 1


@kernel
def _negate_common(sets: Array, pool: Array, odd: Array, phase: Array, i: int, j: int) -> None:
    first, second = _members(sets, pool, odd, i), _members(sets, pool, odd, j)
    for s in first:
        odd[s] = True
    for s in second:
        phase[s] += 2 * odd[s]
    for s in first:
        odd[s] = False


@kernel
def _carry_back(rows: Array, own_z: Array, sets: Array, pool: Array, phase: Array) -> int:
    """Return a stabilizer that is not certain, or one of the two codes."""
    odd, outcome, qubits = np.zeros(len(phase), np.bool_), len(sets) - 1, len(own_z)
    for step in range(len(rows) - 1, -1, -1):
        op, a, b = rows[step, 0], rows[step, 1] + 0, rows[step, 2] + 0  # + 0 widens to 64 bits
        x, z, other_x, other_z = 2 * a, 2 * a + 1, 2 * b, 2 * b + 1
        turns = 0  # of i, for each stabilizer with X on the qubit
        if op == Op.CZ or op == Op.BELL:
            _negate_common(sets, pool, odd, phase, x, other_x)
            _toggle(sets, pool, odd, z, other_x)
            _toggle(sets, pool, odd, other_z, x)
        elif op == Op.CX:
            _toggle(sets, pool, odd, other_x, x)
            _toggle(sets, pool, odd, z, other_z)
        elif op == Op.H:
            _negate_common(sets, pool, odd, phase, x, z)
            for field in range(3):
                sets[x, field], sets[z, field] = sets[z, field], sets[x, field]
        elif op == Op.S_DAG:
            _toggle(sets, pool, odd, z, x)
            turns = 1
        elif op == Op.Z:
            turns = 2
        elif op == Op.IF_X or op == Op.IF_Z:
            _toggle(sets, pool, odd, 2 * qubits + b, z if op == Op.IF_X else x)
        elif op == Op.MX or op == Op.MY or op == Op.MZ:  # nothing acts on a qubit after it is measured
            outcome -= 1
            if op != Op.MZ:
                _toggle(sets, pool, odd, x, outcome)
            if op != Op.MX:
                _toggle(sets, pool, odd, z, outcome)
            turns = int(op == Op.MY)
        if sets[-1, _START] > len(pool):
            return _POOL_FULL
        if turns:
            for s in _members(sets, pool, odd, x):
                phase[s] += turns
        if op == Op.PREPARE and own_z[a] >= 0:
            for i, own in ((x, a), (z, own_z[a])):
                found = _members(sets, pool, odd, i)
                if len(found) != 1 or found[0] != own:
                    return int(own)
        elif op == Op.PREPARE or op == Op.BELL:
            for fresh in (a, b if op == Op.BELL else a):
                for s in _members(sets, pool, odd, 2 * fresh + 1):
                    return int(s)
                sets[2 * fresh, _SIZE] = 0
    return _HOLDS
