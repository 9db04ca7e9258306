"""Arithmetic on parameters as OpenQASM 3. Qiskit's importer knows only + - * /, so those are used where possible."""

from collections.abc import Mapping

from hamlets.model.expressions import OPERATORS, Call, Expression

_LONGEST_PRODUCT = 2000  # characters that a power may be written out to; any bound would do to stop nested ones growing


def expression_code(expression: Expression, identifiers: Mapping[str, str]) -> str:
    """The expression as one operand, in brackets where it needs them."""
    if isinstance(expression, str):
        return identifiers[expression]
    if not isinstance(expression, Call):
        return f"({expression!r})" if expression < 0 else repr(expression)
    operands = [expression_code(argument, identifiers) for argument in expression.arguments]
    first = operands[0]
    match expression:
        case Call("**", (_, float(power))) if power.is_integer() and 0 < abs(power) * len(first) <= _LONGEST_PRODUCT:
            product = " * ".join([first] * int(abs(power)))
            return f"({product})" if power > 0 else f"(1.0 / ({product}))"
        case Call("abs", _):  # OpenQASM has neither this nor the next
            return f"sqrt({first} ** 2.0)"
        case Call("sign", _):
            return f"(float[64]({first} > 0.0) - float[64]({first} < 0.0))"
        case Call(operator, _) if operator in OPERATORS:
            return "(" + f" {operator} ".join(operands) + ")"
    return f"{expression.function}({first})"
