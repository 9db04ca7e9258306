"""What an expression can stand for, and the scopes that hold names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from hamlets.base.errors import InputError, excerpt
from hamlets.circuits.conditions import Choice, Equals
from hamlets.inputs.readers.qasm.syntax import Declaration, Type
from hamlets.model.expressions import Expression


class Qubits(NamedTuple):
    numbers: Sequence[int]
    is_single: bool = False  # one qubit, and not a register of one


class Bits(NamedTuple):
    """Measured bits, lowest first."""

    numbers: Sequence[int]
    is_single: bool = False
    is_signed: bool = False  # cast to an `int` of their own width
    is_argument: bool = False  # a copy, in a subroutine or a variable, which can only be read


class Formula(NamedTuple):
    """A real number that depends on an `input`."""

    tree: Expression
    terms: int = 1


class Array(NamedTuple):
    members: Sequence[Value]


Real: TypeAlias = float | Formula
Value: TypeAlias = int | float | Formula | Qubits | Bits | Equals | Choice | Array


@dataclass
class Variable:
    """A classical variable. Its value is known while the file is read, so no measurement may decide it."""

    type: Type
    value: Value | None
    branch_depth: int  # how many conditions on measurements enclose its declaration


class Loan(NamedTuple):
    """A caller's bits, which a declaration in a subroutine takes in place of new ones."""

    declaration: Declaration
    bits: Bits


@dataclass
class Scope:
    """The names of one block. One that `is_closed`, as a definition is, sees no variable or bit outside it."""

    outer: Scope | None = None
    is_closed: bool = False
    names: dict[str, Value | Variable] = field(default_factory=dict)
    lent: Loan | None = None

    def declare(self, name: str, meaning: Value | Variable) -> None:
        if name in self.names:
            raise InputError(f"{excerpt(name)} is already defined")
        self.names[name] = meaning

    def find(self, name: str) -> Value | Variable:
        scope: Scope | None = self
        is_outside = False
        while scope is not None:
            meaning = scope.names.get(name)
            if is_outside and isinstance(meaning, Variable | Bits):
                raise InputError(f"{excerpt(name)} is not 'const', so a definition can use it only as an argument")
            if meaning is not None:
                return meaning
            is_outside |= scope.is_closed
            scope = scope.outer
        raise InputError(f"{excerpt(name)} is not defined")

    def value_of(self, name: str) -> Value:
        meaning = self.find(name)
        if not isinstance(meaning, Variable):
            return meaning
        if meaning.value is None:
            raise InputError(f"{excerpt(name)} has no value yet, or copies bits that were measured again")
        return meaning.value


def described(value: Value) -> str:
    match value:
        case Qubits():
            return "qubits"
        case Bits() | Equals() | Choice():
            return "a measured value"
        case Formula():
            return "a value that depends on an 'input'"
        case Array():
            return "a list"
    return excerpt(value)


def as_integer(value: Value, what: str) -> int:
    if not isinstance(value, int):
        raise InputError(f"{what} must be an integer, not {described(value)}")
    return int(value)


def as_real(value: Value, what: str = "an angle") -> Real:
    if isinstance(value, float | Formula):
        return value
    if not isinstance(value, int):
        raise InputError(f"{what} must be a number, not {described(value)}")
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{what} is too large") from None


def as_qubits(value: Value) -> Qubits:
    if not isinstance(value, Qubits):
        raise InputError(f"expected qubits, but found {described(value)}")
    return value
