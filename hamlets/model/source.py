"""The user's circuit, with its own gates written out in library gates and its loops unrolled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from hamlets.model.angles import Angle
from hamlets.model.expressions import Expression


class Shape(NamedTuple):
    qubits: int
    angles: int


# The library gates, by their names in OpenQASM and Qiskit. `j` is Graphix's: a phase, then H.
LIBRARY = {
    **dict.fromkeys(("id", "h", "x", "y", "z", "s", "sdg", "t", "tdg", "sx", "sxdg"), Shape(1, 0)),
    **dict.fromkeys(("p", "u1", "rx", "ry", "rz", "j"), Shape(1, 1)),
    "u2": Shape(1, 2),
    **dict.fromkeys(("u", "u3"), Shape(1, 3)),
    **dict.fromkeys(("cx", "cz", "ch", "swap"), Shape(2, 0)),
    **dict.fromkeys(("rzz", "crz", "cp", "cu1"), Shape(2, 1)),
    **dict.fromkeys(("ccx", "ccz", "cswap"), Shape(3, 0)),
}


class LibraryGate(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angles: tuple[Angle, ...] = ()  # in units of pi


class Measure(NamedTuple):
    qubit: int
    bit: int


class Reset(NamedTuple):
    qubit: int


class Branch(NamedTuple):
    """Run `then` if the bits, lowest first, spell the value, and `otherwise` if they do not."""

    bits: tuple[int, ...]
    value: int
    then: tuple[Instruction, ...]
    otherwise: tuple[Instruction, ...] = ()


Instruction: TypeAlias = LibraryGate | Measure | Reset | Branch


class Register(NamedTuple):
    """A classical register: its bits, lowest first. OpenQASM's `bit b;` is one that `is_single`, and has no index."""

    name: str
    bits: tuple[int, ...]
    is_single: bool = False


@dataclass(frozen=True)
class Parameters:
    """A circuit's unbound parameters.

    Attributes:
        names: all of them, even those that cancel.
        expressions: an angle that is not linear in one parameter is linear in one of these, named by its text.
        objects: the user's own Qiskit `Parameter` for each name. They are not saved.
    """

    names: tuple[str, ...] = ()
    expressions: Mapping[str, Expression] = field(default_factory=dict)
    objects: Mapping[str, Any] = field(default_factory=dict, compare=False)


@dataclass(frozen=True, repr=False)
class SourceCircuit:
    """What a program was translated from, kept to prove the translation and to give results the user's names.

    Attributes:
        qubits: each input qubit's name, such as `data[1]`.
        instructions: on those qubits, and then on the `ancillas`, which start in |0>.
        bits: how many classical bits there are. They start as 0, and one may be in no register or in several.
    """

    qubits: tuple[str, ...]
    instructions: tuple[Instruction, ...]
    ancillas: int = 0
    bits: int = 0
    registers: tuple[Register, ...] = ()
    parameters: Parameters = field(default_factory=Parameters)

    def __repr__(self) -> str:
        return f"<SourceCircuit: {len(self.qubits)} qubits, {self.bits} bits, {len(self.instructions)} instructions>"


def numbered_qubits(count: int) -> tuple[str, ...]:
    """Names for the qubits of a circuit that gives none."""
    return tuple(f"q[{i}]" for i in range(count))


def library_gates(instructions: Iterable[Instruction]) -> Iterator[LibraryGate]:
    """Every gate, in either side of every branch."""
    for instruction in instructions:
        if isinstance(instruction, LibraryGate):
            yield instruction
        elif isinstance(instruction, Branch):
            yield from library_gates(instruction.then + instruction.otherwise)
