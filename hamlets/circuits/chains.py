"""Lay a circuit of H, CZ and phases out as a program.

Each wire is a chain of vertices: J(a) = H P(a) measures the last at angle -a and adds the next. CZ is an edge. A
phase on a parity is a phase gadget: one vertex, measured in the plane YZ, joined to the wires' last vertices. A
wrong outcome is undone by a stabilizer of the graph state, that of the next vertex in the chain or of the gadget
itself, and this gives the feed-forward.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

from hamlets.circuits.gates import Circuit, Gate
from hamlets.model.angles import Angle, Symbolic, parameter_of, quarter_turns
from hamlets.model.graph import from_edges
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Origin, Program, program_on


class _Parity(NamedTuple):
    """Phases on the same vertices add up, unless they have different parameters."""

    vertices: tuple[int, ...]
    parameter: Hashable


def chain_program(
    circuit: Circuit, gates: Iterable[Gate], final_wires: list[int], cliffords: Mapping[int, str]
) -> Program:
    """The program of these gates. Qubit q ends on `final_wires[q]`, and a wire ends with its word in `cliffords`."""
    chains = _Chains(circuit.wires)
    for time, gate in enumerate(gates):
        chains.add(gate, time)
    chains.settle_phases()
    return chains.program(circuit, final_wires, cliffords)


class _Chains:
    """The graph as it grows. Wire w starts as vertex w."""

    def __init__(self, wires: int) -> None:
        self.last = list(range(wires))  # each wire's newest vertex
        self.neighbours: list[set[int]] = [set() for _ in range(wires)]
        self.successor: dict[int, int] = {}
        self.angles: dict[int, Angle] = defaultdict(float)
        self.measured_at: dict[int, int] = {}
        self.phases: dict[_Parity, Angle] = {}
        self.last_phase_at: dict[_Parity, int] = {}

    def add(self, gate: Gate, time: int) -> None:
        vertices = tuple(sorted(self.last[wire] for wire in gate.wires))
        if gate.name == "h":
            (old,) = vertices
            new = self._new_vertex(vertices)
            self.successor[old] = new
            self.last[gate.wires[0]] = new
            self.measured_at[old] = time
        elif gate.name == "cz":
            self._toggle_edge(*vertices)
        else:
            parity = _Parity(vertices, parameter_of(gate.angle))
            self.phases[parity] = self.phases.get(parity, 0) + gate.angle
            self.last_phase_at[parity] = time

    def _new_vertex(self, neighbours: Iterable[int]) -> int:
        v = len(self.neighbours)
        self.neighbours.append(set())
        for u in neighbours:
            self._toggle_edge(u, v)
        return v

    def _toggle_edge(self, u: int, v: int) -> None:
        self.neighbours[u] ^= {v}
        self.neighbours[v] ^= {u}

    def settle_phases(self) -> None:
        """Give each phase to a chain's vertex, to edges if it is a Clifford, or else to a gadget."""
        for parity, angle in self.phases.items():
            vertices = parity.vertices
            turns = quarter_turns(angle)
            if turns is not None:
                for v in vertices:
                    self.angles[v] += angle
                if turns % 2:  # S on a parity is S on each vertex and CZ on each two
                    for u, v in combinations(vertices, 2):
                        self._toggle_edge(u, v)
            elif len(vertices) == 1 and self._can_absorb(vertices[0], angle):
                self.angles[vertices[0]] += angle
            else:
                gadget = self._new_vertex(vertices)
                self.angles[gadget] = angle
                self.measured_at[gadget] = self.last_phase_at[parity]

    def _can_absorb(self, v: int, angle: Angle) -> bool:
        """Whether v has a measurement whose angle can take this one as well."""
        two_parameters = isinstance(angle, Symbolic) and isinstance(self.angles[v], Symbolic)
        return v in self.successor and not two_parameters

    def program(self, circuit: Circuit, final_wires: list[int], cliffords: Mapping[int, str]) -> Program:
        """Vertices are numbered in the order of their measurement, with the outputs last."""
        order = sorted(self.measured_at, key=self.measured_at.__getitem__)
        left = [self.last[wire] for wire in final_wires]
        number = {v: i for i, v in enumerate(order + left)}

        x_domain: dict[int, tuple[int, ...]] = {after: (number[v],) for v, after in self.successor.items()}
        z_domain: dict[int, list[int]] = defaultdict(list)
        for v in order:
            corrector = self.successor.get(v, v)
            for u in self.neighbours[corrector] - {v}:
                z_domain[u].append(number[v])

        measurements = {}
        for v in order:
            x, z = x_domain.get(v, ()), tuple(z_domain[v])
            if v in self.successor:
                measurements[number[v]] = Measurement("XY", _wrap(-self.angles[v]), adapt=x, flip=z)
            else:
                measurements[number[v]] = Measurement("YZ", _wrap(self.angles[v]), adapt=z)
        outputs = {}
        for wire, v in zip(final_wires, left, strict=True):
            word = "S" * (quarter_turns(self.angles[v]) or 0) + cliffords.get(wire, "")
            outputs[number[v]] = Correction(x_domain.get(v, ()), tuple(z_domain[v]), word)

        edges = [(number[u], number[v]) for u, near in enumerate(self.neighbours) for v in near if u < v]
        graph = from_edges(range(len(number)), edges)
        starts = tuple(number[wire] for wire in range(circuit.wires))
        readout: list[int | None] = [None] * circuit.source.bits
        for bit, qubit in circuit.readout.items():
            readout[bit] = number[left[qubit]]
        origin = Origin(circuit.source, starts[circuit.inputs :], tuple(readout))
        return program_on(graph, starts[: circuit.inputs], measurements, outputs, origin)


def _wrap(angle: Angle) -> Angle:
    """Between -1 and 1. Adding zero turns -0.0 into 0.0."""
    return angle if isinstance(angle, Symbolic) else math.remainder(angle, 2) + 0.0
