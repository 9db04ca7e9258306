"""The rules that turn a layout or a lattice into a whole program. docs/photonic-files.md defines each of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from hamlets.model.angles import Angle

ZERO = "|0>"  # the state of a circuit's inputs
PLUS = "|+>"  # and of any other program's


class Parity(NamedTuple):
    """The sum modulo 2 of a constant, the outcomes of some photons, and some earlier parities."""

    constant: int = 0
    photons: tuple[int, ...] = ()
    parities: tuple[int, ...] = ()


class MeasuredVertex(NamedTuple):
    """How the photon of a vertex is measured. `negate` and `result` are numbers of parities."""

    vertex: int
    photon: int
    layer: int  # the first in which its basis is known
    plane: str
    angle: Angle
    negate: int  # the angle, if this parity is 1
    result: int  # what the program takes as the vertex's outcome


class KeptVertex(NamedTuple):
    """A vertex whose photon is handed to the user, after X and Z by two parities and then a Clifford."""

    vertex: int
    photon: int
    x: int
    z: int
    clifford: str


@dataclass(frozen=True, repr=False)
class Rules:
    """What to do with each vertex's photon, and how the outcomes give the user's results.

    Attributes:
        inputs: the state in which the program's inputs start, `|0>` or `|+>`.
        answer_cycle: the clock cycle in which the last result is known. Like the depth, it counts from 1.
        parities: each is named by its place here.
        measured: in an order in which they can be measured.
        kept: the outputs of a graph, a state or a pattern. A circuit's are measured.
        qubits: for each of a circuit's qubits, the parity that is its final measurement in Z.
        bits: the parity of each of a circuit's classical bits, in the circuit's order, even if it is in no register.
        registers: for each of its classical registers, the parity of each bit, lowest first.
    """

    inputs: str
    answer_cycle: int
    parities: tuple[Parity, ...]
    measured: tuple[MeasuredVertex, ...]
    kept: tuple[KeptVertex, ...]
    qubits: Mapping[str, int]
    bits: tuple[int, ...]
    registers: Mapping[str, tuple[int, ...]]

    def __repr__(self) -> str:
        return f"<Rules: {len(self.measured):,} vertices measured, {len(self.kept):,} kept, inputs in {self.inputs}>"
