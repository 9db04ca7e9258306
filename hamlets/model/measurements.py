"""What a program does to each vertex of its graph state: it measures it, or corrects it and keeps it as an output."""

from typing import NamedTuple

from hamlets.model.angles import Angle


class Measurement(NamedTuple):
    """One vertex's measurement. Its signal is its outcome plus the signals of `flip`, modulo 2.

    The angle is in units of pi, from X towards Y in the plane XY and from Z in the planes YZ and XZ, as in Graphix.
    It is negated if the signals of `adapt` have odd parity.
    """

    plane: str
    angle: Angle
    adapt: tuple[int, ...] = ()
    flip: tuple[int, ...] = ()


class Correction(NamedTuple):
    """What ends an output: X and Z by the parity of some signals, then a Clifford, as H and S gates in order."""

    x: tuple[int, ...] = ()
    z: tuple[int, ...] = ()
    clifford: str = ""


def pauli_domains(measurement: Measurement) -> tuple[set[int], set[int]]:
    """The signals by which X, and then Z, just before a plain measurement do the work of `adapt` and `flip`."""
    adapt, flip = set(measurement.adapt), set(measurement.flip)
    if measurement.plane == "XY":
        return adapt, flip
    if measurement.plane == "YZ":
        return flip, adapt
    return flip, adapt ^ flip
