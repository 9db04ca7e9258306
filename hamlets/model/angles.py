"""Angles in units of pi: numbers, or linear in one unbound parameter."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TypeAlias

from hamlets.base.errors import InputError

# Dividing by pi leaves a dyadic angle a few units in the last place off, which this relative tolerance covers.
_ROUNDING = 2e-15
_FINEST_DYADIC = 1024  # angles are tidied to multiples of pi over this
_LARGEST_TIDIED = 2**20  # which keeps the product with _FINEST_DYADIC finite


@dataclass(frozen=True)
class Symbolic:
    """scale * parameter + offset. The parameter is its name, or the user's Graphix placeholder."""

    parameter: Hashable
    scale: float = 1.0
    offset: float = 0.0

    def __add__(self, other: Angle) -> Angle:
        if not isinstance(other, Symbolic):
            return Symbolic(self.parameter, self.scale, self.offset + other)
        if other.parameter != self.parameter:
            raise ValueError("an angle has one parameter at most")
        scale, offset = self.scale + other.scale, self.offset + other.offset
        return Symbolic(self.parameter, scale, offset) if scale else offset

    __radd__ = __add__

    def __mul__(self, factor: float) -> Symbolic:
        return Symbolic(self.parameter, self.scale * factor, self.offset * factor)

    def __neg__(self) -> Symbolic:
        return self * -1


Angle: TypeAlias = float | Symbolic


def parameter_of(angle: Angle) -> Hashable:
    """The angle's parameter, or None for a number."""
    return angle.parameter if isinstance(angle, Symbolic) else None


def tidy(angle: float) -> float:
    """Undo the rounding in a dyadic angle such as 3 * pi / 4. The test is relative, so no tiny angle becomes 0."""
    if not math.isfinite(angle):
        raise InputError(f"an angle is {angle}")
    nearest = round(math.remainder(angle, _LARGEST_TIDIED) * _FINEST_DYADIC) / _FINEST_DYADIC
    return nearest if abs(angle - nearest) <= _ROUNDING * abs(nearest) else float(angle)


def quarter_turns(angle: Angle) -> int | None:
    """How many times pi / 2 the angle is exactly, from 0 to 3, if it is."""
    if isinstance(angle, Symbolic) or 2 * angle != round(2 * angle):
        return None
    return round(2 * angle) % 4
