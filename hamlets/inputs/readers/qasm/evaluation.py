"""Work out the value of an expression."""

import math
from collections.abc import Callable, Sequence

from hamlets.base.errors import InputError, counted, excerpt, warn
from hamlets.base.limits import MAX_GATES, check_limit
from hamlets.circuits.conditions import both, either
from hamlets.inputs.readers.qasm import arithmetic, syntax
from hamlets.inputs.readers.qasm.registers import Registers
from hamlets.inputs.readers.qasm.syntax import Expression
from hamlets.inputs.readers.qasm.values import (
    Array,
    Bits,
    Qubits,
    Real,
    Scope,
    Value,
    as_integer,
    as_real,
    described,
)

_CONSTANTS: dict[str, Value] = {
    **dict.fromkeys(("pi", "π"), math.pi),
    **dict.fromkeys(("tau", "τ"), math.tau),
    **dict.fromkeys(("euler", "\N{SCRIPT SMALL E}", "\N{EULER CONSTANT}"), math.e),
    "true": True,
    "false": False,
}

# Calls the file's own subroutine, or gives None if it has none of that name.
SubroutineCaller = Callable[[syntax.FunctionCall, Scope], Value | None]


def built_in_scope(version: int) -> Scope:
    return Scope(names=dict(_CONSTANTS) if version == 3 else {"pi": math.pi})


