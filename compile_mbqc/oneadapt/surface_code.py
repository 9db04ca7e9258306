"""Dynamic refresh of surface-code blocks, against static interleaving (OneAdapt, section 5.4).

Each physical layer gives one block one round of error correction. An operation takes `distance` rounds of every
block that it involves for each of its stages: one for a single-qubit Clifford (with an ancilla patch), two for a
two-qubit gate (with one too), and for a T gate six of distillation in a magic-state patch and then one with its qubit.
The paper gives no durations, so these are ours. Under static interleaving all blocks take turns. Under dynamic
refresh a layer goes to a block that has rounds to do, unless another would then wait longer than the period.
"""

import math
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, whole_number
from hamlets.base.kernels import kernel
from hamlets.base.limits import check_limit
from hamlets.circuits.gates import Circuit
from hamlets.inputs.loading import load_circuit
from hamlets.model.angles import quarter_turns

_QUBIT, _ANCILLA, _MAGIC = range(3)  # the kinds of block. The n qubits come first, and then the patches
_FIRST, _SECOND, _PATCH, _STAGES = range(4)  # an operation's columns: two qubits or one twice, a kind, and a count
_NONE = -1  # in place of an operation
_STATIC = 0  # in place of a period
_AWAITS_DISTILLATION = -1  # in place of the rounds that a T gate's qubit has left
_DISTILLATION = 6  # stages
_MOST_ROUNDS = 50_000_000  # bounds the time that a simulation takes


class _Blocks(NamedTuple):
    """The state of each block."""

    kind: Array
    operation: Array  # the one that it takes part in
    rounds_left: Array  # in that operation
    last_round: Array  # the layer of its latest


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
    source = load_circuit(circuit)
    operations = _operations(source)
    n = source.wires
    shares = [whole_number(share, "each part of the ratio", 1) for share in ratio]
    if len(shares) != 3:
        raise InputError(f"the ratio has three parts (algorithm, ancilla and magic-state patches), not {len(shares)}")
    counts = [math.ceil(n * share / shares[_QUBIT]) for share in shares]
    kinds = np.repeat([_QUBIT, _ANCILLA, _MAGIC], counts)
    period = len(kinds) if period is None else whole_number(period, "the period", n + 3)
    distance = whole_number(distance, "the distance", 1)
    rounds_of_a_t_gate = distance * (_DISTILLATION + 2)  # no operation takes more
    check_limit(len(operations) * rounds_of_a_t_gate, _MOST_ROUNDS, "rounds")

    front, following = _queues(operations, n)
    static_layers, static_wait = _simulate(operations, following, front.copy(), _idle(kinds, n), distance, _STATIC)
    dynamic_layers, dynamic_wait = _simulate(operations, following, front.copy(), _idle(kinds, n), distance, period)
    return RefreshComparison(static_layers, dynamic_layers, static_wait, dynamic_wait)


def _operations(circuit: Circuit) -> Array:
    """A row for each gate that takes rounds. A swap is only a renaming, and a Z only changes the Pauli frame."""
    operations = []
    for name, wires, angle in circuit.gates:
        if quarter_turns(angle * 2) is None:
            raise InputError("the circuit is not Clifford+T: it has a phase that is no multiple of pi / 4")
        turns = quarter_turns(angle)
        if name == "swap" or (name == "p" and turns in (0, 2)):
            continue
        patch = _MAGIC if turns is None else _ANCILLA
        operations.append((wires[0], wires[-1], patch, len(wires)))
    return np.array(operations, np.int64).reshape(-1, 4)


def _queues(operations: Array, n: int) -> tuple[Array, Array]:
    """Each qubit's first operation; and for each operation, the next on each of its two qubits."""
    front = np.full(n, _NONE)
    following = np.full((len(operations), 2), _NONE)
    for operation in reversed(range(len(operations))):
        qubits = operations[operation, _FIRST : _SECOND + 1]
        following[operation] = front[qubits]
        front[qubits] = operation
    return front, following


