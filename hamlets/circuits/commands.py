"""The commands of a measurement pattern (N, E, M, X, Z and C), as records that need no Graphix."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from hamlets.model.measurements import Measurement
from hamlets.model.program import Program


class Prepare(NamedTuple):
    node: int


class Entangle(NamedTuple):
    first: int
    second: int


class Measure(NamedTuple):
    node: int
    measurement: Measurement  # its domains name nodes


class Byproduct(NamedTuple):
    """The Pauli gate X or Z, applied if the signals of `domain` have odd parity."""

    pauli: str
    node: int
    domain: Sequence[int]


class LocalClifford(NamedTuple):
    node: int
    word: str  # H and S gates, in order


Command: TypeAlias = Prepare | Entangle | Measure | Byproduct | LocalClifford
Nodes: TypeAlias = Mapping[int, int] | Sequence[int]  # each vertex's node


def measure_command(program: Program, v: int, node: Nodes) -> Measure:
    measurement = program.measurements[v]
    adapt = tuple(node[u] for u in measurement.adapt)
    flip = tuple(node[u] for u in measurement.flip)
    return Measure(node[v], measurement._replace(adapt=adapt, flip=flip))


def closing_commands(program: Program, node: Nodes, done: Iterable[int] = ()) -> list[Command]:
    """The program's measurements, but for those that are done, and then its corrections."""
    skipped = set(done)
    commands: list[Command] = [measure_command(program, v, node) for v in program.measurements if v not in skipped]
    for v, correction in program.outputs.items():
        commands.append(Byproduct("Z", node[v], [node[u] for u in correction.z]))
        commands.append(Byproduct("X", node[v], [node[u] for u in correction.x]))
        commands.append(LocalClifford(node[v], correction.clifford))
    return commands
