"""Read the unitary that a deterministic program computes, as Pauli rotations and a Clifford gate.

All branches are the same, so take the one in which every signal is 0. Measuring at an angle is then a rotation about
the plane's normal, followed by a projection onto +1 of the axis at angle 0. Next to that projection the axis equals 1,
so a later operator may be multiplied by it freely. Multiplying by those of the signals that the operator's vertex
reads gives one with no Z on any vertex that starts in |+>, once it is moved in front of the edges. It then acts on the
inputs alone. This takes each rotation's axis, and X and Z on each output, back to the inputs.
"""

from collections.abc import Callable, Iterable, Sequence

from hamlets.base.errors import VerificationError
from hamlets.checks.determinism import AXES
from hamlets.checks.paulis import Frame, Pauli, Rotation, RotationForm, Work, single
from hamlets.model.angles import Angle, quarter_turns
from hamlets.model.program import Program

# The rotation about the normal that takes a plane's axis at angle a to angle 0 has this sign times a.
_SENSE = {"XY": -1, "YZ": 1, "XZ": -1}
_WORD_TURNS = {"H": "ZXZ", "S": "Z"}  # as quarter turns
_BITS_A_PRODUCT = 4096  # a product of Paulis on this many vertices takes about twice as long as the least


def program_form(program: Program, starts: Sequence[int], value: Callable[[Angle], float], work: Work) -> RotationForm:
    """Wire w starts at vertex `starts[w]` and ends at output w. `value` gives each angle as a number."""
    reader = _Reader(program, starts, work)
    last_reader = {u: v for v, m in program.measurements.items() for u in (*m.adapt, *m.flip)}
    last_reader |= {u: v for v, correction in program.outputs.items() for u in (*correction.x, *correction.z)}
    rotations = []
    for v, measurement in program.measurements.items():
        at_zero, at_half, normal = AXES[measurement.plane]
        turns = quarter_turns(measurement.angle)
        if turns is None:
            axis = reader.on_inputs(reader.operator(normal, v, measurement.adapt))
            rotations.append(Rotation(axis, _SENSE[measurement.plane] * value(measurement.angle)))
        if turns in (1, 3):
            projected = reader.operator(at_half, v, (*measurement.flip, *measurement.adapt))
        else:
            projected = reader.operator(at_zero, v, measurement.flip)
        reader.projected[v] = projected.times_i(2) if turns in (2, 3) else projected
        for u in {v, *measurement.adapt, *measurement.flip}:
            if last_reader.get(u, v) == v:
                del reader.projected[u]

    frame = Frame(len(starts), work)
    for wire, (v, correction) in enumerate(program.outputs.items()):
        frame.x_images[wire] = reader.on_inputs(reader.operator("X", v, correction.z))
        frame.z_images[wire] = reader.on_inputs(reader.operator("Z", v, correction.x))
        for gate in correction.clifford:
            for letter in _WORD_TURNS[gate]:
                frame.rotate_after(single(letter, wire), 1)
    return RotationForm(rotations, frame.x_images, frame.z_images)


class _Reader:
    """Paulis here act in front of the edges. Their lowest bits are the wires' first vertices, in the wires' order."""

    def __init__(self, program: Program, starts: Sequence[int], work: Work) -> None:
        self.program = program
        self.work = work
        self.wires = len(starts)
        others = sorted(set(range(len(program))) - set(starts))
        self.bit = {v: i for i, v in enumerate([*starts, *others])}
        self.projected: dict[int, Pauli] = {}  # for each signal, an operator that is 1 in this branch

    def operator(self, letter: str, v: int, signals: Sequence[int]) -> Pauli:
        """A Pauli on a vertex, times the projected operators of these signals."""
        neighbours = self.program.neighbours(v)
        self.work.spend((1 + len(signals) + len(neighbours) // 4) * (1 + len(self.program) // _BITS_A_PRODUCT))
        pauli = single(letter, self.bit[v])
        if letter != "Z":  # CZ gives X a Z on the other end
            pauli = pauli.times(Pauli(z=_bits(self.bit[u] for u in neighbours)))
        for u in signals:
            pauli = pauli.times(self.projected[u])
        return pauli

    def on_inputs(self, pauli: Pauli) -> Pauli:
        """X is 1 on the vertices that start in |+>."""
        if pauli.z >> self.wires:
            raise VerificationError("the program does not act as a unitary from its inputs to its outputs")
        return pauli._replace(x=pauli.x & ((1 << self.wires) - 1))


def _bits(positions: Iterable[int]) -> int:
    return sum(1 << position for position in positions)
