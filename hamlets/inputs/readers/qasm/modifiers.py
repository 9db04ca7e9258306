"""The gate modifiers `ctrl`, `negctrl`, `inv` and `pow`, exact in the global phase."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hamlets.base.errors import InputError
from hamlets.base.limits import check_limit
from hamlets.inputs.readers.qasm.arithmetic import times
from hamlets.inputs.readers.qasm.controls import least_gates, with_controls_apart
from hamlets.inputs.readers.qasm.limits import MAX_CONTROLS, MAX_MATRIX_GATES, MAX_MATRIX_QUBITS, check_gates
from hamlets.inputs.readers.qasm.operations import PHASES, Operation, from_library, has_input, moved
from hamlets.inputs.readers.qasm.values import Formula

if TYPE_CHECKING:
    from hamlets.circuits.qiskit_synthesis import Unitary

_INVERSES = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t", "sx": "sxdg", "sxdg": "sx"}
# The gates whose powers scale their one angle, and the period of that angle.
_PERIODS = {
    **dict.fromkeys(("gphase", "p", "u1"), 2 * math.pi),
    **dict.fromkeys(("rx", "ry", "rz", "rzz"), 4 * math.pi),
}
_X_ROOTS = {"x": "z", "sx": "s", "sxdg": "sdg"}  # each is that phase between two H gates
_ROUNDING = 1e-12  # radians: an eigenvalue's phase this near to -pi is taken as pi


class Block(NamedTuple):
    """A gate written out, on the qubits from 0 to `width` - 1."""

    operations: list[Operation]
    width: int
    size: int  # the fewest elementary gates that it takes, known before they are made


def block_of(operations: list[Operation], width: int) -> Block:
    size = sum(least_gates(operation.name, len(operation.controls)) for operation in operations)
    return Block(operations, width, size)


def controlled(block: Block, count: int, state: int) -> Block:
    """With `count` new qubits in front, which must all be in this state."""
    check_limit(count, MAX_CONTROLS, "controls on one gate")
    controls = tuple(range(count))
    flips = [] if state else [Operation("x", (control,)) for control in controls]
    size = 0
    for operation in block.operations:
        size += least_gates(operation.name, len(operation.controls) + count)
        check_gates(size)
    inner = moved(block.operations, range(count, count + block.width))
    operations = [Operation(name, qubits, angles, controls + own) for name, qubits, angles, own in inner]
    return Block(flips + operations + flips, count + block.width, size)


def inverse(block: Block) -> Block:
    return block._replace(operations=[_inverse(operation) for operation in reversed(block.operations)])


def power(block: Block, exponent: float) -> Block:
    """The principal power. A lone rotation by an `input`, whose range is unknown, has its angle scaled."""
    if not math.isfinite(exponent):
        raise InputError(f"a power is {exponent}")
    if not block.operations:
        return block
    if len(block.operations) == 1 and (scaled := _scaled(with_controls_apart(block.operations[0]), exponent)):
        return block_of(scaled, block.width)
    if exponent.is_integer():
        repeats = abs(int(exponent))
        check_gates(block.size * repeats)
        once = inverse(block) if exponent < 0 else block
        return Block(once.operations * repeats, block.width, block.size * repeats)
    if len(block.operations) == 1 and (lone := with_controls_apart(block.operations[0])).controls:
        width = len(lone.qubits)
        base = power(block_of([Operation(lone.name, tuple(range(width)), lone.angles)], width), exponent)
        whole = controlled(base, len(lone.controls), 1)
        return block_of(moved(whole.operations, lone.controls + lone.qubits), block.width)
    return _matrix_power(block, exponent)


def from_matrix(rows: list[list[complex]], width: int) -> Block:
    """The gate with this matrix, in which qubit 0 is the highest bit."""
    check_limit(width, MAX_MATRIX_QUBITS, "qubits of a gate made from its matrix")
    if not width or {len(rows), *map(len, rows)} != {2**width}:
        raise InputError(f"the matrix must have {2**width} rows and columns, and at least one qubit")
    from hamlets.circuits import qiskit_synthesis  # loads Qiskit

    operations = _with_phase(qiskit_synthesis.from_matrix(np.array(rows)))
    return block_of(moved(operations, range(width)[::-1]), width)


def _inverse(operation: Operation) -> Operation:
    name, qubits, angles, controls = operation
    if name == "u2":
        name, angles = "u", (math.pi / 2, *angles)
    if name in ("u", "u3"):
        theta, phi, lam = angles
        angles = (theta, lam, phi)
    return Operation(_INVERSES.get(name, name), qubits, tuple(times(-1.0, angle) for angle in angles), controls)


def _scaled(operation: Operation, exponent: float) -> list[Operation]:
    """The power of a rotation or a phase, or nothing for any other gate."""
    name, qubits, angles, controls = operation
    if name in PHASES and not exponent.is_integer():
        return [Operation("p", qubits, (PHASES[name] * exponent,), controls)]
    if name in _X_ROOTS and not exponent.is_integer():
        h = Operation("h", qubits)
        return [h, Operation("p", qubits, (PHASES[_X_ROOTS[name]] * exponent,), controls), h]
    if name not in _PERIODS:
        return []
    angle = angles[0]
    if not isinstance(angle, Formula) and not exponent.is_integer():
        period = _PERIODS[name]
        if not abs(angle) < period / 2 - _ROUNDING:  # an eigenvalue may be past the principal branch
            if name != "gphase":
                return []
            angle = math.pi - (math.pi - angle + _ROUNDING) % period + _ROUNDING
    return [Operation(name, qubits, (times(exponent, angle),), controls)]


def _matrix_power(block: Block, exponent: float) -> Block:
    if any(map(has_input, block.operations)):
        raise InputError("a fractional 'pow' of a gate that depends on an 'input' is supported only for one rotation")
    check_limit(block.width, MAX_MATRIX_QUBITS, "qubits of a gate made from its matrix")
    check_limit(len(block.operations), MAX_MATRIX_GATES, "gates under a fractional 'pow'")
    from hamlets.circuits import qiskit_synthesis  # loads Qiskit

    factors = [
        qiskit_synthesis.Factor(name, qubits, np.array(angles, float).tolist(), controls)
        for name, qubits, angles, controls in block.operations
    ]
    return block_of(_with_phase(qiskit_synthesis.power(factors, block.width, exponent)), block.width)


def _with_phase(unitary: Unitary) -> list[Operation]:
    return [*from_library(unitary.gates), Operation("gphase", (), (unitary.phase,))]
