"""A measurement-based program."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hamlets.base.arrays import Array, frozen
from hamlets.model.graph import Graph, describe
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.signals import reduced_dependencies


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
        return frozen(reduced_dependencies(self.measurements), "int32").reshape(-1, 2)


def program_on(
    graph: Graph, inputs: tuple[int, ...], measurements: Mapping[int, Measurement], outputs: Mapping[int, Correction]
) -> Program:
    """The program that makes these measurements on this graph's state."""
    return Program(graph.indptr, graph.indices, graph.labels, inputs, measurements, outputs)
