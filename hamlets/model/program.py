"""A measurement-based program."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeGuard

from hamlets.base.arrays import Array, frozen
from hamlets.model.graph import Graph, describe
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.signals import reduced_dependencies
from hamlets.model.source import SourceCircuit
from hamlets.model.stabilizers import Stabilizers


class Ends(NamedTuple):
    """The vertices at which a circuit's qubit enters the program and leaves it."""

    input: int
    output: int


@dataclass(frozen=True)
class Origin:
    """How a program stands for its circuit.

    Attributes:
        circuit: the circuit.
        ancillas: the first vertex of each wire after the inputs', which are added for the circuit's ancillas and for
            deferred measurement. Wire w ends at the program's output w.
        readout: for each classical bit, the output vertex whose Z measurement it holds, or None if it stays 0.
    """

    circuit: SourceCircuit
    ancillas: tuple[int, ...]
    readout: tuple[int | None, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Program(Graph):
    """A graph with measurements. `hamlets.load` makes one from a circuit, a pattern or a stabilizer state.

    Attributes:
        inputs: the vertices that start as the circuit's qubits. All others start in |+>.
        measurements: for each measured vertex, in an order in which they can be made.
        outputs: for each vertex that is left. The circuit's qubits come first, then any that deferred measurement adds.
        origin: the circuit that it was translated from, if any.
        stabilizers: for a stabilizer state, its generators as they were given. Such a program has no inputs and no
            measurements, and vertex i is qubit i once its output's Clifford is applied.
    """

    inputs: tuple[int, ...]
    measurements: Mapping[int, Measurement]
    outputs: Mapping[int, Correction]
    origin: Origin | None = None
    stabilizers: Stabilizers | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        graph = (self.indptr, self.indices, self.labels)
        return Program, (*graph, self.inputs, self.measurements, self.outputs, self.origin, self.stabilizers)

    def __repr__(self) -> str:
        if self.stabilizers is not None:
            return f"<Program: a stabilizer state, {describe(self)}>"
        return f"<Program: {describe(self)}, {len(self.inputs)} in, {len(self.outputs)} out>"

    @cached_property
    def qubits(self) -> dict[str, Ends]:
        """The `input` and `output` vertex of each of the circuit's qubits, by its name, such as `data[1]`."""
        names = self.origin.circuit.qubits if self.origin else ()
        return {name: Ends(*ends) for name, *ends in zip(names, self.inputs, self.outputs, strict=False)}

    @cached_property
    def registers(self) -> dict[str, tuple[int | None, ...]]:
        """For each classical register, the output vertex to measure in Z for each bit, or None if the bit stays 0."""
        if self.origin is None:
            return {}
        readout = self.origin.readout
        return {register.name: tuple(readout[b] for b in register.bits) for register in self.origin.circuit.registers}

    @cached_property
    def dependencies(self) -> Array:
        """Rows (u, v) where v's basis needs u's outcome after signal shifting, transitively reduced."""
        return frozen(reduced_dependencies(self.measurements), "int32").reshape(-1, 2)


def program_on(
    graph: Graph,
    inputs: tuple[int, ...],
    measurements: Mapping[int, Measurement],
    outputs: Mapping[int, Correction],
    origin: Origin | None = None,
    stabilizers: Stabilizers | None = None,
) -> Program:
    """The program that makes these measurements on this graph's state."""
    return Program(graph.indptr, graph.indices, graph.labels, inputs, measurements, outputs, origin, stabilizers)


def is_state(graph: Graph) -> TypeGuard[Program]:
    """Whether this is a stabilizer state: a graph state, and then the Clifford of each output."""
    return isinstance(graph, Program) and graph.stabilizers is not None
