"""Check that a program's feed-forward and corrections cancel every measurement outcome.

Setting one signal to 1 changes the program by a Pauli operator on the graph state: one factor that turns the vertex's
own outcome over, and an X or a Z on each vertex whose measurement or correction reads the signal. Every branch
computes the same, up to a phase, if each such operator is a product of stabilizers X_v Z_N(v) of vertices that are no
inputs. This is the condition of a generalised flow (Browne, Kashefi, Mhalla and Perdrix, 2007). Where a vertex is
measured along a Pauli axis, that Pauli on it changes nothing, so the operator may hold any of those besides.
"""

from collections.abc import Collection, Iterable

from hamlets.base.errors import VerificationError
from hamlets.model.angles import quarter_turns
from hamlets.model.program import Program

# For each plane, the Pauli that is measured at angle 0, the one at angle 1/2, and the one at right angles to both.
AXES = {"XY": ("X", "Y", "Z"), "YZ": ("Z", "Y", "X"), "XZ": ("Z", "X", "Y")}


def first_uncancelled(program: Program, inputs: Collection[int]) -> int | None:
    """The first vertex whose outcome is not cancelled when these vertices start in any state, if there is one."""
    _check_domains(program)
    residue = _Residue(program, inputs)
    harmless: _Span | None = None  # few programs need it
    for v, factors in _operators(program).items():
        if left := residue.of(factors):
            harmless = harmless or _Span(residue.of([factor]) for factor in _measured_paulis(program))
            if harmless.reduce(left):
                return v
    return None


def _check_domains(program: Program) -> None:
    measured: set[int] = set()
    readers = [(v, m.adapt, m.flip) for v, m in program.measurements.items()]
    readers += [(v, correction.x, correction.z) for v, correction in program.outputs.items()]
    for v, *domains in readers:
        for domain in domains:
            if len(set(domain)) < len(domain) or not measured.issuperset(domain):
                raise VerificationError(f"vertex {v} reads a signal twice, or one that is not yet measured")
        if v in program.measurements:
            measured.add(v)


def _operators(program: Program) -> dict[int, list[tuple[str, int]]]:
    """For each signal, the factors of its operator, as a Pauli's letter and a vertex."""
    factors = {v: [(AXES[m.plane][2], v)] for v, m in program.measurements.items()}
    for v, measurement in program.measurements.items():
        at_zero, _, normal = AXES[measurement.plane]
        for u in measurement.adapt:  # the axis at angle 0 mirrors the plane, which negates the angle
            factors[u].append((at_zero, v))
        for u in measurement.flip:
            factors[u].append((normal, v))
    for v, correction in program.outputs.items():
        for u in correction.x:
            factors[u].append(("X", v))
        for u in correction.z:
            factors[u].append(("Z", v))
    return factors


def _measured_paulis(program: Program) -> list[tuple[str, int]]:
    paulis = []
    for v, measurement in program.measurements.items():
        turns = quarter_turns(measurement.angle)
        if turns is not None:
            paulis.append((AXES[measurement.plane][turns % 2], v))
    return paulis


class _Residue:
    """What is left of an operator once stabilizers have removed its X factors: Z on v as v, X on an input as n + v."""

    def __init__(self, program: Program, inputs: Collection[int]) -> None:
        self.program = program
        self.inputs = set(inputs)

    def of(self, factors: Iterable[tuple[str, int]]) -> set[int]:
        left: set[int] = set()
        for letter, v in factors:
            if letter != "X":
                left ^= {v}
            if letter != "Z":
                left.symmetric_difference_update(self.program.neighbours(v))
                if v in self.inputs:
                    left ^= {len(self.program) + v}
        return left


class _Span:
    """The sums modulo 2 of some sets, by Gaussian elimination on each set's highest member."""

    def __init__(self, sets: Iterable[set[int]]) -> None:
        self.pivots: dict[int, set[int]] = {}
        for members in sets:
            if left := self.reduce(members):
                self.pivots[max(left)] = left

    def reduce(self, members: set[int]) -> set[int]:
        """Empty exactly if the set is such a sum."""
        while members and (highest := max(members)) in self.pivots:
            members = members ^ self.pivots[highest]
        return members
