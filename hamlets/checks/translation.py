"""Check that a deterministic program computes its circuit.

Both are brought to Pauli rotations and a Clifford gate. The circuit's rotations are undone, last first, and the
program's are applied, so that they cancel where they meet. What is left must take X and Z on each of the program's
outputs to the same operators on the inputs as the circuit does, which fixes a unitary up to a global phase.
"""

import random
from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from hamlets.base.errors import VerificationError
from hamlets.checks.cancellation import Product
from hamlets.checks.circuit_form import CircuitForm, circuit_form
from hamlets.checks.paulis import Pauli, Rotation, RotationForm, TooMuchWorkError, Work
from hamlets.checks.program_form import program_form
from hamlets.checks.simulation import largest_mismatch
from hamlets.model.angles import Angle, Symbolic
from hamlets.model.program import Origin, Program
from hamlets.model.verdict import NOT_CHECKED, PROVED

MOST_PRODUCTS = 60_000_000  # of Paulis, which is about half a minute
MOST_WIRES = 20_000  # the images of a Clifford gate take the square of this in bits
MOST_SIMULATED_WIRES = 18
_MOST_SIMULATED_AMPLITUDES = 2**30  # over all rotations, which is about half a minute
_MOST_ERROR = 1e-6  # all rounding together, in units of pi


class _Tolerances(NamedTuple):
    """Each is looser than the last, so that what one step rounds away never adds up past the next one's."""

    gate: float  # for one of the circuit's rotations
    merged: float  # for those about one axis together
    program: float


# The first three cover rounding in doubles. The second cover huge angles, and any that straddle the first.
_TOLERANCES = (_Tolerances(1e-13, 1e-11, 3e-11), _Tolerances(1e-11, 1e-9, 3e-9))


def check_translation(program: Program, origin: Origin) -> str:
    """Say how far the program was found equal to its circuit, and raise `VerificationError` if it is not."""
    starts = program.inputs + origin.ancillas
    if len(starts) > MOST_WIRES:
        return f"{NOT_CHECKED}, the circuit has over {MOST_WIRES:,} wires"
    value = _Values()
    work = Work(MOST_PRODUCTS)
    try:
        wanted = circuit_form(origin.circuit, value, work)
        _check_ends(program, origin, wanted)
        finding = _compare(wanted, program_form(program, starts, value, work), work)
    except TooMuchWorkError:
        return f"{NOT_CHECKED}, the circuit is too large to compare"
    return f"{finding}, with random values for its parameters" if finding == PROVED and value.drawn else finding


class _Values:
    """Each parameter gets a random value. Angles are linear in them, so sums that agree there agree everywhere."""

    def __init__(self) -> None:
        rng = random.Random(0)
        self.drawn: dict[Hashable, float] = defaultdict(lambda: rng.uniform(1, 2))

    def __call__(self, angle: Angle) -> float:
        return angle.scale * self.drawn[angle.parameter] + angle.offset if isinstance(angle, Symbolic) else angle


def _check_ends(program: Program, origin: Origin, wanted: CircuitForm) -> None:
    qubits = len(origin.circuit.qubits)
    wires = len(wanted.form.x_images)
    if (len(program.inputs), len(origin.ancillas), len(program.outputs)) != (qubits, wires - qubits, wires):
        raise VerificationError(
            f"the circuit needs {qubits} inputs, {wires - qubits} ancillas and {wires} outputs, but the program has "
            f"{len(program.inputs)}, {len(origin.ancillas)} and {len(program.outputs)}"
        )
    outputs = list(program.outputs)
    for bit, (wire, vertex) in enumerate(zip(wanted.readout, origin.readout, strict=True)):
        right = None if wire is None else outputs[wire]
        if vertex != right:
            raise VerificationError(f"the circuit's bit {bit} is read from vertex {right}, not {vertex}")


class _Observable(NamedTuple):
    """X or Z on an output wire, as an operator on the inputs by either side's Clifford gate."""

    wire: int
    circuit: Pauli
    program: Pauli


def _compare(wanted: CircuitForm, found: RotationForm, work: Work) -> str:
    wires = len(found.x_images)
    for tolerances in _TOLERANCES:
        product = Product(wires, work)
        for axis, angle in reversed(wanted.form.rotations):
            product.multiply(Rotation(axis, -angle), tolerances.gate)
        product = product.rounded(tolerances.merged)
        for rotation in found.rotations:
            product.multiply(rotation, tolerances.program)
        if product.error > _MOST_ERROR:
            return f"{NOT_CHECKED}, too many angles are within rounding of a Clifford gate"
        observables = _observables(wanted, found, product)
        left = list(product.stack.values())
        if not _any_anticommute(left, observables, work):  # then what is left is a phase on classical wires
            for observable in observables:
                if observable.circuit != observable.program:
                    raise VerificationError(f"the program is not its circuit: they differ on output {observable.wire}")
            return PROVED

    if wires > MOST_SIMULATED_WIRES or len(left) << wires > _MOST_SIMULATED_AMPLITUDES:
        return f"{NOT_CHECKED}, {len(left):,} rotations do not cancel and the circuit is too large to simulate"
    pairs = [(observable.circuit, observable.program) for observable in observables]
    if largest_mismatch(left, pairs, wires) > _MOST_ERROR:
        raise VerificationError("the program is not its circuit: they differ on a random input state")
    return "agrees on a random input state"


def _observables(wanted: CircuitForm, found: RotationForm, product: Product) -> list[_Observable]:
    observables = []
    for wire in range(len(found.x_images)):
        observables.append(_Observable(wire, wanted.form.z_images[wire], product.frame.image(found.z_images[wire])))
        if wire not in wanted.classical:
            observables.append(_Observable(wire, wanted.form.x_images[wire], product.frame.image(found.x_images[wire])))
    return observables


def _any_anticommute(rotations: list[Rotation], observables: list[_Observable], work: Work) -> bool:
    for rotation in rotations:
        work.spend(len(observables))
        if any(rotation.axis.anticommutes(observable.program) for observable in observables):
            return True
    return False
