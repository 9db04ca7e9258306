"""OpenQASM 2 and 3, parsed by Qiskit."""

import contextlib
import io
import re
from itertools import accumulate
from typing import Any

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_DEFINED_GATES, MAX_DEFINITIONS, MAX_GATES, MAX_QUBITS, check_limit
from hamlets.inputs.readers.builder import Builder

_COMMENT = re.compile(r"//.*|/\*[\s\S]*?\*/")
_REGISTER = re.compile(r"\b(?:(?:qreg|creg)\s+(\w+)|qubit|bit)\s*\[\s*([^\]]*?)\s*\]\s*(\w*)")
_MAX_NESTING = 100  # of brackets, which the parsers follow by recursion
_LONGEST_MESSAGE = 300  # characters of the importer's complaint, to keep it readable


def read(text: str) -> list[Builder]:
    from hamlets.circuits.from_qiskit import from_qiskit  # loads Qiskit

    return [lambda: from_qiskit(_parse(text))]


def _parse(text: str) -> Any:
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n") or " ", text).replace("\xa0", " ")
    _check_sizes(text)
    version = re.search(r"\bOPENQASM\s+(\d)", text)
    is_qasm3 = version[1] == "3" if version else re.search(r"stdgates\.inc|\bqubit\s*(\[|\w+\s*;)", text)
    return _parse_qasm3(text) if is_qasm3 else _parse_qasm2(text)


def _check_sizes(text: str) -> None:
    """Qiskit builds every bit, and every gate on a whole register, as it parses. So sizes are checked before."""
    totals = {"qubits": 0, "classical bits": 0}
    sizes = {}
    for found in _REGISTER.finditer(text):
        what = "qubits" if found[0].startswith("q") else "classical bits"
        if not (found[2].isascii() and found[2].isdigit()):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"line {line}: a register's size must be written as a number")
        sizes[found[1] or found[3]] = int(found[2][:30])
        totals[what] += int(found[2][:30])
        check_limit(totals[what], MAX_QUBITS, what)
    check_limit(text.count(";"), MAX_GATES, "statements")
    check_limit(len(re.findall(r"\bgate\s", text)), MAX_DEFINITIONS, "gate definitions")
    depths = accumulate(1 if bracket[0] in "({" else -1 for bracket in re.finditer("[(){}]", text))
    check_limit(max(depths, default=0), _MAX_NESTING, "nested brackets")
    statements = re.sub(r"\bgate\s[^{}]*\{[^{}]*\}|\bbarrier\b[^;]*", "", text).split(";")
    operands = (re.findall(r"\b(\w+)\s*(?:,|$)", statement) for statement in statements)
    check_limit(sum(max((sizes.get(name, 1) for name in names), default=1) for names in operands), MAX_GATES, "gates")


def _parse_qasm2(text: str) -> Any:
    from qiskit import qasm2
    from qiskit.circuit import Delay

    defined = set(re.findall(r"\bgate\s+(\w+)", text))  # a file's own definition wins over the library's
    legacy = [gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.name not in defined and gate.name != "delay"]
    if re.search(r"\bopaque\s+delay\s*\(\s*\w+\s*\)\s*\w+\s*;", text):  # as Qiskit writes its own
        legacy.append(qasm2.CustomInstruction("delay", 1, 1, lambda _: Delay(0)))
    try:
        return qasm2.loads(
            text, include_path=(), custom_instructions=legacy, custom_classical=qasm2.LEGACY_CUSTOM_CLASSICAL
        )
    except qasm2.QASM2Error as error:
        raise InputError(re.sub(r"^<input>:(\d+),\d+", r"line \1", error.message)) from None
    except (RecursionError, OverflowError) as error:
        raise InputError(f"Qiskit cannot read it: {error}") from None


def _parse_qasm3(text: str) -> Any:
    from qiskit_qasm3_import import parse

    sizes: dict[str, int] = {}  # this importer writes every definition out as it reads it
    for name, body in re.findall(r"\bgate\s+(\w+)[^{};]*\{([^{}]*)\}", text):
        sizes[name] = body.count(";") + sum(sizes.get(word, 0) for word in re.findall(r"\w+", body))
    check_limit(sum(sizes.values()), MAX_DEFINED_GATES, "gates in OpenQASM 3 definitions, written out,")
    complaints = io.StringIO()
    try:
        with contextlib.redirect_stderr(complaints):  # the parser prints syntax errors rather than raise them
            return parse(text)
    except Exception as error:  # the importer lets errors of any class through
        cause = getattr(error, "message", None) or str(error) or complaints.getvalue()
        token = getattr(next(iter(getattr(error.__cause__, "args", ())), None), "offendingToken", None)
        if token is not None:
            cause = f"line {token.line}: unexpected {token.text!r}"
        message = re.sub(r"^(?:L|line )?(\d+)[,:]C?\d+:?", r"line \1:", cause.strip())
        raise InputError(message[:_LONGEST_MESSAGE]) from None
