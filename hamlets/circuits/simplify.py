"""Rewrite a circuit so that it needs fewer vertices: each H that survives becomes one."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from hamlets.circuits.gates import Gate
from hamlets.model.angles import Symbolic, quarter_turns, tidy

_WIDEST_PARITY = 4  # a phase on more wires than this is cheaper after the CX gates than before them


def merge_single_qubit_gates(gates: Iterable[Gate], *, allow_x: bool) -> Iterator[Gate]:
    """Bring each run of H and phases on one wire down to at most two H."""
    runs: dict[int, list[float]] = defaultdict(lambda: [0.0])  # phases, with an H between each two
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
        run[-2:] = run[-2] + 1, -run[-1]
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
    both, apart = cmath.phase(matrix[1, 1]), cmath.phase(1j * matrix[1, 0])
    tilt = 2 * math.atan2(abs(matrix[1, 0]), abs(matrix[1, 1]))
    return [tidy(angle / math.pi) for angle in (both - apart, tilt, both + apart)]


def defer_cx(gates: Iterable[Gate]) -> Iterator[Gate]:
    """Hold CX and X gates back until an H needs their wires, and then write as few as do the same.

    A phase between them becomes a phase on a parity, which takes one vertex where CX, phase, CX takes four.
    """
    pending = _Pending()
    for gate in gates:
        if gate.name == "cx":
            pending.add_cx(*gate.wires)
        elif gate.name == "x":
            pending.negated ^= set(gate.wires)
        elif gate.name == "h":
            yield from pending.release(*gate.wires)
            yield gate
            if gate.wires[0] in pending.negated:
                pending.negated.remove(gate.wires[0])
                yield Gate("p", gate.wires, 1.0)
        else:
            if math.prod(len(pending.parity(wire)) for wire in gate.wires) > (
                _WIDEST_PARITY if gate.name == "p" else 2
            ):
                for wire in gate.wires:
                    yield from pending.release(wire)
            yield from pending.diagonal(gate)
    for wire in list(pending.group):
        yield from pending.release(wire)
    for wire in sorted(pending.negated):
        yield from (Gate("h", (wire,)), Gate("p", (wire,), 1.0), Gate("h", (wire,)))


class _Pending:
    """Each wire's true value, as a parity of the wires as written so far, and perhaps negated."""

    def __init__(self) -> None:
        self.rows: dict[int, frozenset[int]] = {}
        self.negated: set[int] = set()
        self.group: dict[int, list[tuple[int, int]]] = {}  # the CX gates held back, shared by the wires that they join

    def parity(self, wire: int) -> frozenset[int]:
        return self.rows.get(wire, frozenset((wire,)))

    def add_cx(self, control: int, target: int) -> None:
        small, large = sorted((self.group.setdefault(wire, []) for wire in (control, target)), key=len)
        if small is not large:
            large += small
            self.group.update((wire, large) for pair in (*small, (control, target)) for wire in pair)
        large.append((control, target))
        self.rows[target] = self.parity(target) ^ self.parity(control)
        if control in self.negated:
            self.negated ^= {target}

    def diagonal(self, gate: Gate) -> Iterator[Gate]:
        if gate.name == "p":
            (wire,) = gate.wires
            yield Gate("p", tuple(sorted(self.parity(wire))), -gate.angle if wire in self.negated else gate.angle)
            return
        a, b = gate.wires
        for u in sorted(self.parity(a)):
            yield from (Gate("p", (u,), 1.0) if u == v else Gate("cz", (u, v)) for v in sorted(self.parity(b)))
        for wire, other in ((a, b), (b, a)):
            if wire in self.negated:
                yield from (Gate("p", (u,), 1.0) for u in sorted(self.parity(other)))

    def release(self, wire: int) -> Iterator[Gate]:
        held = self.group.get(wire, [])
        rows = {w: self.parity(w) for w in sorted({w for pair in held for w in pair})}
        for w in rows:
            del self.group[w]
            self.rows.pop(w, None)
        for control, target in _shorter(rows, held):
            yield from (Gate("h", (target,)), Gate("cz", (control, target)), Gate("h", (target,)))


def _shorter(rows: dict[int, frozenset[int]], held: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """CX gates for the same linear map, if adding rows to lighten them gets to the identity in fewer."""
    steps: list[tuple[int, int]] = []
    while len(steps) < len(held):
        before = len(steps)
        for target in rows:
            for control in sorted(rows[target] - {target}, reverse=True):
                if len(lighter := rows[target] ^ rows[control]) < len(rows[target]) and target in lighter:
                    rows[target] = lighter
                    steps.append((control, target))
        if len(steps) == before:
            break
    solved = all(row == {wire} for wire, row in rows.items())
    return steps[::-1] if solved and len(steps) < len(held) else held