class Evaluator:
    def __init__(self, version: int, registers: Registers, call: SubroutineCaller) -> None:
        self._version = version
        self._registers = registers
        self._call = call
        self._is_in_angle = False
        self._warned: set[str] = set()

    def value(self, expression: Expression, scope: Scope) -> Value:
        match expression:
            case syntax.Indexed():
                return self._indexed(self.value(expression.whole, scope), expression.selector, scope)
            case str():
                return (
                    self._registers.physical_qubit(expression) if expression[0] == "$" else scope.value_of(expression)
                )
            case int() | float():
                return expression
            case syntax.Operator(symbol, [operand]):
                return arithmetic.unary(symbol, self.value(operand, scope))
            case syntax.Operator():
                return self._chain(expression, scope)
            case syntax.FunctionCall(name, arguments):
                if (result := self._call(expression, scope)) is not None:
                    return result
                return arithmetic.function(name, [self.value(argument, scope) for argument in arguments])
            case syntax.Cast(declared, operand):
                return arithmetic.cast(declared.name, self.size(declared, scope), self.value(operand, scope))
            case syntax.Listed(members):
                return Array([self.value(member, scope) for member in members])
        raise InputError("a measurement inside an expression is not supported; assign it to a bit first")

    def angle(self, expression: Expression, scope: Scope) -> Real:
        self._is_in_angle = True
        value = self.value(expression, scope)
        self._is_in_angle = False
        return as_real(value)

    def integer(self, expression: Expression, scope: Scope, what: str) -> int:
        return as_integer(self.value(expression, scope), what)

    def size(self, declared: syntax.Type, scope: Scope) -> int | None:
        if declared.size is None:
            return None
        size = self.integer(declared.size, scope, "a size")
        if size < 0:
            raise InputError(f"a size cannot be {excerpt(size)}")
        return size

    def stored(self, declared: syntax.Type, value: Value, scope: Scope) -> Value:
        """The value as a name of this type holds it. Unlike a cast, this drops no fraction."""
        if declared.name in ("bit", "int", "uint") and isinstance(value, float) and not value.is_integer():
            raise InputError(f"a value of type {declared.name!r} must be whole, not {value}")
        return arithmetic.cast(declared.name, self.size(declared, scope), value)

    def loop_values(self, loop: syntax.For, scope: Scope) -> Sequence[Value]:
        if not isinstance(loop.values, syntax.Range):
            listed = self.value(loop.values, scope)
            if not isinstance(listed, Array):
                raise InputError(f"a loop runs over a range, a set or an array, not over {described(listed)}")
            return listed.members
        if loop.values.first is None or loop.values.last is None:
            raise InputError("an unbounded loop (a range without both ends) is not supported")
        first = self.integer(loop.values.first, scope, "a range's start")
        last = self.integer(loop.values.last, scope, "a range's end")
        step = self._step(loop.values, scope)
        check_limit((last - first) // step + 1, MAX_GATES, "turns of a loop")
        return _inclusive(first, last, step)

    def turn(self, loop: syntax.For, value: Value, scope: Scope) -> Scope:
        """The scope of the loop's turn with this value."""
        if loop.type is not None:
            value = self.stored(loop.type, value, scope)
        return Scope(Scope(scope, names={loop.name: value}))

    def _chain(self, expression: Expression, scope: Scope) -> Value:
        """Operators that group from the left, without recursion, since a sum may be long."""
        chain = []
        while isinstance(expression, syntax.Operator) and len(expression.operands) == 2:
            chain.append(expression)
            expression = expression.operands[0]
        value = self.value(expression, scope)
        for symbol, (_, right) in reversed(chain):
            value = self._binary(symbol, value, right, scope)
        return value

    def _binary(self, symbol: str, left: Value, right_side: Expression, scope: Scope) -> Value:
        if symbol in ("&&", "||"):
            first = arithmetic.as_condition(left)
            if first is (symbol == "||"):  # the left side settles it
                return first
            second = arithmetic.as_condition(self.value(right_side, scope))
            return both(first, second) if symbol == "&&" else either(first, second)
        right = self.value(right_side, scope)
        if symbol == "/" and self._version == 3 and isinstance(left, int) and isinstance(right, int) and right:
            if self._is_in_angle and left % right:
                self._warn_once("an angle divides two integers, which OpenQASM 3 rounds down; write 1.0/2, not 1/2")
            return left // right
        return arithmetic.binary(symbol, left, right)

    def _indexed(self, whole: Value, selector: Expression, scope: Scope) -> Value:
        if isinstance(whole, Qubits | Bits) and not whole.is_single:
            numbers = whole.numbers
            chosen = self._selected(len(numbers), selector, scope)
            is_single = isinstance(chosen, int)
            part = (numbers[chosen],) if isinstance(chosen, int) else [numbers[i] for i in chosen]
            if isinstance(whole, Qubits):
                return Qubits(part, is_single)
            return Bits(part, is_single, is_argument=whole.is_argument)
        if isinstance(whole, Array):
            chosen = self._selected(len(whole.members), selector, scope)
            return whole.members[chosen] if isinstance(chosen, int) else Array([whole.members[i] for i in chosen])
        is_range = isinstance(selector, syntax.Range)
        if isinstance(whole, int) and not is_range and (place := self.integer(selector, scope, "an index")) >= 0:
            return whole >> place & 1
        raise InputError("only a register, an array, or an integer from its lowest bit can be indexed")

    def _selected(self, length: int, selector: Expression, scope: Scope) -> int | Sequence[int]:
        if isinstance(selector, int) and 0 <= selector < length:  # nearly every operand, so worth the short cut
            return selector
        if isinstance(selector, syntax.Range):
            return self._slice(length, selector, scope)
        chosen = self.value(selector, scope)
        if isinstance(chosen, Array):
            return [self._place(length, member) for member in chosen.members]
        return self._place(length, chosen)

    def _place(self, length: int, value: Value) -> int:
        index = as_integer(value, "an index")
        lowest = -length if self._version == 3 else 0
        if not lowest <= index < length:
            raise InputError(f"the index {excerpt(index)} is out of range for {counted(length, 'member')}")
        return index % length

    def _slice(self, length: int, selector: syntax.Range, scope: Scope) -> range:
        step = self._step(selector, scope)
        first, last = (0, length - 1) if step > 0 else (length - 1, 0)
        if selector.first is not None:
            first = self._place(length, self.value(selector.first, scope))
        if selector.last is not None:
            end = self.integer(selector.last, scope, "an index")
            if end >= length and step > 0:
                self._warn_once("a slice runs past its register and is cut short; in OpenQASM it includes its end")
            else:
                last = self._place(length, end)
        return _inclusive(first, last, step)

    def _step(self, selector: syntax.Range, scope: Scope) -> int:
        step = 1 if selector.step is None else self.integer(selector.step, scope, "a range's step")
        if step == 0:
            raise InputError("a range's step cannot be 0")
        return step

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warn(message)


def _inclusive(first: int, last: int, step: int) -> range:
    return range(first, last + (1 if step > 0 else -1), step)
