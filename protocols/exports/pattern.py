"""Graphix patterns. Each use of a mayor is a node of its own, since a pattern cannot reset one."""

from collections.abc import Mapping
from typing import Any

from hamlets.circuits.commands import (
    Byproduct,
    Command,
    Entangle,
    LocalClifford,
    Measure,
    Prepare,
    closing_commands,
    measure_command,
)
from hamlets.circuits.to_graphix import make_pattern, measured_lazily
from hamlets.dynamic.timeline import eager, layers_of
from hamlets.model.measurements import Measurement
from hamlets.model.program import Program
from hamlets.partitioning.result import Partition
from protocols.exports.computation import computation
from protocols.exports.readout import Readout
from protocols.operations import Op, Protocol, written_out

_PAULI = {Op.MX: Measurement("XY", 0.0), Op.MY: Measurement("XY", 0.5), Op.MZ: Measurement("YZ", 0.0)}


def to_pattern(protocol: Protocol, split: Partition, parameters: Mapping[Any, Any]) -> Any:
    program = computation(protocol, split, parameters)
    writer = _Commands(protocol, program)
    for op, a, b in written_out(protocol).rows.tolist():
        writer.add(Op(op), a, b)
    commands = writer.commands + closing_commands(program, writer.node, writer.measured)
    inputs = [writer.first_node[v] for v in program.inputs]
    outputs = [writer.node[v] for v in program.outputs]
    pattern = make_pattern(inputs, commands, outputs)
    if split.dynamic is None and program.measurements:  # or a simulator would hold the whole graph at once
        narrowest = eager(program, layers_of(program, None))[0]
        pattern = measured_lazily(pattern, [writer.node[v] for v in narrowest.order.tolist()])
    pattern.hamlets = writer.hamlets
    readout = Readout(program)
    pattern.registers = {
        register.name: tuple(None if bit.output is None else outputs[bit.output] for bit in readout.bits_of(register))
        for register in readout.registers
    }
    return pattern


class _Commands:
    """Turns operations into commands. A vertex starts as the node of its label, if all labels are numbers."""

    def __init__(self, protocol: Protocol, program: Program) -> None:
        self.program = program
        self.homes = protocol.hamlets.tolist()
        labels: Any = program.labels
        self.first_node = list(labels if all(type(label) is int for label in labels) else range(len(labels)))
        self.next_node = max(self.first_node) + 1
        self.node = {v: self.first_node[v] for v in program.inputs}  # each qubit's current node
        self.hamlets: dict[int, int] = {}  # of each node
        self.commands: list[Command] = []
        self.outcomes: list[int] = []  # the node of each of the protocol's measurements
        self.measured: list[int] = []

    def add(self, op: Op, a: int, b: int) -> None:
        node = self.node
        if op == Op.PREPARE and a < len(self.program):
            if a not in node:
                self.commands.append(Prepare(self.first_node[a]))
            self._name(a, self.first_node[a])
        elif op == Op.INPUT:
            self._name(b, self.first_node[a])
        elif op == Op.RENAME:
            node[b] = node[a]
        elif op == Op.PREPARE:
            self._fresh(a)
        elif op == Op.BELL:
            self.commands.append(Entangle(self._fresh(a), self._fresh(b)))
        elif op == Op.CZ:
            self.commands.append(Entangle(node[a], node[b]))
        elif op == Op.CX:
            self._hadamard(b)
            self.commands.append(Entangle(node[a], node[b]))
            self._hadamard(b)
        elif op == Op.H:
            self._hadamard(a)
        elif op in (Op.S_DAG, Op.Z):
            self.commands.append(LocalClifford(node[a], "SS" if op == Op.Z else "SSS"))
        elif op in (Op.IF_X, Op.IF_Z):
            self.commands.append(Byproduct("X" if op == Op.IF_X else "Z", node[a], [self.outcomes[b]]))
        elif op == Op.MEASURE:
            self.commands.append(measure_command(self.program, a, node))
            self.measured.append(a)
        else:
            self.commands.append(Measure(node[a], _PAULI[op]))
            self.outcomes.append(node[a])

    def _hadamard(self, qubit: int) -> None:
        """As a J gate, since Graphix cannot standardise an E that follows a Hadamard."""
        old = self.node[qubit]
        new = self._fresh(qubit)
        self.commands += [Entangle(old, new), Measure(old, _PAULI[Op.MX]), Byproduct("X", new, [old])]

    def _name(self, qubit: int, node: int) -> None:
        self.node[qubit] = node
        self.hamlets[node] = self.homes[qubit]

    def _fresh(self, qubit: int) -> int:
        node = self.next_node
        self.next_node += 1
        self._name(qubit, node)
        self.commands.append(Prepare(node))
        return node
