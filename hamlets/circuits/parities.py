"""Hold CX and X gates back until an H needs their wires, and then write as few as do the same.

While they are held, each wire's true value is a parity of the wires as written so far, perhaps negated. A phase on
the wire then becomes a phase on that parity, which takes one vertex where CX, phase, CX takes four.
"""

import math
from collections.abc import Iterable, Iterator

from hamlets.circuits.gates import Gate

# A CX that is written out costs two vertices and three edges, which sets how far a gate is worth widening instead.
_MOST_WIRES_IN_A_PHASE = 4
_MOST_EDGES_FOR_A_CZ = 2


def defer_cx(gates: Iterable[Gate]) -> Iterator[Gate]:
    """The same circuit in H, CZ and phases on parities."""
    pending = _Pending()
    for gate in gates:
        if gate.name == "cx":
            pending.add_cx(*gate.wires)
        elif gate.name == "x":
            pending.negated ^= set(gate.wires)
        elif gate.name == "h":
            yield from pending.release(*gate.wires)
            yield gate
            if gate.wires[0] in pending.negated:  # H X = Z H
                pending.negated.remove(gate.wires[0])
                yield Gate("p", gate.wires, 1.0)
        else:
            if pending.is_too_wide(gate):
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

    def is_too_wide(self, gate: Gate) -> bool:
        """Whether a phase or a CZ is cheaper after the held gates than on their parities."""
        width = math.prod(len(self.parity(wire)) for wire in gate.wires)
        return width > (_MOST_WIRES_IN_A_PHASE if gate.name == "p" else _MOST_EDGES_FOR_A_CZ)

    def add_cx(self, control: int, target: int) -> None:
        small, large = sorted((self.group.setdefault(wire, []) for wire in (control, target)), key=len)
        if small is not large:
            large += small
            for pair in (*small, (control, target)):
                for wire in pair:
                    self.group[wire] = large
        large.append((control, target))
        self.rows[target] = self.parity(target) ^ self.parity(control)
        if control in self.negated:
            self.negated ^= {target}

    def diagonal(self, gate: Gate) -> Iterator[Gate]:
        """A phase or a CZ, moved ahead of the held gates."""
        if gate.name == "p":
            (wire,) = gate.wires
            yield Gate("p", tuple(sorted(self.parity(wire))), -gate.angle if wire in self.negated else gate.angle)
            return
        a, b = gate.wires
        for u in sorted(self.parity(a)):
            for v in sorted(self.parity(b)):
                yield Gate("p", (u,), 1.0) if u == v else Gate("cz", (u, v))
        for wire, other in ((a, b), (b, a)):
            if wire in self.negated:
                yield from (Gate("p", (u,), 1.0) for u in sorted(self.parity(other)))

    def release(self, wire: int) -> Iterator[Gate]:
        """Write out the held CX gates of this wire's group."""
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
                lighter = rows[target] ^ rows[control]
                if len(lighter) < len(rows[target]) and target in lighter:
                    rows[target] = lighter
                    steps.append((control, target))
        if len(steps) == before:
            break
    solved = all(row == {wire} for wire, row in rows.items())
    return steps[::-1] if solved and len(steps) < len(held) else held
