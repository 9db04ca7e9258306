"""Each library gate as Pauli rotations, from its textbook definition, up to a global phase."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

from hamlets.checks.paulis import Pauli, Rotation, single

# Gates that are one rotation: its axis and its angle, or None if the gate takes the angle.
_SINGLE: dict[str, tuple[str, float | None]] = {
    "x": ("X", 1),
    "y": ("Y", 1),
    "z": ("Z", 1),
    "s": ("Z", 0.5),
    "sdg": ("Z", -0.5),
    "t": ("Z", 0.25),
    "tdg": ("Z", -0.25),
    "sx": ("X", 0.5),
    "sxdg": ("X", -0.5),
    "rx": ("X", None),
    "ry": ("Y", None),
    "rz": ("Z", None),
    "p": ("Z", None),
    "u1": ("Z", None),
}
# Gates that put a phase on the states in which each of these Paulis is -1. Unless the gate takes an angle, it is pi.
_JOINT_PHASES = {"cx": "ZX", "cz": "ZZ", "cp": "ZZ", "cu1": "ZZ", "ccx": "ZZX", "ccz": "ZZZ"}


def gate_rotations(name: str, qubits: Sequence[int], angles: Sequence[float], control: int | None) -> list[Rotation]:
    """With a `control`, the gate acts only if that qubit is 1, and may leave a phase on it."""
    if control is None:
        return _rotations(name, qubits, angles)
    if name == "h":
        return _rotations("ch", (control, *qubits), ())
    if name == "ch":  # its change of basis is undone in any case
        tilt, *_, untilt = _rotations(name, qubits, angles)
        return [tilt, *gate_rotations("cz", qubits, (), control), untilt]
    if name == "j":
        return gate_rotations("p", qubits, angles, control) + gate_rotations("h", qubits, (), control)
    return [part for rotation in _rotations(name, qubits, angles) for part in _controlled(rotation, control)]


def _rotations(name: str, qubits: Sequence[int], angles: Sequence[float]) -> list[Rotation]:
    last = qubits[-1]
    if name in _SINGLE:
        letter, angle = _SINGLE[name]
        return [Rotation(single(letter, last), angles[0] if angle is None else angle)]
    if name in _JOINT_PHASES:
        return _joint_phase(list(map(single, _JOINT_PHASES[name], qubits)), angles[0] if angles else 1)
    match name:
        case "id":
            return []
        case "h":
            return [Rotation(single("Z", last), 1), Rotation(single("Y", last), 0.5)]
        case "j":
            return _rotations("p", qubits, angles) + _rotations("h", qubits, ())
        case "u" | "u3" | "u2":
            theta, phi, lam = (0.5, *angles) if name == "u2" else angles
            z, y = single("Z", last), single("Y", last)
            return [Rotation(z, lam), Rotation(y, theta), Rotation(z, phi)]
        case "rzz":
            return [Rotation(_on_both("Z", qubits), angles[0])]
        case "crz":
            return _controlled(Rotation(single("Z", last), angles[0]), qubits[0])
        case "ch":  # H is Z about an axis that is tilted by pi / 4
            y = single("Y", last)
            return [Rotation(y, -0.25), *_rotations("cz", qubits, ()), Rotation(y, 0.25)]
        case "swap" | "cswap":  # a swap negates the singlet, in which both XX and ZZ are -1
            controls = [single("Z", q) for q in qubits[:-2]]
            return _joint_phase([*controls, _on_both("X", qubits), _on_both("Z", qubits)], 1)
    raise KeyError(name)


def _on_both(letter: str, qubits: Sequence[int]) -> Pauli:
    return single(letter, qubits[-2]).times(single(letter, qubits[-1]))


def _joint_phase(paulis: list[Pauli], angle: float) -> list[Rotation]:
    """Multiplying out the projector, the product of (1 - P) / 2, gives a rotation for each subset of the Paulis."""
    share = angle / 2 ** (len(paulis) - 1)
    return [
        Rotation(reduce(Pauli.times, subset), share if size % 2 else -share)
        for size in range(1, len(paulis) + 1)
        for subset in combinations(paulis, size)
    ]


def _controlled(rotation: Rotation, control: int) -> list[Rotation]:
    axis, angle = rotation
    return [Rotation(axis, angle / 2), Rotation(axis.times(single("Z", control)), -angle / 2)]
