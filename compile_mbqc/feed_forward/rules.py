"""The rules that run a program on the photons of its layout or lattice.

The Pauli measurements leave the program's graph state with a Z on some vertices. Nothing is done to remove those:
a Z flips the outcome of a measurement in the plane XY, and negates the angle in the other planes.

Every vertex is made in |+>, but a circuit's inputs start in |0>, on which a CZ does nothing. Measuring an input's
photon in Z cuts it off in just that way, and puts the outcome on its neighbours as a Z. The program would have measured
that |0> in a basis that gives a fair random bit, and the Z outcome is such a bit, so it is taken in its place.
"""

from compile_mbqc.feed_forward.byproducts import byproducts
from compile_mbqc.feed_forward.parities import NOTHING, Parities
from compile_mbqc.feed_forward.photon_graph import photon_graph
from compile_mbqc.results.records import Record
from compile_mbqc.results.rules import PLUS, ZERO, KeptVertex, MeasuredVertex, Rules
from hamlets.model.angles import Angle, quarter_turns
from hamlets.model.graph import Graph
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Program, program_on

_BASIS_OF = {"X": ("XY", 0.0), "Y": ("XY", 0.5), "Z": ("XZ", 0.0)}  # a plane and an angle
# Measuring a Pauli after a gate is measuring this Pauli before it, with the outcome flipped or not.
_BEFORE_GATE = {
    "H": {"X": ("Z", 0), "Y": ("Y", 1), "Z": ("X", 0)},
    "S": {"X": ("Y", 1), "Y": ("X", 0), "Z": ("Z", 0)},
}


def rules_for(record: Record) -> Rules:
    program = _as_program(record.graph)
    is_circuit = program.origin is not None
    writer = _Writer(record, in_zero=program.inputs if is_circuit else ())
    for v, measurement in program.measurements.items():
        writer.measure(v, measurement)
    for v, correction in program.outputs.items():
        if is_circuit:
            writer.read_out(v, correction)
        else:
            writer.keep(v, correction)
    return writer.rules(program)


def _as_program(graph: Graph) -> Program:
    """A bare graph keeps all its vertices."""
    if isinstance(graph, Program):
        return graph
    return program_on(graph, (), {}, dict.fromkeys(range(len(graph)), Correction()))


class _Writer:
    """Collects the rows of the rules, vertex by vertex."""

    def __init__(self, record: Record, in_zero: tuple[int, ...]) -> None:
        graph = photon_graph(record)
        self.photon = graph.of_vertex
        self.parities = Parities(graph.ready)
        self.has_z = byproducts(graph, self.parities)
        self.in_zero = set(in_zero)
        for v in in_zero:
            for u in record.graph.neighbours(v):
                self.has_z[u] = self.parities.add([self.has_z[u]], [self.photon[v]])
        self.result: dict[int, int] = {}
        self.measured: list[MeasuredVertex] = []
        self.kept: list[KeptVertex] = []

    def measure(self, v: int, measurement: Measurement) -> None:
        negate = [self.result[u] for u in measurement.adapt]
        flip = [self.result[u] for u in measurement.flip]
        if v in self.in_zero:
            self._add_row(v, *_BASIS_OF["Z"], negate=[], flip=flip)
            return
        if measurement.plane == "XY":
            flip.append(self.has_z[v])
        else:
            negate.append(self.has_z[v])
        turns = quarter_turns(measurement.angle)
        if turns is not None:  # a Pauli measurement need not wait, since negating its angle at most flips its outcome
            if turns % 2:
                flip += negate
            negate = []
        self._add_row(v, measurement.plane, measurement.angle, negate, flip)

    def read_out(self, v: int, correction: Correction) -> None:
        """Measure an output in Z. Its Clifford goes into the basis, and its corrections into the result."""
        pauli, constant = "Z", 0
        for gate in reversed(correction.clifford):
            pauli, flipped = _BEFORE_GATE[gate][pauli]
            constant ^= flipped
        flip = []
        if pauli != "X":
            flip += [self.result[u] for u in correction.x]
        if pauli != "Z":
            flip += [self.result[u] for u in correction.z]
        if v in self.in_zero:
            self._add_row(v, *_BASIS_OF["Z"], [], flip, constant, takes_outcome=pauli != "Z")  # |0> is certain in Z
            return
        if pauli != "Z":
            flip.append(self.has_z[v])
        self._add_row(v, *_BASIS_OF[pauli], [], flip, constant)

    def keep(self, v: int, correction: Correction) -> None:
        x = self.parities.add(self.result[u] for u in correction.x)
        z = self.parities.add([self.has_z[v], *(self.result[u] for u in correction.z)])
        self.kept.append(KeptVertex(v, self.photon[v], x, z, correction.clifford))

    def _add_row(
        self,
        v: int,
        plane: str,
        angle: Angle,
        negate: list[int],
        flip: list[int],
        constant: int = 0,
        takes_outcome: bool = True,
    ) -> None:
        parities = self.parities
        photon = self.photon[v]
        negation = parities.add(negate)
        layer = max(parities.measured_in[photon], parities.known_in[negation] + 1)
        parities.measured_in[photon] = layer
        self.result[v] = parities.add(flip, [photon] if takes_outcome else [], constant)
        self.measured.append(MeasuredVertex(v, photon, layer, plane, angle, negation, self.result[v]))

    def rules(self, program: Program) -> Rules:
        """The rules, with as few parities as they need."""
        origin = program.origin
        results = list(self.result.values())
        corrections = [parity for row in self.kept for parity in (row.x, row.z)]
        qubits = {name: self.result[ends.output] for name, ends in program.qubits.items()}
        bits = [NOTHING if v is None else self.result[v] for v in origin.readout] if origin else []
        registers = origin.circuit.registers if origin else ()
        answer = [*qubits.values(), *bits] if origin else results + corrections
        layers = [self.parities.known_in[parity] for parity in answer]
        layers += [self.parities.measured_in[row.photon] for row in self.kept]
        rows, new = self.parities.shortened([*results, *corrections, *(row.negate for row in self.measured)])
        measured = [row._replace(negate=new[row.negate], result=new[row.result]) for row in self.measured]
        return Rules(
            inputs=ZERO if origin else PLUS,
            answer_cycle=1 + max([0, *layers]),
            parities=tuple(rows),
            measured=tuple(sorted(measured, key=lambda row: row.layer)),
            kept=tuple(row._replace(x=new[row.x], z=new[row.z]) for row in self.kept),
            qubits={name: new[parity] for name, parity in qubits.items()},
            bits=tuple(new[parity] for parity in bits),
            registers={register.name: tuple(new[bits[i]] for i in register.bits) for register in registers},
        )
