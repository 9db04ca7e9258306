"""Parse statements. The two versions share one grammar, but version 2 reserves fewer words."""

import re
from collections.abc import Callable, Iterator
from functools import partial, reduce

from hamlets.base.errors import InputError, excerpt, warn
from hamlets.inputs.readers.qasm import syntax
from hamlets.inputs.readers.qasm.expressions import DURATION, TYPES, ExpressionParser
from hamlets.inputs.readers.qasm.pragmas import parse_pragma
from hamlets.inputs.readers.qasm.syntax import Action, Body, Expression, Operator, Statement
from hamlets.inputs.readers.qasm.tokens import END, Tokens, located_at

_REFUSED = {
    **dict.fromkeys(("duration", "stretch"), "timing"),
    **dict.fromkeys(("cal", "defcal", "defcalgrammar"), "calibration"),
    "while": "an unbounded loop",
    "extern": "an external function",
    "complex": "a complex number",
    "end": "ending early",
}
_MODIFIERS = ("ctrl", "negctrl", "inv", "pow")
_ASSIGNMENTS = ("=", "+=", "-=", "*=", "/=", "%=", "**=", "&=", "|=", "^=", "<<=", ">>=")


class StatementParser(ExpressionParser):
    """The method for a keyword starts after that word. It returns None for a statement that says nothing to run."""

    def __init__(self, tokens: Tokens, version: int) -> None:
        super().__init__(tokens, version)
        self._annotations: set[str] = set()
        self._keywords: dict[str, Callable[[], Action | None]] = {
            ";": lambda: None,
            "include": self._include,
            "qreg": partial(self._register, "qubit"),
            "creg": partial(self._register, "bit"),
            "gate": partial(self._gate_definition, is_opaque=False),
            "opaque": partial(self._gate_definition, is_opaque=True),
            "measure": self._measure,
            "reset": lambda: self._ended(syntax.ResetCall(self.operand())),
            "barrier": self._idle,
            "if": self._if,
        }
        if version == 3:
            self._keywords |= {
                **{word: partial(self._declaration, word) for word in (*TYPES, "qubit", "array")},
                **{word: partial(self._qualified, word) for word in ("const", "input", "output")},
                **{word: partial(self._jump, word) for word in ("break", "continue", "return")},
                "let": self._alias,
                "def": self._subroutine,
                "for": self._for,
                "switch": self._switch,
                "box": self._box,
                "delay": self._delay,
                "@": self._annotation,
            }

    def program(self) -> Iterator[Statement]:
        try:
            self._header()
            while self.tokens.current != END:
                yield from self._statement()
        except InputError as error:
            raise located_at(error, self.tokens.position) from None

    def _header(self) -> None:
        if self.tokens.accept("OPENQASM"):
            if not re.fullmatch(r"2(\.0)?|3(\.\d+)?", self.tokens.current):
                self.tokens.unexpected("version 2 or 3")
            self.tokens.take()
            self.tokens.expect(";")

    def _statement(self) -> Body:
        """One statement, or none."""
        word, position = self.tokens.current, self.tokens.position
        if word in self._keywords:
            action = self._keywords[self.tokens.take()]()
        elif self.version == 2:
            action = self._call_or_assignment()
        elif word in _REFUSED:
            raise InputError(f"{_REFUSED[word]} ({word!r}) is not supported")
        elif word in ("#", "pragma"):
            action = parse_pragma(self.tokens)
        elif word == "{":
            action = syntax.Box(self._body())
        else:
            action = self._call_or_assignment()
        return () if action is None else (Statement(action, position),)

    def _body(self) -> Body:
        """Statements in braces, or one without."""
        return self.nested(self._until_brace if self.tokens.accept("{") else self._statement)

    def _until_brace(self) -> Body:
        statements: list[Statement] = []
        while self.tokens.current not in ("}", END):
            statements += self._statement()
        self.tokens.expect("}")
        return tuple(statements)

    def _ended(self, action: Action) -> Action:
        self.tokens.expect(";")
        return action

    def _call_or_assignment(self) -> Action:
        modifiers = []
        while self.version == 3 and self.tokens.current in _MODIFIERS:
            word = self.tokens.take()
            modifiers.append(syntax.Modifier(word, self.bracketed() if self.tokens.current == "(" else None))
            self.tokens.expect("@")
        name = self.tokens.name()
        if not modifiers and (self.tokens.current == "[" or self.tokens.current in _ASSIGNMENTS):
            return self._assignment(self.indexed(name))
        angles = self.arguments()
        if self.tokens.current == "[":
            raise InputError("timing (a gate's duration) is not supported")
        return syntax.GateCall(name, angles, self.separated(self.operand, ";"), tuple(modifiers))

    def _assignment(self, target: Expression) -> Action:
        if self.tokens.current not in _ASSIGNMENTS:
            self.tokens.unexpected("'='")
        symbol = self.tokens.take().removesuffix("=")
        value = self.expression()
        return self._ended(syntax.Assignment(target, Operator(symbol, (target, value)) if symbol else value))

    def _measure(self) -> Action:
        measurement = syntax.Measurement(self.operand())
        target = self.operand() if self.tokens.accept("->") else None
        return self._ended(syntax.Assignment(target, measurement))

    def _idle(self) -> Action:
        return syntax.Idle(self.separated(self.operand, ";"))

    def _include(self) -> Action:
        if not self.tokens.current.startswith(('"', "'")):
            self.tokens.unexpected("a file's name in quotes")
        return self._ended(syntax.Include(self.tokens.take()[1:-1]))

    def _register(self, kind: str) -> Action:
        name = self.tokens.name()
        return self._ended(syntax.Declaration(self.type(kind), name))

    def _qualified(self, qualifier: str) -> Action:
        return self._declaration(self._type_name("array"), qualifier)

    def _type_name(self, *others: str) -> str:
        word = self.tokens.current
        if word in _REFUSED:
            raise InputError(f"{_REFUSED[word]} ({word!r}) is not supported")
        if word not in (*TYPES, *others):
            self.tokens.unexpected("a type")
        return self.tokens.take()

    def _declaration(self, kind: str, qualifier: str = "") -> Action:
        length = None
        if kind == "array":
            self.tokens.expect("[")
            declared = self.type(self._type_name())
            self.tokens.expect(",")
            length = self.expression()
            if not self.tokens.accept("]"):
                raise InputError("an 'array' of more than one dimension is not supported")
        else:
            declared = self.type(kind)
        name = self.tokens.name()
        value = self.expression() if self.tokens.accept("=") else None
        return self._ended(syntax.Declaration(declared, name, value, qualifier, length))

    def _alias(self) -> Action:
        name = self.tokens.name()
        self.tokens.expect("=")
        return self._ended(syntax.Alias(name, self.expression()))

    def _gate_definition(self, is_opaque: bool) -> Action:
        name = self.tokens.name()
        angles = self.separated(self.tokens.name, ")") if self.tokens.accept("(") else ()
        qubits = self.separated(self.tokens.name, ";" if is_opaque else "{")
        return syntax.GateDefinition(name, angles, qubits, None if is_opaque else self.nested(self._until_brace))

    def _subroutine(self) -> Action:
        name = self.tokens.name()
        self.tokens.expect("(")
        parameters = self.separated(self._parameter, ")")
        result = self.type(self._type_name()) if self.tokens.accept("->") else None
        return syntax.Subroutine(name, parameters, result, self._body())

    def _parameter(self) -> syntax.Declaration:
        declared = self.type(self._type_name("qubit"))
        return syntax.Declaration(declared, self.tokens.name())

    def _jump(self, keyword: str) -> Action:
        has_value = keyword == "return" and self.tokens.current != ";"
        return self._ended(syntax.Jump(keyword, self.expression() if has_value else None))

    def _if(self) -> Action:
        condition = self.bracketed()
        then = self._body()
        has_else = self.version == 3 and self.tokens.accept("else")
        return syntax.If(condition, then, self._body() if has_else else ())

    def _switch(self) -> Action:
        """As a chain of `if` and `else`."""
        position = self.tokens.position
        target = self.bracketed()
        self.tokens.expect("{")
        cases = []
        while self.tokens.accept("case"):
            if self.tokens.current == "{":
                self.tokens.unexpected("a value")
            tests = [Operator("==", (target, value)) for value in self.separated(self.expression, "{")]
            condition = reduce(lambda first, second: Operator("||", (first, second)), tests)
            cases.append(syntax.If(condition, self.nested(self._until_brace)))
        rest = self._body() if self.tokens.accept("default") else ()
        self.tokens.expect("}")
        for case in reversed(cases):
            rest = (Statement(case._replace(otherwise=rest), position),)
        return syntax.Box(rest)

    def _for(self) -> Action:
        declared = self.type(self.tokens.take()) if self.tokens.current in TYPES else None
        name = self.tokens.name()
        self.tokens.expect("in")
        if self.tokens.accept("["):
            values = self.selector()
            self.tokens.expect("]")
        else:
            values = self.expression()
        return syntax.For(declared, name, values, self._body())

    def _box(self) -> Action:
        if self.tokens.current == "[":
            self._fixed_duration("box")
        return syntax.Box(self._body())

    def _delay(self) -> Action:
        self._fixed_duration("delay")
        return self._idle()

    def _fixed_duration(self, keyword: str) -> None:
        """A duration that is written out, such as `[100ns]`, changes no state."""
        self.tokens.expect("[")
        written = self.tokens.take()
        if self.tokens.current.isalpha():  # a unit after a space
            written += self.tokens.take()
        if not (re.match(r"[0-9.]", written) and DURATION.fullmatch(written) and self.tokens.accept("]")):
            raise InputError(f"timing (a {keyword!r} whose duration is not a number with a unit) is not supported")

    def _annotation(self) -> None:
        keyword = "".join(self.tokens.rest_of_line().split()[:1])
        if keyword not in self._annotations:
            self._annotations.add(keyword)
            warn(f"the annotation {excerpt('@' + keyword)} is not used")
