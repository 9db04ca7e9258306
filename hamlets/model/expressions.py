"""Arithmetic on a circuit's parameters, as a tree that is never run as code."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple, TypeAlias

from hamlets.base.errors import InputError, excerpt
from hamlets.model.angles import Angle, Symbolic


class Call(NamedTuple):
    """One of `FUNCTIONS` on its arguments."""

    function: str
    arguments: tuple[Expression, ...]


Expression: TypeAlias = float | str | Call  # text is a parameter's name


class Function(NamedTuple):
    evaluate: Callable[..., float]
    arguments: int | None  # None for any number


OPERATORS = ("+", "*", "/", "**")
FUNCTIONS = {
    "+": Function(lambda *terms: reduce(operator.add, terms), None),
    "*": Function(operator.mul, 2),
    "/": Function(operator.truediv, 2),
    "**": Function(math.pow, 2),
    "sin": Function(math.sin, 1),
    "cos": Function(math.cos, 1),
    "tan": Function(math.tan, 1),
    "arcsin": Function(math.asin, 1),
    "arccos": Function(math.acos, 1),
    "arctan": Function(math.atan, 1),
    "exp": Function(math.exp, 1),
    "log": Function(math.log, 1),
    "abs": Function(math.fabs, 1),
    "sign": Function(lambda x: math.copysign(1, x) if x else 0.0, 1),
}


def names_in(expression: Expression) -> set[str]:
    if isinstance(expression, Call):
        return set().union(*map(names_in, expression.arguments))
    return {expression} if isinstance(expression, str) else set()


def substitute(expression: Expression, values: Mapping[str, float]) -> Expression:
    """Put these values in, and work out whatever has no parameter left."""
    if not isinstance(expression, Call):
        return values.get(expression, expression) if isinstance(expression, str) else expression
    call = Call(expression.function, tuple(substitute(argument, values) for argument in expression.arguments))
    if any(isinstance(argument, str | Call) for argument in call.arguments):
        return call
    try:
        return FUNCTIONS[call.function].evaluate(*call.arguments)
    except (ArithmeticError, ValueError):
        raise InputError(f"the angle's part {excerpt(expression_text(call))} has no real value") from None


def as_linear(expression: Expression) -> Angle | None:
    """The expression as a number or as scale * parameter + offset, if it is plainly of that form."""
    if not isinstance(expression, Call):
        return Symbolic(expression) if isinstance(expression, str) else expression
    parts = [as_linear(argument) for argument in expression.arguments]
    known = [part for part in parts if part is not None]
    if len(known) < len(parts):
        return None
    match expression.function, known:
        case "+", _ if len(names_in(expression)) <= 1:
            total: Angle = reduce(operator.add, known)
            return total
        case ("*", [Symbolic() as symbol, float(factor)]) | ("*", [float(factor), Symbolic() as symbol]):
            return symbol * factor if factor else 0.0
        case "/", [Symbolic() as symbol, float(divisor)] if divisor:
            return symbol * (1 / divisor)
    return None


def expression_text(expression: Expression) -> str:
    """For people to read, with every operation in brackets."""
    if not isinstance(expression, Call):
        return str(expression)
    arguments = [expression_text(argument) for argument in expression.arguments]
    if expression.function in OPERATORS:
        return "(" + f" {expression.function} ".join(arguments) + ")"
    return f"{expression.function}({arguments[0]})"
