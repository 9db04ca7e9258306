"""A plan as plain gates on each hamlet's register, which the program exporters share.

All feed-forward is a Pauli gate conditioned on one bit: negating an angle or flipping an outcome is a Pauli gate
before the measurement. A rotation by a multiple of pi / 2 is written as Clifford gates, for stabilizer simulators.
"""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from hamlets.model.angles import Angle, Symbolic, quarter_turns, tidy
from hamlets.model.binding import parameters_of
from hamlets.model.labels import labels_to_json
from hamlets.model.measurements import pauli_domains
from hamlets.partitioning.result import Partition
from protocols.exports.computation import computation
from protocols.exports.options import Options
from protocols.exports.readout import Readout, unused_name
from protocols.operations import TWO_QUBIT, Op, Protocol

_GATE_NAMES = {Op.BELL: "bell", Op.CZ: "cz", Op.CX: "cx", Op.H: "h", Op.S_DAG: "sdg", Op.Z: "z"}
_CONDITIONED = {Op.IF_X: "x", Op.IF_Z: "z"}
_TURNS_TO_Z = {Op.MX: ("h",), Op.MY: ("sdg", "h"), Op.MZ: ()}
# Each rotation by 0, 1, 2 and 3 quarter turns, up to a phase.
_CLIFFORD_ROTATIONS = {
    "rz": ((), ("s",), ("z",), ("sdg",)),
    "rx": ((), ("h", "s", "h"), ("x",), ("h", "sdg", "h")),
    "ry": ((), ("z", "h"), ("z", "x"), ("h", "z")),
}


class Place(NamedTuple):
    """A qubit of a hamlet's register, which has the villagers that are used and then the mayors."""

    hamlet: int
    qubit: int


class Port(NamedTuple):
    """Where an input starts or an output ends."""

    label: Any  # the vertex's, as JSON holds it
    place: Place


class Gate(NamedTuple):
    """`reset`, `bell`, `measure` into `bit`, or a gate of OpenQASM's library, applied only if `bit` is set.

    An input starts with `reset`, in |0> as in any circuit. A resident one has `input` instead, and is left as it is.
    """

    name: str
    qubits: tuple[Place, ...]
    bit: int | None = None
    angle: Angle | None = None  # in units of pi


