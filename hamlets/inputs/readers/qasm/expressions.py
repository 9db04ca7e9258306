"""Parse expressions, by precedence climbing."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_limit
from hamlets.inputs.readers.qasm import syntax
from hamlets.inputs.readers.qasm.limits import MAX_INTEGER_BITS, MAX_NESTING
from hamlets.inputs.readers.qasm.syntax import Expression, Operator
from hamlets.inputs.readers.qasm.tokens import Tokens, is_name

T = TypeVar("T")

TYPES = ("bit", "bool", "int", "uint", "float", "angle")
DURATION = re.compile(r"[0-9._eE+-]*(dt|ns|us|µs|ms|s)")

# From the loosest to the tightest. A sign binds between the last two.
_LEVELS = ("++", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "**")
_PRECEDENCE = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols.split()}
_INTEGER_BASES = {"0x": 16, "0o": 8, "0b": 2}


class ExpressionParser:
    def __init__(self, tokens: Tokens, version: int) -> None:
        self.tokens = tokens
        self.version = version
        self._depth = 0

    def expression(self, loosest: int = 0) -> Expression:
        """An expression whose operators, outside brackets, are at this level or tighter."""
        left = self._signed()
        while True:
            symbol = self.tokens.current
            if symbol == "^" and self.version == 2:
                symbol = "**"
            level = _PRECEDENCE.get(symbol, -1)
            if level < loosest:
                return left
            self.tokens.take()
            right = self.expression(level if symbol == "**" else level + 1)  # only powers group from the right
            left = Operator(symbol, (left, right))

    def operand(self) -> Expression:
        """A name or a physical qubit, with any indices."""
        is_physical = self.tokens.current.startswith("$") and self.tokens.current != "$"
        return self.indexed(self.tokens.take() if is_physical else self.tokens.name())

    def indexed(self, whole: Expression) -> Expression:
        while self.tokens.accept("["):
            whole = syntax.Indexed(whole, self.nested(self.selector))
            self.tokens.expect("]")
        return whole

    def selector(self) -> Expression:
        """What stands in square brackets: an expression, or a range with any of its parts left out."""
        first = None if self.tokens.current == ":" else self.expression()
        if first is not None and self.tokens.current != ":":
            return first
        self.tokens.expect(":")
        second = None if self.tokens.current in (":", "]") else self.expression()
        if not self.tokens.accept(":"):
            return syntax.Range(first, None, second)
        return syntax.Range(first, second, None if self.tokens.current == "]" else self.expression())

    def type(self, name: str) -> syntax.Type:
        """The type whose name was just taken."""
        if not self.tokens.accept("["):
            return syntax.Type(name)
        size = self.nested(self.expression)
        self.tokens.expect("]")
        return syntax.Type(name, size)

    def separated(self, parse: Callable[[], T], closing: str) -> tuple[T, ...]:
        """Items with commas between them, and the token that closes the list."""
        items = []
        while self.tokens.current != closing:
            items.append(parse())
            if not self.tokens.accept(","):
                break
        self.tokens.expect(closing)
        return tuple(items)

    def arguments(self) -> tuple[Expression, ...]:
        """Those in round brackets, if any come next."""
        return self.separated(self._inner, ")") if self.tokens.accept("(") else ()

    def bracketed(self) -> Expression:
        self.tokens.expect("(")
        inner = self._inner()
        self.tokens.expect(")")
        return inner

    def nested(self, parse: Callable[[], T]) -> T:
        self._depth += 1
        check_limit(self._depth, MAX_NESTING, "nested brackets")
        parsed = parse()
        self._depth -= 1
        return parsed

    def _inner(self) -> Expression:
        return self.nested(self.expression)

    def _signed(self) -> Expression:
        if self.tokens.current in ("-", "+", "!", "~"):
            return Operator(self.tokens.take(), (self.expression(_PRECEDENCE["**"]),))
        return self.indexed(self._atom())

    def _atom(self) -> Expression:
        token = self.tokens.current
        if token[:1].isdigit() or token.startswith("."):
            number = _number(token)
            self.tokens.take()
            return number
        if is_name(token):
            return self._named(self.tokens.take())
        if token == "(":
            return self.bracketed()
        if self.tokens.accept("{"):
            return syntax.Listed(self.separated(self._inner, "}"))
        if re.fullmatch(r'"[01][01_]*"', token):
            return _number("0b" + self.tokens.take().strip('"'))
        if not token.startswith("$"):
            self.tokens.unexpected("a value")
        return self.operand()

    def _named(self, name: str) -> Expression:
        if name == "measure":
            return syntax.Measurement(self.operand())
        if self.version == 3 and name in TYPES:
            return syntax.Cast(self.type(name), self.bracketed())
        if self.version == 3 and name == "durationof":
            raise InputError("timing ('durationof') is not supported")
        return syntax.FunctionCall(name, self.arguments()) if self.tokens.current == "(" else name


def _number(token: str) -> int | float:
    with suppress(ValueError):
        base = _INTEGER_BASES.get(token[:2].lower(), 10)
        if base == 10 and not token.replace("_", "").isdigit():
            return float(token)
        number = int(token, base)
        check_limit(number.bit_length(), MAX_INTEGER_BITS, "bits in an integer")
        return number
    if DURATION.fullmatch(token):
        raise InputError(f"timing (the duration {excerpt(token)}) is not supported")
    raise InputError(f"{excerpt(token)} is not a real number of at most {MAX_INTEGER_BITS:,} bits")
