"""From a circuit to a program.

Each wire is a chain of vertices: J(a) = H P(a) measures the last at angle -a and adds the next. CZ is an edge. A
phase on a parity is one vertex, measured in the plane YZ, joined to the wires' last vertices.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations

from hamlets.circuits.gates import Circuit, Gate
from hamlets.circuits.simplify import defer_cx, merge_single_qubit_gates
from hamlets.model.angles import Angle, Symbolic, parameter_of, quarter_turns
from hamlets.model.graph import from_edges
from hamlets.model.program import Correction, Measurement, Program, program_on


def plain(circuit: Circuit) -> Program:
    """One vertex for each J gate and one edge for each CZ. A phase rides on the next J of its wire."""
    gates, ends = _without_swaps(circuit)
    return _Chains(circuit, _j_and_cz(gates)).program(ends, {})


def simplified(circuit: Circuit) -> Program:
    gates, ends = _without_swaps(circuit)
    gates = list(merge_single_qubit_gates(defer_cx(merge_single_qubit_gates(gates, allow_x=True)), allow_x=False))
    cliffords: dict[int, str] = defaultdict(str)  # what ends a wire needs no vertex if it is a Clifford
    closed: set[int] = set()
    kept = []
    for gate in reversed(gates):
        turns = quarter_turns(gate.angle)
        if len(gate.wires) == 1 and gate.wires[0] not in closed and turns is not None:
            cliffords[gate.wires[0]] = ("H" if gate.name == "h" else "S" * turns) + cliffords[gate.wires[0]]
        else:
            closed.update(gate.wires)
            kept.append(gate)
    return _Chains(circuit, reversed(kept)).program(ends, cliffords)


TRANSLATIONS = {"plain": plain, "simplified": simplified}


def _without_swaps(circuit: Circuit) -> tuple[list[Gate], list[int]]:
    """The gates with swaps turned into renaming, and the wire on which each qubit ends."""
    wire_of, gates = list(range(circuit.wires)), []
    for gate in circuit.gates:
        if gate.name == "swap":
            a, b = gate.wires
            wire_of[a], wire_of[b] = wire_of[b], wire_of[a]
        else:
            gates.append(gate._replace(wires=tuple(wire_of[q] for q in gate.wires)))
    return gates, wire_of


def _j_and_cz(gates: Iterable[Gate]) -> Iterator[Gate]:
    """Spell out CX, and add J(a) J(0) wherever a phase has no J to ride on."""
    riding: dict[int, Angle] = {}
    for gate in gates:
        wire = gate.wires[-1]
        h = Gate("h", (wire,))
        if gate.name == "p":
            if len({parameter_of(gate.angle), parameter_of(riding.get(wire, 0))} - {None}) > 1:
                yield from (h, h)
                del riding[wire]
            riding[wire] = riding.get(wire, 0) + gate.angle
        elif gate.name != "cz":
            riding.pop(wire, None)
        yield from (h, Gate("cz", gate.wires), h) if gate.name == "cx" else (gate,)
    for wire, angle in riding.items():
        if quarter_turns(angle) != 0:
            yield from [Gate("h", (wire,))] * 2


class _Chains:
    def __init__(self, circuit: Circuit, gates: Iterable[Gate]) -> None:
        self.inputs, self.last = circuit.inputs, list(range(circuit.wires))
        self.near: list[set[int]] = [set() for _ in self.last]
        self.successor: dict[int, int] = {}
        self.phases: dict[tuple[tuple[int, ...], Hashable], Angle] = {}
        self.time: dict[Hashable, int] = {}  # of each measurement: a chain's vertex, or a key of `phases`
        for time, gate in enumerate(gates):
            vertices = tuple(sorted(self.last[wire] for wire in gate.wires))
            if gate.name == "h":
                self.successor[vertices[0]] = self.last[gate.wires[0]] = self._vertex(vertices)
                self.time[vertices[0]] = time
            elif gate.name == "cz":
                self._toggle(*vertices)
            else:
                key = vertices, parameter_of(gate.angle)
                self.phases[key], self.time[key] = self.phases.get(key, 0) + gate.angle, time

    def _vertex(self, neighbours: Iterable[int]) -> int:
        self.near.append(set())
        for u in neighbours:
            self._toggle(u, len(self.near) - 1)
        return len(self.near) - 1

    def _toggle(self, u: int, v: int) -> None:
        self.near[u] ^= {v}
        self.near[v] ^= {u}

    def _settle_phases(self) -> dict[int, Angle]:
        """Give each phase to a chain's vertex, to edges if it is a Clifford, or to a vertex of its own."""
        angles: dict[int, Angle] = defaultdict(float)
        for key, angle in self.phases.items():
            vertices, turns = key[0], quarter_turns(angle)
            clash = isinstance(angle, Symbolic) and isinstance(angles[vertices[0]], Symbolic)
            if turns is not None or (len(vertices) == 1 and vertices[0] in self.successor and not clash):
                for v in vertices:
                    angles[v] += angle
                for u, v in combinations(vertices if turns in (1, 3) else (), 2):
                    self._toggle(u, v)
            else:
                gadget = self._vertex(vertices)
                angles[gadget], self.time[gadget] = angle, self.time[key]
        return angles

    def program(self, ends: list[int], cliffords: dict[int, str]) -> Program:
        angles = self._settle_phases()
        order = sorted((v for v in self.time if isinstance(v, int)), key=self.time.__getitem__)
        number = {v: i for i, v in enumerate([*order, *(self.last[wire] for wire in ends)])}
        # A wrong outcome is undone by the stabilizer of the vertex's successor, or of the gadget itself.
        x: dict[int, tuple[int, ...]] = {after: (number[v],) for v, after in self.successor.items()}
        z: dict[int, list[int]] = defaultdict(list)
        for v in order:
            for u in self.near[self.successor.get(v, v)] - {v}:
                z[u].append(number[v])
        measurements = {
            number[v]: Measurement("XY", _wrap(-angles[v]), x.get(v, ()), tuple(z[v]))
            if v in self.successor
            else Measurement("YZ", _wrap(angles[v]), tuple(z[v]))
            for v in order
        }
        outputs = {
            number[v]: Correction(
                x.get(v, ()), tuple(z[v]), "S" * (quarter_turns(angles[v]) or 0) + cliffords.get(wire, "")
            )
            for wire in ends
            for v in [self.last[wire]]
        }
        edges = [(number[u], number[v]) for u, near in enumerate(self.near) for v in near if u < v]
        inputs = tuple(number[wire] for wire in range(self.inputs))
        return program_on(from_edges(range(len(number)), edges), inputs, measurements, outputs)


def _wrap(angle: Angle) -> Angle:
    return angle if isinstance(angle, Symbolic) else math.remainder(angle, 2) + 0.0
