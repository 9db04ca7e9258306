"""Operators, built-in functions and casts: on numbers, on formulas of inputs, and on measured bits."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import MAX_QUBITS, check_limit
from hamlets.circuits.conditions import (
    MIRRORED,
    Choice,
    Condition,
    Equals,
    agree,
    both,
    compare,
    differ,
    either,
    negation,
)
from hamlets.inputs.readers.qasm.limits import MAX_ANGLE_TERMS, MAX_INTEGER_BITS
from hamlets.inputs.readers.qasm.values import Bits, Formula, Qubits, Real, Value, as_real, described
from hamlets.model.expressions import FUNCTIONS, Call

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "**": math.pow,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": operator.lshift,
    ">>": operator.rshift,
}
_CONNECTIVES = {"&": both, "|": either, "^": differ, "!=": differ, "==": agree}
_FUNCTIONS: dict[str, Callable[..., int | float]] = {
    **{name: FUNCTIONS[name].evaluate for name in ("sin", "cos", "tan", "arcsin", "arccos", "arctan", "exp", "log")},
    "abs": abs,
    "sqrt": math.sqrt,
    "floor": math.floor,
    "ceiling": math.ceil,
    "popcount": int.bit_count,
}
_OTHER_NAMES = {"ln": "log", "asin": "arcsin", "acos": "arccos", "atan": "arctan", "Abs": "abs"}
_OPERATOR_FUNCTIONS = {"pow": "**", "mod": "%"}
_FLOAT_BITS = 53  # an `angle` this wide is as exact as a float


def unary(symbol: str, value: Value) -> Value:
    if symbol == "!" or (symbol == "~" and _is_truth_value(value)):
        return negation(as_condition(value))
    if symbol in ("+", "-") and isinstance(value, int | float | Formula):
        return value if symbol == "+" else binary("*", -1, value)
    raise InputError(f"{symbol!r} on {described(value)} is not supported")


def binary(symbol: str, left: Value, right: Value) -> Value:
    """Here `/` is the division of real numbers."""
    result: Value | None = None
    if isinstance(left, int | float) and isinstance(right, int | float) and symbol in _OPERATORS:
        result = _on_numbers(symbol, left, right)
    elif isinstance(left, int | float | Formula) and isinstance(right, int | float | Formula):
        result = _on_formulas(symbol, as_real(left), as_real(right))
    elif symbol == "++":
        result = joined([left, right])
    elif symbol in MIRRORED and isinstance(left, Bits) and isinstance(right, int):
        result = _compared(left, symbol, right)
    elif symbol in MIRRORED and isinstance(left, int) and isinstance(right, Bits):
        result = _compared(right, MIRRORED[symbol], left)
    elif symbol in _CONNECTIVES and _is_truth_value(left) and _is_truth_value(right):
        result = _CONNECTIVES[symbol](as_condition(left), as_condition(right))
    if result is None:
        hint = "; OpenQASM 3 writes a power as '**'" if symbol == "^" else ""
        raise InputError(f"{symbol!r} on {described(left)} and {described(right)} is not supported{hint}")
    return result


def plus(left: Real, right: Real) -> Real:
    return as_real(binary("+", left, right))


def times(factor: float, value: Real) -> Real:
    return as_real(binary("*", factor, value))


def joined(parts: Sequence[Value]) -> Qubits | Bits:
    """Qubits, or bits, as one register."""
    registers = [part for part in parts if isinstance(part, Qubits | Bits)]
    if len(registers) < len(parts) or len({type(part) for part in registers}) != 1:
        raise InputError("only qubits, or only bits, can be joined into a register")
    check_limit(sum(len(part.numbers) for part in registers), MAX_QUBITS, "members of a register")
    numbers = tuple(number for part in registers for number in part.numbers)
    if isinstance(registers[0], Qubits):
        return Qubits(numbers)
    return Bits(numbers, is_argument=any(isinstance(part, Bits) and part.is_argument for part in registers))


def function(name: str, arguments: Sequence[Value]) -> Value:
    name = _OTHER_NAMES.get(name, name)
    if name not in _FUNCTIONS and name not in _OPERATOR_FUNCTIONS:
        raise InputError(f"the function {excerpt(name)} is not defined")
    match arguments:
        case [left, right] if name in _OPERATOR_FUNCTIONS:
            return binary(_OPERATOR_FUNCTIONS[name], left, right)
        case [Formula() as formula] if name == "sqrt":
            return _formula("**", formula, 0.5)
        case [Formula() as formula] if name in FUNCTIONS:
            return _formula(name, formula)
        case [int(number) | float(number)] if name in _FUNCTIONS:
            try:
                result = _FUNCTIONS[name](number)
            except (ArithmeticError, TypeError, ValueError):
                raise InputError(f"{name}({excerpt(number)}) has no real value") from None
            return float(result) if name in ("floor", "ceiling") and isinstance(number, float) else result
    raise InputError(f"{name}({', '.join(map(described, arguments))}) is not supported")


def as_condition(value: Value) -> Condition:
    if isinstance(value, Equals | Choice):
        return value
    if isinstance(value, Bits):
        return compare(value.numbers, "!=", 0)
    if isinstance(value, int | float):
        return bool(value)
    raise InputError(f"a condition on {described(value)} is not supported")


def cast(kind: str, size: int | None, value: Value) -> Value:
    """The value as one of this type."""
    if kind == "bool":
        return as_condition(value)
    if isinstance(value, Bits) and kind in ("bit", "int", "uint") and (size is None or size >= len(value.numbers)):
        return value._replace(is_signed=kind == "int" and size == len(value.numbers))
    if kind == "float" or (kind == "angle" and isinstance(value, Formula)):
        return as_real(value, f"a value of type {kind!r}")
    if not isinstance(value, int | float) or (isinstance(value, float) and not math.isfinite(value)):
        raise InputError(f"{described(value)} cannot be made {kind!r}")
    if kind == "angle":
        return _wrapped(value, size)
    number = int(value)
    width = size or (1 if kind == "bit" else MAX_INTEGER_BITS)
    magnitude = (~number if number < 0 else number).bit_length()
    if magnitude + (kind == "int") > width or (number < 0 and kind != "int"):
        raise InputError(f"{excerpt(number)} does not fit in {kind}{f'[{size}]' if size else ''}")
    return number


def _wrapped(radians: int | float, size: int | None) -> float:
    """An `angle` lies from 0 to 2 pi, on one of 2 ** size points."""
    wrapped: float = _on_numbers("%", radians, math.tau) or 0.0
    if size is None or size >= _FLOAT_BITS:
        return wrapped
    points = 1 << size
    return round(wrapped / math.tau * points) % points * math.tau / points


def _is_truth_value(value: Value) -> bool:
    if isinstance(value, Bits):
        return len(value.numbers) == 1
    return isinstance(value, bool | Equals | Choice)


def _compared(bits: Bits, symbol: str, number: int) -> Condition:
    is_plain = symbol in ("==", "!=") and number >= 0 and number.bit_length() < len(bits.numbers)
    if bits.is_signed and not is_plain:
        raise InputError("this comparison depends on whether the highest bit is a sign; cast the bits to 'uint'")
    return compare(bits.numbers, symbol, int(number))


def _on_numbers(symbol: str, left: int | float, right: int | float) -> int | float | None:
    if isinstance(left, int) and isinstance(right, int):
        if symbol == "**" and right >= 0:
            check_limit((left.bit_length() - 1) * right, MAX_INTEGER_BITS, "bits in an integer")
            return _bounded(left**right)
        if symbol == "<<":
            check_limit(right, MAX_INTEGER_BITS, "bits in an integer")
    try:
        result: int | float = _OPERATORS[symbol](left, right)
    except TypeError:
        return None
    except (ArithmeticError, ValueError):
        raise InputError(f"{excerpt(left)} {symbol} {excerpt(right)} has no real value") from None
    return _bounded(result) if isinstance(result, int) else result


def _bounded(number: int) -> int:
    check_limit(number.bit_length(), MAX_INTEGER_BITS, "bits in an integer")
    return number


def _on_formulas(symbol: str, left: Real, right: Real) -> Formula | None:
    if symbol == "/" and right == 0:
        raise InputError("a division by zero has no real value")
    if symbol in ("+", "*", "/", "**"):
        return _formula(symbol, left, right)
    if symbol == "-":
        return _formula("+", left, times(-1.0, right))
    if symbol == "<":
        return _on_formulas(">", right, left)
    if symbol == ">":  # as the number 0 or 1
        sign = _formula("sign", plus(left, times(-1.0, right)))
        return _formula("*", 0.5, plus(sign, _formula("abs", sign)))
    return None


def _formula(name: str, *arguments: Real) -> Formula:
    terms = 1 + sum(argument.terms if isinstance(argument, Formula) else 1 for argument in arguments)
    check_limit(terms, MAX_ANGLE_TERMS, "terms in an angle")
    first, *others = (argument.tree if isinstance(argument, Formula) else argument for argument in arguments)
    if name == "+" and isinstance(first, Call) and first.function == "+":  # one flat sum, however long
        return Formula(Call("+", (*first.arguments, *others)), terms)
    return Formula(Call(name, (first, *others)), terms)
