"""Absorb a program's Pauli measurements into its graph, where that makes it smaller."""

from dataclasses import replace
from typing import Any

from hamlets.circuits.commands import Command, Entangle, Prepare, closing_commands
from hamlets.circuits.from_graphix import from_standardized
from hamlets.circuits.to_graphix import make_pattern, without_pauli_measurements
from hamlets.model.angles import quarter_turns
from hamlets.model.program import Origin, Program

_MOST_VERTICES = 3000  # Graphix's time, and the edges that it leaves, can grow as the square of the vertices


def fewer_pauli_measurements(program: Program, least_share: float) -> Program:
    """Let Graphix absorb the Pauli measurements into the graph, if that leaves fewer vertices and edges in all.

    It is tried only when they are over `least_share` of the vertices: Graphix takes seconds to import, and it
    absorbs all or none, which in most circuits adds several edges for each vertex that it removes.
    """
    kept = set(_wire_starts(program))
    paulis = sum(quarter_turns(m.angle) is not None for v, m in program.measurements.items() if v not in kept)
    if paulis <= least_share * len(program) or len(program) > _MOST_VERTICES:
        return program
    reduced = from_standardized(without_pauli_measurements(_as_pattern(program)))
    return min(program, _with_origin_of(program, reduced), key=lambda found: len(found) + len(found.edges))


def _wire_starts(program: Program) -> tuple[int, ...]:
    """An ancilla's first vertex is kept like an input, so that the program can be compared with its circuit."""
    return program.inputs + (program.origin.ancillas if program.origin else ())


def _as_pattern(program: Program) -> Any:
    node: Any = program.labels
    starts = _wire_starts(program)
    commands: list[Command] = [Prepare(node[v]) for v in sorted(set(range(len(program))) - set(starts))]
    commands += [Entangle(node[u], node[v]) for u, v in program.edges.tolist()]
    commands += closing_commands(program, node)
    return make_pattern([node[v] for v in starts], commands, [node[v] for v in program.outputs])


def _with_origin_of(program: Program, reduced: Program) -> Program:
    if program.origin is None:
        return reduced
    count = len(program.inputs)
    output = dict(zip(program.outputs, reduced.outputs, strict=True))
    readout = tuple(None if v is None else output[v] for v in program.origin.readout)
    origin = Origin(program.origin.circuit, reduced.inputs[count:], readout)
    return replace(reduced, inputs=reduced.inputs[:count], origin=origin)
