"""Graphix patterns. Each use of a mayor is a node of its own, since a pattern cannot reset one."""

from collections.abc import Mapping
from typing import Any

from hamlets.circuits.graphix_objects import Command, closing_commands, make_pattern, measure_command, measured_lazily
from hamlets.dynamic.timeline import eager, layers_of
from hamlets.model.program import Measurement, Program
from protocols.exports.computation import computation
from protocols.operations import Op
from protocols.plan import Plan

_PAULI = {Op.MX: Measurement("XY", 0.0), Op.MY: Measurement("XY", 0.5), Op.MZ: Measurement("YZ", 0.0)}


def to_pattern(plan: Plan, parameters: Mapping[str, float]) -> Any:
    program = computation(plan, parameters)
    writer = _Commands(plan, program)
    for op, a, b in plan.protocol.rows.tolist():
        writer.add(Op(op), a, b)
    commands = writer.commands + closing_commands(program, writer.node, writer.measured)
    inputs, outputs = [writer.first_node[v] for v in program.inputs], [writer.node[v] for v in program.outputs]
    pattern = make_pattern(inputs, commands, outputs)
    if plan.partition.dynamic is None and program.measurements:  # or a simulator would hold the whole graph at once
        narrowest = eager(program, layers_of(program, None))[0]
        pattern = measured_lazily(pattern, [writer.node[v] for v in narrowest.order.tolist()])
    pattern.hamlets = writer.hamlets
    return pattern


class _Commands:
    def __init__(self, plan: Plan, program: Program) -> None:
        self.program, self.homes = program, plan.protocol.hamlets.tolist()
        labels: Any = program.labels
        self.first_node = list(labels if all(type(label) is int for label in labels) else range(len(labels)))
        self.next_node = max(self.first_node) + 1
        self.node = {v: self.first_node[v] for v in program.inputs}
        self.hamlets = dict(zip(self.first_node, self.homes, strict=False))
        self.commands: list[Command] = []
        self.outcomes: list[int] = []
        self.measured: list[int] = []

    def add(self, op: Op, a: int, b: int) -> None:
        node = self.node
        if op == Op.PREPARE and a < len(self.program):
            self.commands += [] if a in node else [("N", self.first_node[a])]
            node[a] = self.first_node[a]
        elif op == Op.PREPARE:
            self._fresh(a)
        elif op == Op.BELL:
            self.commands.append(("E", self._fresh(a), self._fresh(b)))
        elif op == Op.CZ:
            self.commands.append(("E", node[a], node[b]))
        elif op == Op.CX:
            for part, first, second in ((Op.H, b, -1), (Op.CZ, a, b), (Op.H, b, -1)):
                self.add(part, first, second)
        elif op == Op.H:  # as a J gate: Graphix cannot standardise an E that follows a Hadamard
            old, new = node[a], self._fresh(a)
            self.commands += [("E", old, new), ("M", old, _PAULI[Op.MX]), ("X", new, [old])]
        elif op in (Op.S_DAG, Op.Z):
            self.commands.append(("C", node[a], "SS" if op == Op.Z else "SSS"))
        elif op in (Op.IF_X, Op.IF_Z):
            self.commands.append((op.name[-1], node[a], [self.outcomes[b]]))
        elif op == Op.MEASURE:
            self.commands.append(measure_command(self.program, a, node))
            self.measured.append(a)
        else:
            self.commands.append(("M", node[a], _PAULI[op]))
            self.outcomes.append(node[a])

    def _fresh(self, qubit: int) -> int:
        self.node[qubit], self.hamlets[self.next_node] = self.next_node, self.homes[qubit]
        self.commands.append(("N", self.next_node))
        self.next_node += 1
        return self.node[qubit]