class Gates:
    """The gates in order, with the size of each register and the number of bits that they measure.

    They leave the outputs unmeasured. `readout` says which of the user's bits each output then fills.
    """

    def __init__(self, protocol: Protocol, split: Partition, options: Options) -> None:
        self.villagers, self.mayors, self._place = _registers(protocol, split.network.capacities)
        self._program = program = computation(protocol, split, options.parameters)
        self._keeps_rotations = options.unmeasured
        self.parameters = parameters_of(program)
        self.readout = Readout(None if options.unmeasured else program)
        self.qubit_names = [] if options.unmeasured else list(program.qubits)
        self._inputs = set(program.inputs)
        self._outcomes: list[int] = []  # the bit of each of the protocol's measurements
        self._signals: dict[int, int | None] = {}  # and of each measured vertex; None if it is 0, for one done in place
        self._starts = {v: v for v in program.inputs}  # the qubit in which each input starts
        self._input_gate = "input" if split.resident else "reset"
        self.gates: list[Gate] = []
        self.bits = 0
        for op, a, b in protocol.rows.tolist():
            self._add(Op(op), a, b)
        for v in program.measurements:
            if v not in self._signals:
                self._measure_vertex(v)
        for v, correction in program.outputs.items():
            self._correct(v, correction.x, correction.z)
            self._apply(v, *correction.clifford.lower())
        if not options.unmeasured:
            self._name_placeholders()
        labels = labels_to_json(program.labels)
        self.inputs = [Port(labels[v], self._place[self._starts[v]]) for v in program.inputs]
        self.outputs = [Port(labels[v], self._place[v]) for v in program.outputs]

    def symbols(self) -> list[Hashable]:
        """The parameters and expressions that the angles use, in order of first use."""
        return list(dict.fromkeys(gate.angle.parameter for gate in self.gates if isinstance(gate.angle, Symbolic)))

    def _name_placeholders(self) -> None:
        """Put names in place of Graphix's placeholders. Two of those may share a name and yet differ."""
        names: dict[Hashable, str] = {symbol: symbol for symbol in self.symbols() if isinstance(symbol, str)}
        placeholders = [symbol for symbol in self.symbols() if symbol not in names]
        if not placeholders:
            return
        taken = set(names.values())
        for placeholder in placeholders:
            name = str(placeholder)
            names[placeholder] = unused_name(name, taken.union(self.parameters.names)) if name in taken else name
            taken.add(names[placeholder])
        all_names = dict.fromkeys([*self.parameters.names, *(names[placeholder] for placeholder in placeholders)])
        self.parameters = replace(self.parameters, names=tuple(all_names))
        for i, gate in enumerate(self.gates):
            if isinstance(gate.angle, Symbolic):
                self.gates[i] = gate._replace(angle=replace(gate.angle, parameter=names[gate.angle.parameter]))

    def _apply(self, q: int, *names: str) -> None:
        self.gates += [Gate(name, (self._place[q],)) for name in names]

    def _measure(self, q: int) -> int:
        self.gates.append(Gate("measure", (self._place[q],), self.bits))
        self.bits += 1
        return self.bits - 1

    def _add(self, op: Op, a: int, b: int) -> None:
        if op == Op.PREPARE and a in self._inputs:
            self._apply(a, self._input_gate)
        elif op == Op.PREPARE:
            self._apply(a, "reset", "h")
        elif op == Op.INPUT:
            self._starts[a] = b
            self._apply(b, self._input_gate)
        elif op == Op.ADVANCE:
            self._turn_to_z(a)
            self._signals[a] = None
        elif op == Op.ROTATE:
            self._rotate_for_gadget(a, b)
        elif op in TWO_QUBIT:
            self.gates.append(Gate(_GATE_NAMES[op], (self._place[a], self._place[b])))
        elif op in _CONDITIONED:
            self.gates.append(Gate(_CONDITIONED[op], (self._place[a],), self._outcomes[b]))
        elif op in _TURNS_TO_Z:
            self._apply(a, *_TURNS_TO_Z[op])
            self._outcomes.append(self._measure(a))
        elif op == Op.MEASURE:
            self._measure_vertex(a)
        elif op != Op.RENAME:
            self._apply(a, _GATE_NAMES[op])

    def _correct(self, v: int, x_domain: Iterable[int], z_domain: Iterable[int]) -> None:
        for pauli, domain in (("x", x_domain), ("z", z_domain)):
            for u in sorted(domain):
                if self._signals[u] is not None:
                    self.gates.append(Gate(pauli, (self._place[v],), self._signals[u]))

    def _rotate(self, v: int, rotation: str, angle: Angle) -> None:
        turns = None if isinstance(angle, Symbolic) or self._keeps_rotations else quarter_turns(tidy(angle))
        if turns is not None:
            self._apply(v, *_CLIFFORD_ROTATIONS[rotation][turns])
        elif angle != 0:
            self.gates.append(Gate(rotation, (self._place[v],), angle=angle))

    def _rotate_for_gadget(self, gadget: int, q: int) -> None:
        """An X on either side negates the angle."""
        measurement = self._program.measurements[gadget]
        self._correct(q, measurement.adapt, ())
        self._rotate(q, "rz", measurement.angle)
        self._correct(q, measurement.adapt, ())
        self._signals[gadget] = None

    def _measure_vertex(self, v: int) -> None:
        self._turn_to_z(v)
        self._signals[v] = self._measure(v)

    def _turn_to_z(self, v: int) -> None:
        """Rotate the measurement's axis onto Z, by way of X if it lies in the plane XY."""
        measurement = self._program.measurements[v]
        self._correct(v, *pauli_domains(measurement))
        rotation = {"XY": "rz", "YZ": "rx", "XZ": "ry"}[measurement.plane]
        angle = measurement.angle if measurement.plane == "YZ" else -measurement.angle
        self._rotate(v, rotation, angle)
        if measurement.plane == "XY":
            self._apply(v, "h")


def _registers(protocol: Protocol, capacities: tuple[int, ...]) -> tuple[list[int], list[int], list[Place]]:
    """How many villagers and mayors each hamlet uses, and each qubit's place once unused slots are left out."""
    slots = list(zip(protocol.hamlets.tolist(), protocol.slots.tolist(), strict=True))
    villagers = [0] * len(capacities)
    mayors = [0] * len(capacities)
    place = {}
    for hamlet, slot in sorted(set(slots)):
        place[hamlet, slot] = Place(hamlet, villagers[hamlet] + mayors[hamlet])
        if slot < capacities[hamlet]:
            villagers[hamlet] += 1
        else:
            mayors[hamlet] += 1
    return villagers, mayors, [place[slot] for slot in slots]
