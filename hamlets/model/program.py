"""A measurement-based program."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from hamlets.base.arrays import Array, frozen
from hamlets.model.angles import Angle
from hamlets.model.graph import Graph, describe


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


@dataclass(frozen=True, eq=False, repr=False)
class Program(Graph):
    """A graph with measurements. `hamlets.load` makes one from a circuit or a pattern.

    Attributes:
        inputs: the vertices that start as the circuit's qubits. All others start in |+>.
        measurements: for each measured vertex, in an order in which they can be made.
        outputs: for each vertex that is left. The circuit's qubits come first, then any that deferred measurement adds.
    """

    inputs: tuple[int, ...]
    measurements: Mapping[int, Measurement]
    outputs: Mapping[int, Correction]

    def __reduce__(self) -> tuple[Any, ...]:
        return Program, (self.indptr, self.indices, self.labels, self.inputs, self.measurements, self.outputs)

    def __repr__(self) -> str:
        return f"<Program: {describe(self)}, {len(self.inputs)} in, {len(self.outputs)} out>"

    @cached_property
    def dependencies(self) -> Array:
        """Rows (u, v) where v's basis needs u's outcome after signal shifting, transitively reduced."""
        from hamlets.model.signals import reduced_dependencies

        return frozen(reduced_dependencies(self), "int32").reshape(-1, 2)


def program_on(
    graph: Graph, inputs: tuple[int, ...], measurements: Mapping[int, Measurement], outputs: Mapping[int, Correction]
) -> Program:
    return Program(graph.indptr, graph.indices, graph.labels, inputs, measurements, outputs)


def pauli_domains(measurement: Measurement) -> tuple[set[int], set[int]]:
    """The signals by which X, and then Z, just before a plain measurement do the work of `adapt` and `flip`."""
    adapt, flip = set(measurement.adapt), set(measurement.flip)
    return {"XY": (adapt, flip), "YZ": (flip, adapt), "XZ": (flip, adapt ^ flip)}[measurement.plane]
