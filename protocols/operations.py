"""The operations that hamlets carry out. docs/formats.md defines each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

import numpy as np

from hamlets.base.arrays import Array, frozen, offsets


class Op(IntEnum):
    PREPARE = 0
    BELL = 1
    CZ = 2
    CX = 3
    H = 4
    S_DAG = 5
    Z = 6
    MX = 7
    MY = 8
    MZ = 9
    IF_X = 10
    IF_Z = 11
    MEASURE = 12
    ADVANCE = 13
    ROTATE = 14
    INPUT = 15
    RENAME = 16


TWO_QUBIT = (Op.BELL, Op.CZ, Op.CX)
MEASUREMENTS = (Op.MX, Op.MY, Op.MZ)
CONDITIONAL = (Op.IF_X, Op.IF_Z)
BY_PROGRAM = (Op.MEASURE, Op.ADVANCE, Op.ROTATE)  # each does one of the program's measurements
IN_PLACE = (Op.ADVANCE, Op.ROTATE, Op.INPUT, Op.RENAME)
TWO_OPERANDS = TWO_QUBIT + CONDITIONAL + IN_PLACE


@dataclass(frozen=True, eq=False, repr=False)
class Protocol:
    """Operations on villagers and mayors, in order. Iterating yields `(name, *operands)`.

    Qubit v < n ends as vertex v. Qubit q sits in slot `slots[q]` of hamlet `hamlets[q]`; the slots from a hamlet's
    capacity upward are its mayors. `rows` holds the operations as one array, with a row for each: its `Op`, its qubit,
    and its second operand or -1.
    """

    name: str
    hamlets: Array
    slots: Array
    rows: Array

    def __post_init__(self) -> None:
        for name in ("hamlets", "slots", "rows"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.int32))

    def __repr__(self) -> str:
        return f"<Protocol {self.name}: {len(self):,} operations, {self.bell_pairs:,} Bell pairs>"

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[str | int, ...]]:
        for op, operands in runs(self):
            yield from ((op.name, *row) for row in operands.tolist())

    @property
    def bell_pairs(self) -> int:
        """How many BELL operations there are."""
        return int((self.rows[:, 0] == Op.BELL).sum())


def runs(protocol: Protocol) -> Iterator[tuple[Op, Array]]:
    """Each run of operations of one kind, with a row of operands for each."""
    rows = protocol.rows
    starts = np.flatnonzero(np.diff(rows[:, 0], prepend=-1)).tolist()
    for start, end in pairwise([*starts, len(rows)]):
        op = Op(rows[start, 0])
        yield op, rows[start:end, 1 : 1 + operand_count(op)]


def operand_count(op: Op) -> int:
    return 2 if op in TWO_OPERANDS else 1


def measured_vertices(rows: Array) -> Array:
    """The vertices that the program measures during these operations, in order."""
    return np.asarray(rows[np.isin(rows[:, 0], BY_PROGRAM), 1])


def is_in_place(protocol: Protocol) -> bool:
    """Whether it has any of the operations that keep a wire in one slot, or let it move."""
    return bool(np.isin(protocol.rows[:, 0], IN_PLACE).any())


def input_hamlets(protocol: Protocol) -> dict[int, int]:
    """The hamlet in which an input starts, for those that do not start in their vertex's own qubit."""
    _, vertices, qubits = protocol.rows[protocol.rows[:, 0] == Op.INPUT].T
    return dict(zip(vertices.tolist(), protocol.hamlets[qubits].tolist(), strict=True))


def written_out(protocol: Protocol) -> Protocol:
    """The same protocol with each ADVANCE and ROTATE as the PREPARE, CZ and MEASURE that it stands for."""
    op, measured, other = protocol.rows.T
    is_short = (op == Op.ADVANCE) | (op == Op.ROTATE)
    if not is_short.any():
        return protocol
    lengths = np.where(is_short, 3, 1)
    rows = np.repeat(protocol.rows, lengths, axis=0)
    first = (lengths.cumsum() - lengths)[is_short]
    rows[first, 0] = Op.PREPARE
    rows[first, 1] = np.where(op == Op.ADVANCE, other, measured)[is_short]
    rows[first + 1, 0] = Op.CZ
    rows[first + 2, 0] = Op.MEASURE
    rows[first, 2] = rows[first + 2, 2] = -1
    return replace(protocol, rows=rows)


def peak_villagers(protocol: Protocol, capacities: tuple[int, ...]) -> tuple[int, ...]:
    """For each hamlet, the most villagers in use at once."""
    op, first, second = protocol.rows.T
    qubit = np.where(op == Op.INPUT, second, first)
    change = np.zeros(len(op), int)
    change[np.isin(op, (Op.PREPARE, Op.INPUT))] = 1
    change[np.isin(op, (*MEASUREMENTS, Op.MEASURE))] = -1
    is_villager = protocol.slots < np.array(capacities)[protocol.hamlets]
    counted = (change != 0) & is_villager[qubit]
    hamlet = protocol.hamlets[qubit[counted]]
    by_hamlet = change[counted][np.argsort(hamlet, kind="stable")]
    changes = np.split(by_hamlet, offsets(hamlet, len(capacities))[1:-1])
    return tuple(int(steps.cumsum().max(initial=0)) for steps in changes)
