"""Clifford gates on one qubit, and how a measurement or a correction takes one in.

A gate C is held as what it makes of each Pauli P that is measured after it, which is the Pauli C* P C before it.
"""

import math
from collections import deque
from functools import cache
from typing import NamedTuple

from hamlets.model.angles import Symbolic, quarter_turns
from hamlets.model.measurements import Correction, Measurement

X, Y, Z = 1, 2, 3  # a negative number is minus that Pauli

_AXES = {"XY": (X, Y), "YZ": (Z, Y), "XZ": (Z, X)}  # what each plane measures at the angles 0 and 1/2
_PLANES = {frozenset(axes): plane for plane, axes in _AXES.items()}


class Clifford(NamedTuple):
    x: int
    y: int
    z: int

    def image(self, pauli: int) -> int:
        return self[pauli - 1] if pauli > 0 else -self[-pauli - 1]


IDENTITY = Clifford(X, Y, Z)
HADAMARD = Clifford(Z, -Y, X)
PHASE = Clifford(-Y, X, Z)  # S
PAULI_Z = Clifford(-X, -Y, Z)
ROOT_X_INVERSE = Clifford(X, Z, -Y)
_LETTERS = {"H": HADAMARD, "S": PHASE}


@cache
def product(first: Clifford, second: Clifford) -> Clifford:
    """The gate that does `first` and then `second`."""
    return Clifford(*map(first.image, second))


def measured_pauli(measurement: Measurement) -> int | None:
    """The Pauli, with its sign, that is measured when no signal adapts the angle. None if it is no Pauli."""
    turns = quarter_turns(measurement.angle)
    if turns is None:
        return None
    axis = _AXES[measurement.plane][turns % 2]
    return axis if turns < 2 else -axis


def measurement_with(gate: Clifford, measurement: Measurement) -> Measurement:
    """The measurement that does the work of this gate and then this measurement."""
    at_zero, at_half = map(gate.image, _AXES[measurement.plane])
    plane = _PLANES[frozenset((abs(at_zero), abs(at_half)))]
    angle, flip = measurement.angle, measurement.flip
    if at_half < 0:
        angle = -angle
    if at_zero < 0:
        angle = -angle + 1
    if abs(at_zero) != _AXES[plane][0]:  # the axes change places, and -(1/2 - a) is 1/2 + a with its outcome flipped
        angle = -angle + 0.5
        flip = _sum(flip, measurement.adapt)
    if not isinstance(angle, Symbolic):
        angle = math.remainder(angle, 2) + 0.0  # adding zero turns -0.0 into 0.0
    return Measurement(plane, angle, measurement.adapt, flip)


def correction_with(gate: Clifford, correction: Correction) -> Correction:
    """The correction that does the work of this gate and then this correction."""
    x: tuple[int, ...] = ()
    z: tuple[int, ...] = ()
    for pauli, domain in ((gate.x, correction.x), (gate.z, correction.z)):
        if abs(pauli) != Z:
            x = _sum(x, domain)
        if abs(pauli) != X:
            z = _sum(z, domain)
    for letter in correction.clifford:
        gate = product(gate, _LETTERS[letter])
    return Correction(x, z, shortest_words()[gate])


def _sum(first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(set(first) ^ set(second)))


@cache
def shortest_words() -> dict[Clifford, str]:
    """Each of the 24 gates as H and S gates in order, by a breadth-first search."""
    words = {IDENTITY: ""}
    queue = deque(words)
    while queue:
        gate = queue.popleft()
        for letter, last in _LETTERS.items():
            longer = product(gate, last)
            if longer not in words:
                words[longer] = words[gate] + letter
                queue.append(longer)
    return words
