"""The state that a Stim circuit of Clifford gates prepares from |0...0>.

Stim parses one line at a time, so that a fault has a line number. A REPEAT block is written out when it closes, once
its size is known to be within the limit. A reset before any gate on its qubit only chooses how that qubit starts.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import MAX_STATE_GATES, MAX_STIM_CHARACTERS, MAX_STIM_LINES, MAX_STIM_NESTING, check_limit
from hamlets.inputs.states.validity import check_qubit_count
from hamlets.model.stabilizers import Stabilizers

if TYPE_CHECKING:
    import stim

_BRACE = re.compile(r"\s*(?:\}|REPEAT(?:\[[^\]]*\])?\s+(?P<count>[^\s{]+)\s*\{)", re.IGNORECASE)
_WITHOUT_EFFECT = {"TICK", "QUBIT_COORDS", "SHIFT_COORDS", "I", "II"}
_RESETS = {"R": "I", "RX": "H", "RY": "H_YZ"}  # the gate that makes the same state from |0>
_ON_OUTCOMES = {"DETECTOR", "OBSERVABLE_INCLUDE", "MPAD"}
_HERALDED_NOISE = {"HERALDED_ERASE", "HERALDED_PAULI_CHANNEL_1"}
_ONLY_GATES = "a state is given by Clifford gates alone"


def circuit_stabilizers(text: str) -> Stabilizers:
    """Row i is what the circuit makes of the stabilizer that qubit i starts with."""
    import stim

    check_limit(len(text), MAX_STIM_CHARACTERS, "characters in a Stim circuit")
    check_limit(text.count("\n"), MAX_STIM_LINES, "lines in a Stim circuit")
    reader = _Reader()
    for number, line in enumerate(text.split("\n"), 1):
        with located(f"line {number}"):
            reader.read(line, number)
    return tableau_stabilizers(stim.Tableau.from_circuit(stim.Circuit(reader.finish())))


def tableau_stabilizers(tableau: stim.Tableau) -> Stabilizers:
    """The images of Z, which stabilize what the tableau makes of |0...0>."""
    check_qubit_count(len(tableau))
    _, _, x, z, _, negative = tableau.to_numpy()
    return Stabilizers(x, z, negative)


@dataclass
class _Block:
    """The whole circuit, or a REPEAT block that is still open."""

    line: int
    repeats: int
    gates: list[str] = field(default_factory=list)
    size: int = 0  # the targets of those gates
    resets: dict[int, int] = field(default_factory=dict)  # for each qubit that is reset in it, the line


class _Reader:
    def __init__(self) -> None:
        self.blocks = [_Block(line=0, repeats=1)]
        self.qubits = 0
        self.size = 0  # of all open blocks
        self.touched: set[int] = set()
        self.first_gates: dict[int, str] = {}

    def read(self, line: str, number: int) -> None:
        start = 0
        while brace := _BRACE.match(line, start):
            start = brace.end()
            if brace["count"] is None:
                self._close_block()
            elif repeats := parse_count(brace["count"], "the count of a REPEAT"):
                check_limit(len(self.blocks), MAX_STIM_NESTING, "nested REPEAT blocks")
                self.blocks.append(_Block(number, repeats))
            else:
                raise InputError("a REPEAT needs a count of at least 1")
        rest = line[start:].strip()
        if rest and not rest.startswith("#"):
            self._instruction(rest, number)

    def finish(self) -> str:
        """The circuit as unitary gates alone."""
        if len(self.blocks) > 1:
            raise InputError(f"line {self.blocks[-1].line}: this REPEAT block is never closed")
        check_qubit_count(self.qubits)
        starts = [f"{gate} {q}" for q, gate in self.first_gates.items()]
        return "\n".join([f"I {self.qubits - 1}", *starts, *self.blocks[0].gates])

    def _close_block(self) -> None:
        if len(self.blocks) == 1:
            raise InputError("this } closes no REPEAT block")
        block = self.blocks.pop()
        if block.repeats > 1 and (again := self.touched & block.resets.keys()):
            q = min(again)
            raise InputError(f"the block repeats line {block.resets[q]}, which then resets qubit {q} after a gate")
        self._grow(block.size * (block.repeats - 1))
        outer = self.blocks[-1]
        outer.gates += block.gates * block.repeats
        outer.size += block.size * block.repeats
        outer.resets |= block.resets

    def _grow(self, targets: int) -> None:
        self.size += targets
        check_limit(self.size, MAX_STATE_GATES, "gate targets, with REPEAT blocks written out,")

    def _instruction(self, text: str, number: int) -> None:
        circuit = _parse(text)
        instruction = circuit[0]
        name = instruction.name
        _check_kind(name)
        if circuit.num_qubits > self.qubits:
            self.qubits = circuit.num_qubits
            check_qubit_count(self.qubits)
        if name in _WITHOUT_EFFECT:
            return
        qubits = [target.qubit_value for target in instruction.targets_copy() if not target.is_combiner]
        if None in qubits:
            raise InputError(f"{name} is controlled by a measurement or a sweep bit, but {_ONLY_GATES}")
        block = self.blocks[-1]
        if name in _RESETS:
            if used := self.touched.intersection(qubits):
                raise InputError(f"{name} resets qubit {min(used)} after a gate on it; a reset may only come first")
            self.first_gates |= dict.fromkeys(qubits, _RESETS[name])
            block.resets |= dict.fromkeys(qubits, number)
        elif qubits:
            self._grow(len(qubits))
            self.touched.update(qubits)
            block.gates.append(text)
            block.size += len(qubits)


def _parse(text: str) -> stim.Circuit:
    """The circuit of the one instruction on a line."""
    import stim

    try:
        circuit = stim.Circuit(text + "\n")  # Stim needs the line's end to find that a tag is not closed
        if len(circuit) == 1 and circuit[0].name in ("SPP", "SPP_DAG"):
            circuit.decomposed()  # which refuses a product that is not Hermitian
    except (ValueError, IndexError, TypeError) as error:
        cause = "it is not Stim's syntax" if isinstance(error, UnicodeError | TypeError) else str(error).split("\n")[0]
        raise InputError(f"cannot read {excerpt(text)}: {cause:.200}") from None
    if len(circuit) != 1:
        raise InputError(f"expected one instruction, found {excerpt(text)}")
    return circuit


def _check_kind(name: str) -> None:
    import stim

    gate = stim.gate_data(name)
    if gate.is_unitary or name in _WITHOUT_EFFECT or name in _RESETS:
        return
    if name in _ON_OUTCOMES:
        raise InputError(f"{name} is about measurement outcomes, but {_ONLY_GATES}")
    kind = "a measurement" if gate.produces_measurements and name not in _HERALDED_NOISE else "noise"
    raise InputError(f"{name} is {kind}, but {_ONLY_GATES}")
