"""Angles in units of pi: numbers, or linear in one unbound parameter."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from hamlets.base.errors import InputError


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
    return angle.parameter if isinstance(angle, Symbolic) else None


def tidy(angle: float) -> float:
    """Undo the rounding in a dyadic angle such as 3 * pi / 4. The test is relative, so no tiny angle becomes 0."""
    if not math.isfinite(angle):
        raise InputError(f"an angle is {angle}")
    nearest = round(math.remainder(angle, 2**20) * 1024) / 1024
    return nearest if abs(angle - nearest) <= 2e-15 * abs(nearest) else float(angle)


def quarter_turns(angle: Angle) -> int | None:
    """How many times pi / 2 the angle is exactly, from 0 to 3, if it is."""
    return None if isinstance(angle, Symbolic) or 2 * angle != round(2 * angle) else round(2 * angle) % 4


def bind(angle: Angle, values: Mapping[str, float]) -> Angle:
    if isinstance(angle, Symbolic) and str(angle.parameter) in values:
        return angle.scale * values[str(angle.parameter)] + angle.offset
    return angle
