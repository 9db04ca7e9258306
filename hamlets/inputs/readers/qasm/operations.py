"""Gates as the modifiers see them: with their controls apart, and with the global phase, which a control shows.

Each has the matrix that Qiskit gives it. So `rz` and `p` differ by a phase, and `u`'s first entry is real.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hamlets.inputs.readers.qasm.arithmetic import plus, times
from hamlets.inputs.readers.qasm.values import Formula, Real
from hamlets.model.angles import Symbolic
from hamlets.model.source import LibraryGate

# The gates that are `p` at a fixed angle.
PHASES = {"id": 0.0, "z": math.pi, "s": math.pi / 2, "sdg": -math.pi / 2, "t": math.pi / 4, "tdg": -math.pi / 4}


class Operation(NamedTuple):
    """A library gate, or `gphase` on no qubit. It acts where all its controls are 1."""

    name: str
    qubits: tuple[int, ...]
    angles: tuple[Real, ...] = ()  # in radians
    controls: tuple[int, ...] = ()


def moved(operations: Iterable[Operation], qubits: Sequence[int]) -> list[Operation]:
    """With qubit i replaced by `qubits[i]`."""
    place = qubits.__getitem__
    return [
        Operation(name, tuple(map(place, targets)), angles, tuple(map(place, controls)))
        for name, targets, angles, controls in operations
    ]


def from_library(gates: Iterable[LibraryGate], parameter: Real = 0.0) -> list[Operation]:
    """Library gates as operations, with this value for the one parameter that their angles may have."""
    operations = []
    for gate in gates:
        angles: list[Real] = []
        for angle in gate.angles:
            if isinstance(angle, Symbolic):
                angles.append(plus(times(math.pi * angle.scale, parameter), math.pi * angle.offset))
            else:
                angles.append(math.pi * angle)
        operations.append(Operation(gate.name, gate.qubits, tuple(angles)))
    return operations


def has_input(operation: Operation) -> bool:
    return any(isinstance(angle, Formula) for angle in operation.angles)
