"""From a file's text to its circuit."""

import re
from collections import Counter

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_DEFINITIONS, MAX_GATES, check_limit
from hamlets.circuits.deferral import elementary
from hamlets.circuits.gates import Circuit
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.qasm.controls import least_gates
from hamlets.inputs.readers.qasm.interpreter import Interpreter
from hamlets.inputs.readers.qasm.limits import MAX_NESTING, check_gates
from hamlets.inputs.readers.qasm.statements import StatementParser
from hamlets.inputs.readers.qasm.tokens import LineError, Tokens, without_comments
from hamlets.model.source import LIBRARY, SourceCircuit

_HEADER = re.compile(r"\bOPENQASM\s+([23])")
_ONLY_IN_VERSION_3 = re.compile(r"stdgates\.inc|\bqubit\s*(\[|\w+\s*;)|\$\d")


def read(text: str) -> list[Builder]:
    def build() -> Circuit:
        try:
            return elementary(_source(without_comments(text)))
        except RecursionError:
            raise InputError("definitions, conditions or expressions are nested too deeply") from None

    return [build]


def _source(text: str) -> SourceCircuit:
    _check_length(text)
    version = _version(text)
    interpreter = Interpreter(version)
    try:
        interpreter.run_program(StatementParser(Tokens(text), version).program())
    except LineError as error:
        raise error.in_text(text) from None
    return interpreter.source()


def _version(text: str) -> int:
    if header := _HEADER.search(text):
        return int(header[1])
    return 3 if _ONLY_IN_VERSION_3.search(text) else 2


def _check_length(text: str) -> None:
    """Refuse a file that plainly lists too many gates, without the time that parsing them takes."""
    check_limit(text.count(";"), MAX_GATES, "statements")
    check_limit(len(re.findall(r"\bgate\s", text)), MAX_DEFINITIONS, "gate definitions")
    sizes = {name: least_gates(name, 0) for name in LIBRARY}
    sizes |= dict.fromkeys(re.findall(r"\b(?:gate|def)\s+(\w+)", text), 0)
    for name, body in re.findall(r"\bgate\s+(\w+)[^{};]*+\{([^{}]*)\}", text):
        sizes[name] = _listed_gates(body, sizes)
    for _ in range(MAX_NESTING):  # what is in braces may never run
        text, blocks = re.subn(r"\{[^{}]*\}", ";", text)
        if not blocks:
            break
    check_gates(_listed_gates(text, sizes))


def _listed_gates(statements: str, sizes: dict[str, int]) -> int:
    calls = Counter(re.findall(r";\s*(\w+)", ";" + statements))
    return sum(count * sizes.get(name, 0) for name, count in calls.items())
