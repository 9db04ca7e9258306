"""Conditions on measured bits, and how they become branches.

A `Branch` can only ask whether some bits spell a number. Any other condition is a tree of such questions, so it becomes
nested branches, with a copy of a block under each answer that leads to it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

from hamlets.base.limits import check_limit
from hamlets.model.source import Branch, Instruction

MAX_COMPARISONS = 200  # in one condition; a round number that keeps its branches well within Python's recursion limit


class Equals(NamedTuple):
    """The bits, lowest first, spell the value."""

    bits: tuple[int, ...]
    value: int


class Choice(NamedTuple):
    """`if_true` where the test holds, and `if_false` elsewhere."""

    test: Condition
    if_true: Condition
    if_false: Condition
    comparisons: int  # how many `Equals` are in all three


Condition: TypeAlias = bool | Equals | Choice


def negation(condition: Condition) -> Condition:
    if isinstance(condition, Equals) and len(condition.bits) == 1 and condition.value in (0, 1):
        return Equals(condition.bits, 1 - condition.value)
    return _choice(condition, False, True)


def both(first: Condition, second: Condition) -> Condition:
    if isinstance(first, Equals) and isinstance(second, Equals):
        fits = first.value >> len(first.bits) == 0
        if fits and set(first.bits).isdisjoint(second.bits):
            return Equals(first.bits + second.bits, first.value | second.value << len(first.bits))
    return _choice(first, second, False)


def either(first: Condition, second: Condition) -> Condition:
    return _choice(first, True, second)


def differ(first: Condition, second: Condition) -> Condition:
    return _choice(first, negation(second), second)


def agree(first: Condition, second: Condition) -> Condition:
    return _choice(first, second, negation(second))


def compare(bits: Sequence[int], operator: str, number: int) -> Condition:
    """The bits, lowest first and without a sign, against a number. The operator is one of `MIRRORED`."""
    match operator:
        case "==":
            return number >= 0 and Equals(tuple(bits), number)
        case "<":
            return _less(tuple(bits), number)
        case "<=":
            return _less(tuple(bits), number + 1)
    opposite = {"!=": "==", ">=": "<", ">": "<="}[operator]
    return negation(compare(bits, opposite, number))


# Each comparison, and the one that says the same with its sides exchanged.
MIRRORED = {"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


def branch(
    condition: Condition, then: tuple[Instruction, ...], otherwise: tuple[Instruction, ...]
) -> tuple[Instruction, ...]:
    """Instructions that run one of the two blocks."""
    if isinstance(condition, bool):
        return then if condition else otherwise
    if isinstance(condition, Equals):
        return (Branch(condition.bits, condition.value, then, otherwise),)
    if_true = branch(condition.if_true, then, otherwise)
    if_false = branch(condition.if_false, then, otherwise)
    return branch(condition.test, if_true, if_false)


def branch_size(condition: Condition, then: int, otherwise: int) -> int:
    """The size of what `branch` makes from blocks of these sizes, with one for each comparison."""
    if isinstance(condition, bool):
        return then if condition else otherwise
    if isinstance(condition, Equals):
        return 1 + then + otherwise
    if_true = branch_size(condition.if_true, then, otherwise)
    if_false = branch_size(condition.if_false, then, otherwise)
    return branch_size(condition.test, if_true, if_false)


def _less(bits: tuple[int, ...], number: int) -> Condition:
    """The highest bit in which the two differ is set in the number."""
    if number <= 0 or number >> len(bits):
        return number > 0
    ways: list[Condition] = [Equals(bits[i:], (number >> i) - 1) for i in range(number.bit_length()) if number >> i & 1]
    return reduce(either, ways)


def _choice(test: Condition, if_true: Condition, if_false: Condition) -> Condition:
    if isinstance(test, bool):
        return if_true if test else if_false
    parts = (test, if_true, if_false)
    comparisons = sum(part.comparisons if isinstance(part, Choice) else isinstance(part, Equals) for part in parts)
    check_limit(comparisons, MAX_COMPARISONS, "comparisons in one condition")
    return Choice(test, if_true, if_false, comparisons)
