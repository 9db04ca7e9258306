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
from protocols.operations import MEASUREMENTS, Op, Protocol, written_out

# A set of stabilizers is a stretch of one shared pool. These are the columns of the table of sets.
_START, _SIZE, _ROOM = range(3)
# What `_carry_back` returns when no stabilizer is at fault.
_HOLDS = -1
_POOL_FULL = -2
_POOL_GROWTH = 4  # the pool starts at this many times the input's size, and grows by as much whenever it runs out


def check_state(protocol: Protocol, graph: Graph) -> None:
    """The protocol must have passed `check_rules` and `check_in_place`, as kernels check no indices."""
    n = len(graph)
    qubits = len(protocol.hamlets)
    inputs = np.array(sorted(graph.inputs) if isinstance(graph, Program) else [], np.int64)
    own_z = np.full(qubits, -1)  # for an input, the number under which its Z is carried
    own_z[inputs] = n + np.arange(len(inputs))
    rows = _rows_to_carry(protocol, own_z)
    outcomes = int(np.isin(protocol.rows[:, 0], MEASUREMENTS).sum())
    spare = _POOL_GROWTH * (len(rows) + len(graph.indices) + len(inputs) + n)
    while True:
        sets, pool = _final_sets(graph, inputs, 2 * qubits + outcomes, spare)
        phase = np.zeros(n + len(inputs), np.uint8)
        fault = _carry_back(rows, own_z, sets, pool, phase)
        if fault != _POOL_FULL:
            break
        spare *= _POOL_GROWTH
    vertex = np.concatenate((np.arange(n), inputs))
    if fault != _HOLDS:
        raise VerificationError(f"the stabilizer of vertex {vertex[fault]} does not hold for every measurement outcome")
    forbid(phase % 4 != 0, lambda s: f"the stabilizer of vertex {vertex[s]} has the wrong sign")


def _rows_to_carry(protocol: Protocol, own_z: Array) -> Array:
    """The operations written out, with every start of an input as INPUT."""
    rows = written_out(protocol).rows.copy()
    starts_input = (rows[:, 0] == Op.PREPARE) & (own_z[rows[:, 1]] >= 0)
    rows[starts_input, 0] = Op.INPUT
    rows[starts_input, 2] = rows[starts_input, 1]
    return rows


def _final_sets(graph: Graph, inputs: Array, count: int, spare: int) -> tuple[Array, Array]:
    """The table of sets and their pool, as they stand once the graph state is made.

    Set 2q lists the stabilizers with X on qubit q, and set 2q + 1 those with Z. Then comes a set for each outcome.
    One more row marks the end of the used pool.
    """
    n = len(graph)
    z_members = np.insert(graph.indices, graph.indptr[inputs], n + np.arange(len(inputs)))
    z_sizes = np.diff(graph.indptr)
    z_sizes[inputs] += 1
    used = n + len(z_members)
    pool = np.empty(used + spare, np.int32)
    pool[:n] = np.arange(n)
    pool[n:used] = z_members

    sets = np.zeros((count + 1, 3), np.int64)
    x_sets = sets[0 : 2 * n : 2]
    x_sets[:, _START] = np.arange(n)
    x_sets[:, _SIZE] = x_sets[:, _ROOM] = 1
    z_sets = sets[1 : 2 * n : 2]
    z_sets[:, _START] = n + z_sizes.cumsum() - z_sizes
    z_sets[:, _SIZE] = z_sets[:, _ROOM] = z_sizes
    sets[-1, _START] = used
    return sets, pool


@kernel
def _members(sets: Array, pool: Array, odd: Array, i: int) -> Array:
    """Set i is a list modulo 2. Cancel its pairs and return what is left. `odd` is scratch, all False."""
    start = sets[i, _START]
    listed = pool[start : start + sets[i, _SIZE]]
    size = 0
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
        needed = len(kept) + len(added)
        if 3 * needed > 2 * sets[i, _ROOM]:  # still over two thirds full, so move to a stretch of twice the need
            start = sets[-1, _START]
            room = 2 * needed
            sets[-1, _START] += room
            if start + room > len(pool):
                return
            for at in range(len(kept)):
                pool[start + at] = kept[at]
            sets[i, _START] = start
            sets[i, _ROOM] = room
    for s in added:
        pool[sets[i, _START] + sets[i, _SIZE]] = s
        sets[i, _SIZE] += 1


@kernel
def _exchange(sets: Array, i: int, j: int) -> None:
    for field in range(3):
        sets[i, field], sets[j, field] = sets[j, field], sets[i, field]


@kernel
def _negate_common(sets: Array, pool: Array, odd: Array, phase: Array, i: int, j: int) -> None:
    """Change the sign of each stabilizer that is in both sets."""
    first = _members(sets, pool, odd, i)
    second = _members(sets, pool, odd, j)
    for s in first:
        odd[s] = True
    for s in second:
        if odd[s]:
            phase[s] += 2
    for s in first:
        odd[s] = False


@kernel
def _carry_back(rows: Array, own_z: Array, sets: Array, pool: Array, phase: Array) -> int:
    """Return a stabilizer that is not certain, or one of the two codes."""
    odd = np.zeros(len(phase), np.bool_)
    qubits = len(own_z)
    outcome = len(sets) - 1  # one past the set of the next measurement to be met
    for step in range(len(rows) - 1, -1, -1):
        op = rows[step, 0]
        a, b = rows[step, 1] + 0, rows[step, 2] + 0  # adding 0 widens them to 64 bits
        x, z = 2 * a, 2 * a + 1
        other_x, other_z = 2 * b, 2 * b + 1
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
            _exchange(sets, x, z)
        elif op == Op.RENAME:
            _exchange(sets, x, other_x)
            _exchange(sets, z, other_z)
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
            if op == Op.MY:  # Y = i X Z
                turns = 1
        if sets[-1, _START] > len(pool):
            return _POOL_FULL
        if turns:
            for s in _members(sets, pool, odd, x):
                phase[s] += turns
        if op == Op.INPUT:
            for i, own in ((other_x, a), (other_z, own_z[a])):
                found = _members(sets, pool, odd, i)
                if len(found) != 1 or found[0] != own:
                    return int(a)
                sets[i, _SIZE] = 0
        elif op == Op.PREPARE or op == Op.BELL:
            for fresh in (a, b if op == Op.BELL else a):
                random_on_plus = _members(sets, pool, odd, 2 * fresh + 1)
                if len(random_on_plus):
                    return int(random_on_plus[0])
                sets[2 * fresh, _SIZE] = 0
    return _HOLDS
