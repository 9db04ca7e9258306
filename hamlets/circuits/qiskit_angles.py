"""Qiskit's parameter expressions as angles.

Qiskit does not show an expression's tree, so it is printed with plain names in place of the user's, and that text is
parsed. The tree is kept only if it gives Qiskit's own value at a test point.
"""

import ast
import math
from typing import Any

from hamlets.base.errors import InputError
from hamlets.model.angles import Angle, Symbolic, tidy
from hamlets.model.expressions import FUNCTIONS, Call, Expression, as_linear, substitute
from hamlets.model.source import Parameters

_OPERATORS: dict[type, str] = {ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
# Qiskit 2.0 prints through SymPy, which alone writes Abs, conjugate, sqrt and these constants.
_CONSTANTS = {"E": math.e, "pi": math.pi}
_FUNCTION_NAMES = {"Abs": "abs", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}


class AngleReader:
    """Reads the angles of one circuit, and gathers its parameters."""

    def __init__(self, circuit: Any) -> None:
        self._objects = {parameter.name: parameter for parameter in circuit.parameters}
        self._names = dict.fromkeys(self._objects)
        self._expressions: dict[str, Expression] = {}

    def parameters(self) -> Parameters:
        return Parameters(tuple(self._names), self._expressions, self._objects)

    def angle(self, value: Any) -> Angle:
        """From radians. An expression that is not linear in one parameter stands as a parameter named by its text."""
        parameters = sorted(getattr(value, "parameters", ()), key=str)
        if not parameters:
            return tidy(float(value) / math.pi)
        self._names.update(dict.fromkeys(parameter.name for parameter in parameters))
        tree = parameters[0].name if value is parameters[0] else _tree(value, parameters)
        if tree is None:  # it can still be bound by its text
            self._names[str(value)] = None
            return Symbolic(str(value), 1 / math.pi)
        linear = as_linear(tree) if len(parameters) == 1 or not isinstance(tree, Call) else None
        if isinstance(linear, Symbolic):
            return Symbolic(linear.parameter, linear.scale / math.pi, tidy(linear.offset / math.pi))
        if linear is not None:
            return tidy(linear / math.pi)
        text = str(value)
        while text in self._names or self._expressions.setdefault(text, tree) != tree:
            text = f"({text})"  # a parameter may be called "a + b"
        return Symbolic(text, 1 / math.pi)


def _tree(value: Any, parameters: list[Any]) -> Expression | None:
    from qiskit.circuit import Parameter

    prefix = "p" * (1 + max(len(parameter.name) for parameter in parameters))  # longer than any name in use
    stand_ins = {parameter: Parameter(f"{prefix}{i}") for i, parameter in enumerate(parameters)}
    names = {stand_in.name: parameter.name for parameter, stand_in in stand_ins.items()}
    try:
        tree = substitute(_from_ast(ast.parse(str(value.subs(stand_ins)), mode="eval").body, names), {})
    except (SyntaxError, RecursionError, KeyError, InputError):
        return None
    return tree if _agrees(tree, value, parameters) else None


def _from_ast(node: ast.expr, names: dict[str, str]) -> Expression:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.Name(name):
            return _CONSTANTS[name] if name in _CONSTANTS else names[name]
        case ast.UnaryOp(ast.USub(), operand):
            return _negated(_from_ast(operand, names))
        case ast.BinOp(_, ast.Add() | ast.Sub(), _):
            terms = []  # one flat sum, however long
            while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                term = _from_ast(node.right, names)
                terms.append(_negated(term) if isinstance(node.op, ast.Sub) else term)
                node = node.left
            return Call("+", (_from_ast(node, names), *reversed(terms)))
        case ast.BinOp(left, operator, right):
            return Call(_OPERATORS[type(operator)], (_from_ast(left, names), _from_ast(right, names)))
        case ast.Call(ast.Name("conj" | "conjugate"), [argument]):  # parameters are real
            return _from_ast(argument, names)
        case ast.Call(ast.Name("sqrt"), [argument]):
            return Call("**", (_from_ast(argument, names), 0.5))
        case ast.Call(ast.Name(name), [argument]) if _FUNCTION_NAMES.get(name, name) in FUNCTIONS:
            return Call(_FUNCTION_NAMES.get(name, name), (_from_ast(argument, names),))
    raise SyntaxError


def _negated(expression: Expression) -> Expression:
    return Call("*", (-1.0, expression))


def _agrees(tree: Expression, value: Any, parameters: list[Any]) -> bool:
    """Compare at a point where most functions are real. If this one is not, there is nothing to compare."""
    point = {parameter: 0.2 + 0.7 / (i + 2) for i, parameter in enumerate(parameters)}
    try:
        ours = substitute(tree, {parameter.name: x for parameter, x in point.items()})
    except InputError:
        return True
    theirs = complex(value.bind(point))
    return isinstance(ours, float) and abs(ours - theirs) <= 1e-9 * max(1, abs(theirs))