def _idle(kinds: Array, n: int) -> _Blocks:
    """The blocks at the start, as if the qubits had just had a round each, in order."""
    count = len(kinds)
    return _Blocks(kinds, np.full(count, _NONE), np.zeros(count, np.int64), np.arange(count) - n)


@kernel
def _simulate(
    operations: Array, following: Array, front: Array, blocks: _Blocks, distance: int, period: int
) -> tuple[int, int]:
    """Return the layers taken, and the longest that a block in use waited. `front` has each qubit's next operation."""
    count = len(blocks.kind)
    # Of the layers in a period that the qubits leave over, half may go to keeping patches alive.
    most_patches = count if period == _STATIC else (period - len(front)) // 2
    operations_left = len(operations)
    longest_wait = 0
    t = 0
    _start_operations(operations, front, blocks, -1, distance, most_patches)
    while operations_left:
        block = t % count if period == _STATIC else _next_block(blocks, t, period)
        operation = blocks.operation[block]
        if blocks.kind[block] == _QUBIT or operation != _NONE:
            longest_wait = max(longest_wait, t - blocks.last_round[block])
        blocks.last_round[block] = t
        if blocks.rounds_left[block] > 0:
            blocks.rounds_left[block] -= 1
            if blocks.kind[block] == _MAGIC and blocks.rounds_left[block] == distance:
                blocks.rounds_left[operations[operation, _FIRST]] = distance  # its qubit joins for the last stage
            if blocks.rounds_left[block] == 0 and not blocks.rounds_left[blocks.operation == operation].any():
                blocks.operation[blocks.operation == operation] = _NONE
                for side in (_FIRST, _SECOND):
                    front[operations[operation, side]] = following[operation, side]
                operations_left -= 1
                _start_operations(operations, front, blocks, t, distance, most_patches)
        t += 1
    return t, longest_wait


@kernel
def _next_block(blocks: _Blocks, t: int, period: int) -> int:
    """Under dynamic refresh: the block that has waited longest if time is short, and else the longest with work."""
    in_use = np.flatnonzero((blocks.kind == _QUBIT) | (blocks.operation != _NONE))
    oldest_first = in_use[np.argsort(blocks.last_round[in_use])]
    # Serving the oldest first just meets every deadline if the i-th oldest has only i layers to spare.
    if (blocks.last_round[oldest_first] + period - t <= np.arange(len(oldest_first))).any():
        return int(oldest_first[0])
    return int(oldest_first[np.argmax(blocks.rounds_left[oldest_first] > 0)])


@kernel
def _start_operations(
    operations: Array, front: Array, blocks: _Blocks, t: int, distance: int, most_patches: int
) -> None:
    """Start every operation whose qubits and patch are free, while fewer than `most_patches` are in use."""
    n = len(front)
    for qubit in range(n):
        operation = front[qubit]
        if operation == _NONE or blocks.operation[qubit] != _NONE or operations[operation, _FIRST] != qubit:
            continue
        second = operations[operation, _SECOND]
        if front[second] != operation:
            continue
        for patch in range(n, len(blocks.kind)):
            is_suitable = blocks.kind[patch] == operations[operation, _PATCH] and blocks.operation[patch] == _NONE
            if is_suitable and (blocks.operation[n:] != _NONE).sum() < most_patches:
                for block in (qubit, second, patch):
                    blocks.operation[block] = operation
                if blocks.kind[patch] == _MAGIC:
                    blocks.rounds_left[second] = 0
                    blocks.rounds_left[qubit] = _AWAITS_DISTILLATION
                    blocks.rounds_left[patch] = distance * (_DISTILLATION + 1)
                else:
                    for block in (qubit, second, patch):
                        blocks.rounds_left[block] = distance * operations[operation, _STAGES]
                blocks.last_round[patch] = t
                break
