"""The conditions of Qiskit's `if_test` and `switch`. Import this module only once Qiskit is needed."""

from collections.abc import Mapping
from functools import reduce
from typing import Any, NamedTuple

from qiskit import circuit as qk
from qiskit.circuit.classical import expr, types

from hamlets.base.errors import InputError
from hamlets.circuits.conditions import MIRRORED, Condition, agree, both, compare, differ, either, negation

_COMPARISONS = {
    "EQUAL": "==",
    "NOT_EQUAL": "!=",
    "LESS": "<",
    "LESS_EQUAL": "<=",
    "GREATER": ">",
    "GREATER_EQUAL": ">=",
}
_CONNECTIVES = {
    "LOGIC_AND": both,
    "BIT_AND": both,
    "LOGIC_OR": either,
    "BIT_OR": either,
    "BIT_XOR": differ,
    "NOT_EQUAL": differ,
    "EQUAL": agree,
}
_UNSUPPORTED = "a condition must compare bits or registers with numbers, or join such comparisons"


class Arm(NamedTuple):
    """A block of an `if` or a `switch`. It runs if its condition is the first that holds."""

    condition: Condition
    block: Any


def arms(operation: Any, bit_number: Mapping[Any, int]) -> list[Arm]:
    if isinstance(operation, qk.IfElseOp):
        conditions = [_condition(operation.condition, bit_number), True]
        return [Arm(condition, block) for condition, block in zip(conditions, operation.blocks, strict=False)]
    bits = _bits(expr.lift(operation.target), bit_number)
    found = []
    for values, block in operation.cases_specifier():
        matches = [value is qk.CASE_DEFAULT or compare(bits, "==", int(value)) for value in values]
        found.append(Arm(reduce(either, matches), block))
    return found


def _condition(node: Any, bit_number: Mapping[Any, int]) -> Condition:
    if isinstance(node, tuple):
        target, value = node
        return compare(_bits(expr.lift(target), bit_number), "==", int(value))
    if isinstance(node, expr.Value):
        return bool(node.value)
    if isinstance(node, expr.Cast) and node.type == types.Bool():
        return _condition(node.operand, bit_number)
    if isinstance(node, expr.Unary) and node.type == types.Bool():  # `logic_not` or `bit_not`
        return negation(_condition(node.operand, bit_number))
    if isinstance(node, expr.Binary) and node.type == types.Bool():
        return _binary(node.op.name, node.left, node.right, bit_number)
    return compare(_bits(node, bit_number), "!=", 0)


def _binary(operator: str, left: Any, right: Any, bit_number: Mapping[Any, int]) -> Condition:
    if operator in _CONNECTIVES and left.type == types.Bool():
        return _CONNECTIVES[operator](_condition(left, bit_number), _condition(right, bit_number))
    if operator in _COMPARISONS and isinstance(right, expr.Value):
        return compare(_bits(left, bit_number), _COMPARISONS[operator], int(right.value))
    if operator in _COMPARISONS and isinstance(left, expr.Value):
        return compare(_bits(right, bit_number), MIRRORED[_COMPARISONS[operator]], int(left.value))
    raise InputError(_UNSUPPORTED)


def _bits(node: Any, bit_number: Mapping[Any, int]) -> tuple[int, ...]:
    if isinstance(node, expr.Var) and isinstance(node.var, qk.Clbit):
        return (bit_number[node.var],)
    if isinstance(node, expr.Var) and isinstance(node.var, qk.ClassicalRegister):
        return tuple(bit_number[bit] for bit in node.var)
    if isinstance(node, expr.Cast) and isinstance(node.type, types.Uint):
        return _bits(node.operand, bit_number)[: node.type.width]
    if isinstance(node, expr.Index) and isinstance(node.index, expr.Value):
        bits = _bits(node.target, bit_number)
        if node.index.value < len(bits):
            return (bits[node.index.value],)
    raise InputError(_UNSUPPORTED)
