"""A library gate under the control of one more wire, up to a phase on that wire.

Each gate is a product of rotations about Z between changes of basis that cancel in the end. Only the rotations need
the control, so a conditioned X costs one CX and a conditioned rotation one controlled RZ.
"""

from hamlets.circuits.gates import DECOMPOSITIONS, Gate
from hamlets.model.angles import Angle

# Gates whose controlled form is in the library.
_DIRECT = {"x": "cx", "z": "cz", "h": "ch", "cx": "ccx", "cz": "ccz", "swap": "cswap"}


def controlled(control: int, name: str, wires: tuple[int, ...], angles: tuple[Angle, ...]) -> list[Gate]:
    if name in _DIRECT:
        return DECOMPOSITIONS[_DIRECT[name]](control, *wires)
    match name, wires, angles:
        case "y", [q], []:
            return _between("sdg", "s", q, controlled(control, "x", wires, ()))
        case "ry", [q], [theta]:
            return _between("sx", "sxdg", q, controlled(control, "rz", wires, (theta,)))
        case "u" | "u3", _, [theta, phi, lam]:
            steps = [("rz", lam), ("ry", theta), ("rz", phi)]
            return [gate for step, angle in steps for gate in controlled(control, step, wires, (angle,))]
        case "u2", _, [phi, lam]:
            return controlled(control, "u", wires, (0.5, phi, lam))
        case "j", _, [angle]:
            return controlled(control, "rz", wires, (angle,)) + controlled(control, "h", wires, ())
        case "ch", [_, target], []:
            turn = DECOMPOSITIONS["ry"]
            return turn(target, -0.25) + controlled(control, "cz", wires, ()) + turn(target, 0.25)
    gates = []
    for part in DECOMPOSITIONS[name](*wires, *angles):
        gates += DECOMPOSITIONS["crz"](control, *part.wires, part.angle) if part.name == "p" else [part]
    return gates


def _between(before: str, after: str, q: int, gates: list[Gate]) -> list[Gate]:
    return DECOMPOSITIONS[before](q) + gates + DECOMPOSITIONS[after](q)
