"""Bring each run of H and phases on one wire down to at most two H, since each H becomes a vertex.

A run is a list of phases, in units of pi, with an H between each two. Clifford identities shorten it as it grows,
which keeps round angles exact. Only a run that is still long at its end is multiplied out and split into Euler angles.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from hamlets.circuits.gates import Gate
from hamlets.model.angles import Symbolic, quarter_turns, tidy


def merge_single_qubit_gates(gates: Iterable[Gate], *, allow_x: bool) -> Iterator[Gate]:
    """With `allow_x`, a run that is X up to a phase comes out as the gate `x`, not as two H."""
    runs: dict[int, list[float]] = defaultdict(lambda: [0.0])
    for gate in gates:
        if gate.name == "h":
            _push_h(runs[gate.wires[0]])
        elif gate.name == "p" and len(gate.wires) == 1 and not isinstance(gate.angle, Symbolic):
            runs[gate.wires[0]][-1] += gate.angle
        else:
            for wire in gate.wires:
                yield from _spell(wire, runs.pop(wire, [0.0]), allow_x)
            yield gate
    for wire, run in runs.items():
        yield from _spell(wire, run, allow_x)


def _push_h(run: list[float]) -> None:
    turns = quarter_turns(run[-1]) if len(run) > 1 else None
    if turns == 0:  # H H = 1
        run.pop()
    elif turns in (1, 3):  # H S H = S' H S'
        run[-1] = -run[-1]
        run[-2] += run[-1]
    elif turns == 2 and len(run) > 2:  # H Z H = X, which passes back through a phase and an H to become Z
        run.pop()
        run[-1] = -run[-1]
        run[-2] += 1
    else:
        run.append(0.0)


def _spell(wire: int, run: list[float], allow_x: bool) -> Iterator[Gate]:
    if len(run) > 3 and quarter_turns(run[1]) == 2:  # an X at the start passes forward in the same way
        run = [run[0] - run[2], run[3] + 1, *run[4:]]
    if len(run) > 3:
        run = _euler(run)
    if allow_x and len(run) == 3 and quarter_turns(run[1]) == 2:
        yield Gate("p", (wire,), run[0] - run[2])
        yield Gate("x", (wire,))
        return
    for i, phase in enumerate(run):
        if i:
            yield Gate("h", (wire,))
        if quarter_turns(phase) != 0:
            yield Gate("p", (wire,), phase)


def _euler(run: list[float]) -> list[float]:
    """The same gate as phase, H, phase, H, phase."""
    hadamard = np.array([[1, 1], [1, -1]]) / math.sqrt(2)
    matrix = hadamard
    for phase in run:
        matrix = np.diag([1, cmath.exp(1j * math.pi * phase)]) @ hadamard @ matrix
    matrix = matrix / np.sqrt(np.linalg.det(matrix))
    half_sum = cmath.phase(matrix[1, 1])
    half_difference = cmath.phase(1j * matrix[1, 0])
    tilt = 2 * math.atan2(abs(matrix[1, 0]), abs(matrix[1, 1]))
    return [tidy(angle / math.pi) for angle in (half_sum - half_difference, tilt, half_sum + half_difference)]
