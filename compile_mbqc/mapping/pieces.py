"""What a mapper of layouts takes: one QPU's qubits, each with the leaves that it must keep unfused."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

from compile_mbqc.mapping.job import Qubits


class Use(IntEnum):
    """What a leaf photon is for. Within a step, leaves are handed out in this order."""

    EDGE = 0  # to be fused with a leaf of a neighbour
    PENDANT = 1  # to be, itself, a neighbour of degree one
    REMOTE = 2  # to be fused with a copy on another QPU


class Stub(NamedTuple):
    """A leaf photon that a qubit sets aside. Stubs sort by when they are needed."""

    step: int
    use: Use
    partner: int  # the neighbour or the copy


class Piece(NamedTuple):
    """One QPU's qubits, in the order to build them. Pendants need no state of their own, and appear only as stubs."""

    neighbours: dict[int, list[int]]  # of each qubit
    stubs: dict[int, list[Stub]]  # each qubit's pendants and remote links
    birth: list[int]  # the step that first needs a qubit, for those of all QPUs


def pieces_of(qubits: Qubits, qpus: int) -> list[Piece]:
    """One piece for each QPU."""
    stubs: dict[int, list[Stub]] = defaultdict(list)
    for source, copy in filter(qubits.is_copy, qubits.remote):
        stubs[source].append(Stub(qubits.birth[copy], Use.REMOTE, copy))

    pendants = set()
    for qubit, near in enumerate(qubits.neighbours):
        # A qubit with stubs needs a state to hold them. So of a lone edge, only one end becomes a pendant.
        if len(near) == 1 and qubit not in stubs:
            pendants.add(qubit)
            stubs[near[0]].append(Stub(qubits.birth[qubit], Use.PENDANT, qubit))

    pieces = [Piece({}, {}, qubits.birth) for _ in range(qpus)]
    for qubit in qubits.order:
        if qubit not in pendants:
            piece = pieces[qubits.qpu[qubit]]
            piece.neighbours[qubit] = [u for u in qubits.neighbours[qubit] if u not in pendants]
            piece.stubs[qubit] = sorted(stubs.get(qubit, []))
    return pieces
