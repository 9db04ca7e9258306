"""A plan as plain gates on each hamlet's register, which the program exporters share.

All feed-forward is a Pauli gate conditioned on one bit: negating an angle or flipping an outcome is a Pauli gate
before the measurement.
"""

from typing import Any, NamedTuple

import numpy as np

from hamlets.base.arrays import rank_in_group
from hamlets.model.angles import Angle
from hamlets.model.labels import labels_to_json
from hamlets.model.program import pauli_domains
from protocols.exports.computation import computation
from protocols.operations import Op
from protocols.plan import Plan

Place = tuple[int, int]  # a hamlet, and an index in its register: villagers first, then mayors

_BASES = {Op.MX: ("h",), Op.MY: ("sdg", "h"), Op.MZ: ()}


class Gate(NamedTuple):
    """`reset`, `bell`, `measure` into `bit`, or a gate of OpenQASM's library, applied only if `bit` is set."""

    name: str
    qubits: tuple[Place, ...]
    bit: int | None = None
    angle: Angle | None = None  # in units of pi


class Gates:
    def __init__(self, plan: Plan) -> None:
        protocol, capacities = plan.protocol, np.array(plan.partition.network.capacities)
        keys, which = np.unique(protocol.hamlets.astype(np.int64) << 32 | protocol.slots, return_inverse=True)
        hamlet, is_mayor = keys >> 32, (keys & 0xFFFFFFFF) >= capacities[keys >> 32]
        self.villagers, self.mayors = (
            np.bincount(hamlet[on], minlength=len(capacities)).tolist() for on in (~is_mayor, is_mayor)
        )
        self._place = list(zip(protocol.hamlets.tolist(), rank_in_group(hamlet)[which].tolist(), strict=True))
        self._program = program = computation(plan, {})
        self.gates: list[Gate] = []
        self.bits = 0
        self._outcomes: list[int] = []
        self._signals: dict[int, int] = {}
        inputs, labels = set(program.inputs), labels_to_json(program.labels)
        for op, a, b in protocol.rows.tolist():
            self._add(Op(op), a, b, a in inputs)
        for v in program.measurements:
            if v not in self._signals:
                self._measure_vertex(v)
        for v, (x, z, clifford) in program.outputs.items():
            self._correct(v, x, z)
            self._apply(v, *clifford.lower())
        self.inputs: list[tuple[Any, Place]] = [(labels[v], self._place[v]) for v in program.inputs]
        self.outputs: list[tuple[Any, Place]] = [(labels[v], self._place[v]) for v in program.outputs]

    def _apply(self, q: int, *names: str) -> None:
        self.gates += [Gate(name, (self._place[q],)) for name in names]

    def _measure(self, q: int) -> int:
        self.gates.append(Gate("measure", (self._place[q],), self.bits))
        self.bits += 1
        return self.bits - 1

    def _add(self, op: Op, a: int, b: int, is_input: bool) -> None:
        if op == Op.PREPARE:  # an input starts in |0>, as in any circuit
            self._apply(a, *("reset", "h")[: 2 - is_input])
        elif op in (Op.BELL, Op.CZ, Op.CX):
            self.gates.append(Gate(op.name.lower(), (self._place[a], self._place[b])))
        elif op in (Op.IF_X, Op.IF_Z):
            self.gates.append(Gate(op.name[-1].lower(), (self._place[a],), self._outcomes[b]))
        elif op in _BASES:
            self._apply(a, *_BASES[op])
            self._outcomes.append(self._measure(a))
        elif op == Op.MEASURE:
            self._measure_vertex(a)
        else:
            self._apply(a, op.name.lower().replace("_dag", "dg"))

    def _correct(self, v: int, x: Any, z: Any) -> None:
        self.gates += [
            Gate(name, (self._place[v],), self._signals[u]) for name, us in (("x", x), ("z", z)) for u in sorted(us)
        ]

    def _measure_vertex(self, v: int) -> None:
        measurement = self._program.measurements[v]
        self._correct(v, *pauli_domains(measurement))
        turn = {"XY": ("rz", -measurement.angle), "YZ": ("rx", measurement.angle), "XZ": ("ry", -measurement.angle)}
        name, angle = turn[measurement.plane]
        if angle != 0:
            self.gates.append(Gate(name, (self._place[v],), angle=angle))
        self._apply(v, *["h"] * (name == "rz"))
        self._signals[v] = self._measure(v)
