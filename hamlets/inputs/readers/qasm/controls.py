"""An operation with controls, as operations without.

Every case comes down to a controlled X or a controlled phase, between gates that cancel where a control is 0. The
library has those two for a few controls, and Qiskit makes them for more, with no further qubit.
"""

import math
from functools import cache

from hamlets.base.limits import check_limit
from hamlets.circuits.gates import DECOMPOSITIONS
from hamlets.inputs.readers.qasm.arithmetic import plus, times
from hamlets.inputs.readers.qasm.limits import MAX_CONTROLS
from hamlets.inputs.readers.qasm.operations import PHASES, Operation, from_library, moved
from hamlets.inputs.readers.qasm.values import Real
from hamlets.model.source import LIBRARY, Shape

SHAPES = {**LIBRARY, "gphase": Shape(0, 1)}

# The library's name for a gate with so many controls.
_CONTROLLED = {
    ("x", 1): "cx",
    ("x", 2): "ccx",
    ("z", 1): "cz",
    ("z", 2): "ccz",
    ("h", 1): "ch",
    ("p", 1): "cp",
    ("u1", 1): "cu1",
    ("rz", 1): "crz",
    ("swap", 1): "cswap",
}
_PARTS = {name: parts for parts, name in _CONTROLLED.items()}


def with_controls_apart(operation: Operation) -> Operation:
    """A library gate such as `cx` as an `x` with one more control."""
    base, count = _PARTS.get(operation.name, (operation.name, 0))
    return Operation(base, operation.qubits[count:], operation.angles, operation.controls + operation.qubits[:count])


def uncontrolled(operation: Operation) -> list[Operation]:
    """Library gates that do the same, up to a global phase."""
    if not operation.controls:
        return [] if operation.name == "gphase" else [operation]
    operation = with_controls_apart(operation)
    name, qubits, angles, controls = operation
    check_limit(len(controls), MAX_CONTROLS, "controls on one gate")
    if (name, len(controls)) in _CONTROLLED:
        return [Operation(_CONTROLLED[name, len(controls)], controls + qubits, angles)]
    if name in ("x", "p", "u1"):
        return _synthesised(operation)
    return [gate for step in _simpler(operation) for gate in uncontrolled(step)]


@cache
def least_gates(name: str, controls: int) -> int:
    """The fewest elementary gates that such an operation takes. One that takes none counts as one."""
    shape = SHAPES[name]
    qubits = tuple(range(shape.qubits + controls))
    example = Operation(name, qubits[controls:], (0.0,) * shape.angles, qubits[:controls])
    if controls:
        return max(1, sum(least_gates(gate.name, 0) for gate in uncontrolled(example)))
    return max(1, len(DECOMPOSITIONS[name](*qubits, *example.angles))) if name in LIBRARY else 1


def _synthesised(operation: Operation) -> list[Operation]:
    from hamlets.circuits.qiskit_synthesis import controlled_phase, controlled_x  # loads Qiskit

    count = len(operation.controls)
    gates = controlled_x(count) if operation.name == "x" else controlled_phase(count)
    return moved(from_library(gates, *operation.angles), operation.controls + operation.qubits)


def _simpler(operation: Operation) -> list[Operation]:
    """The same operation, exactly, in operations that are nearer to `x` and `p`."""
    name, qubits, angles, controls = operation

    def bare(gate: str, *arguments: Real) -> Operation:
        return Operation(gate, qubits, arguments)

    def under(gate: str, *arguments: Real) -> Operation:
        return Operation(gate, qubits, arguments, controls)

    match name, angles:
        case "id", []:
            return []
        case "gphase", [_]:
            return [Operation("p", controls[-1:], angles, controls[:-1])]
        case "z", []:
            return [bare("h"), under("x"), bare("h")]
        case "y", []:
            return [bare("sdg"), under("x"), bare("s")]
        case "h", []:
            return [bare("ry", -math.pi / 4), under("z"), bare("ry", math.pi / 4)]
        case "sx" | "sxdg", []:
            return [bare("h"), under("s" if name == "sx" else "sdg"), bare("h")]
        case "rx", [theta]:
            return [bare("h"), under("rz", theta), bare("h")]
        case "ry" | "rz", [theta]:
            return [bare(name, times(0.5, theta)), under("x"), bare(name, times(-0.5, theta)), under("x")]
        case "u2", [phi, lam]:
            return [under("u", math.pi / 2, phi, lam)]
        case "u" | "u3", [theta, phi, lam]:
            mean = times(0.5, plus(phi, lam))
            return [
                Operation("gphase", (), (mean,), controls),
                bare("p", times(0.5, plus(lam, times(-1.0, phi)))),
                under("x"),
                bare("u", times(-0.5, theta), 0.0, times(-1.0, mean)),
                under("x"),
                bare("u", times(0.5, theta), phi, 0.0),
            ]
        case "swap", []:
            return [bare("cx"), Operation("cx", qubits[::-1], (), controls), bare("cx")]
        case "rzz", [_]:
            return [bare("cx"), Operation("rz", qubits[1:], angles, controls), bare("cx")]
    return [under("p", PHASES[name])]
