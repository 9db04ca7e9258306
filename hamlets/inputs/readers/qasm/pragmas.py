"""Braket's pragmas. Any other may change what the circuit means, so it is refused."""

import re

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.readers.qasm.expressions import ExpressionParser
from hamlets.inputs.readers.qasm.syntax import Action, MatrixGate
from hamlets.inputs.readers.qasm.tokens import END, LineError, Tokens

# These say how to compile the circuit and what to report of its final state, which is ours to deliver whole.
_ABOUT_THE_RUN = re.compile(r"#?\s*pragma\s+braket\s+(verbatim|result)\b")
_UNITARY = re.compile(r"#?\s*pragma\s+braket\s+unitary\s*\(\s*\[([^()]*)\]\s*\)(.*)")


def parse_pragma(tokens: Tokens) -> Action | None:
    position = tokens.position
    line = tokens.rest_of_line()
    try:
        if _ABOUT_THE_RUN.match(line):
            return None
        if found := _UNITARY.match(line):
            parser = ExpressionParser(Tokens(found[2]), 3)
            return MatrixGate(_rows(found[1]), parser.separated(parser.operand, END))
        raise InputError(f"the pragma {excerpt(line.strip())} is not supported")
    except InputError as error:
        raise LineError(error, position) from None


def _rows(text: str) -> list[list[complex]]:
    rows = re.findall(r"\[([^][]*)\]", re.sub(r"\s", "", text).replace("im", "j"))
    try:
        return [[complex(entry) for entry in row.split(",")] for row in rows]
    except ValueError:
        raise InputError("each entry of the matrix must be a number such as 0.6 + 0.8im") from None
