"""Compare operators on a random state, where the rules of `cancellation` leave the question open."""

import math
from collections.abc import Sequence

import numpy as np

from hamlets.base.arrays import Array
from hamlets.checks.paulis import Pauli, Rotation


def largest_mismatch(rotations: Sequence[Rotation], pairs: Sequence[tuple[Pauli, Pauli]], qubits: int) -> float:
    """How far the product R of the rotations is from having R before = after R, for each pair (before, after).

    The equations are linear, so one random sum of them, on one random state, stands for them all.
    """
    rng = np.random.default_rng(0)
    state = rng.normal(size=2**qubits) + 1j * rng.normal(size=2**qubits)
    state /= np.linalg.norm(state)
    weights = rng.uniform(1, 2, len(pairs))
    first = sum(weight * _apply(before, state) for weight, (before, _) in zip(weights, pairs, strict=True))
    both = np.column_stack((first, state))
    for axis, angle in rotations:
        both = math.cos(math.pi * angle / 2) * both - 1j * math.sin(math.pi * angle / 2) * _apply(axis, both)
    first, rotated = both.T
    second = sum(weight * _apply(after, rotated) for weight, (_, after) in zip(weights, pairs, strict=True))
    return float(np.linalg.norm(first - second))


def _apply(pauli: Pauli, states: Array) -> Array:
    source = np.arange(len(states)) ^ pauli.x
    factors = np.where(np.bitwise_count(source & pauli.z) % 2, -1, 1) * 1j**pauli.phase
    return np.asarray((states[source].T * factors).T)
