"""The records that a file is parsed into."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias


class Operator(NamedTuple):
    """An operator on one or two operands."""

    symbol: str
    operands: tuple[Expression, ...]


class FunctionCall(NamedTuple):
    name: str
    arguments: tuple[Expression, ...]


class Type(NamedTuple):
    name: str
    size: Expression | None = None


class Cast(NamedTuple):
    type: Type
    operand: Expression


class Indexed(NamedTuple):
    whole: Expression
    selector: Expression


class Range(NamedTuple):
    """It includes its last value."""

    first: Expression | None
    step: Expression | None
    last: Expression | None


class Listed(NamedTuple):
    """Values in braces."""

    members: tuple[Expression, ...]


class Measurement(NamedTuple):
    qubits: Expression


# Text is a name, or a physical qubit.
Expression: TypeAlias = int | float | str | Operator | FunctionCall | Cast | Indexed | Range | Listed | Measurement


class Modifier(NamedTuple):
    name: str
    argument: Expression | None


class GateCall(NamedTuple):
    """The call of a subroutine as a statement looks the same."""

    name: str
    angles: tuple[Expression, ...]
    qubits: tuple[Expression, ...]
    modifiers: tuple[Modifier, ...] = ()


class ResetCall(NamedTuple):
    qubits: Expression


class Idle(NamedTuple):
    """A barrier or a delay."""

    qubits: tuple[Expression, ...]


class MatrixGate(NamedTuple):
    """The first qubit is the highest bit of a row's number."""

    rows: list[list[complex]]
    qubits: tuple[Expression, ...]


class Include(NamedTuple):
    file: str


class Declaration(NamedTuple):
    type: Type
    name: str
    value: Expression | None = None
    qualifier: str = ""  # `const`, `input` or `output`
    length: Expression | None = None  # of an array


class Alias(NamedTuple):
    name: str
    value: Expression


class Assignment(NamedTuple):
    """Only a measurement may have no target."""

    target: Expression | None
    value: Expression


class GateDefinition(NamedTuple):
    name: str
    angles: tuple[str, ...]
    qubits: tuple[str, ...]
    body: Body | None  # None if it is opaque


class Subroutine(NamedTuple):
    name: str
    parameters: tuple[Declaration, ...]
    result: Type | None
    body: Body


class If(NamedTuple):
    condition: Expression
    then: Body
    otherwise: Body = ()


class For(NamedTuple):
    type: Type | None
    name: str
    values: Expression
    body: Body


class Box(NamedTuple):
    body: Body


class Jump(NamedTuple):
    """`break`, `continue` or `return`."""

    keyword: str
    value: Expression | None = None


Action: TypeAlias = (
    GateCall
    | ResetCall
    | Idle
    | MatrixGate
    | Include
    | Declaration
    | Alias
    | Assignment
    | GateDefinition
    | Subroutine
    | If
    | For
    | Box
    | Jump
)


class Statement(NamedTuple):
    action: Action
    position: int  # in the text


Body: TypeAlias = tuple[Statement, ...]
