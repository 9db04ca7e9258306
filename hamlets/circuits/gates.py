"""Circuits over H, phase, CZ and CX, and the short decompositions of common gates into them, up to a global phase."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from hamlets.base.limits import MAX_GATES, MAX_QUBITS, check_limit
from hamlets.model.angles import Angle
from hamlets.model.source import SourceCircuit


class Gate(NamedTuple):
    """`h`, `x`, `cz`, `cx`, `swap`, or `p`: a phase on the states in which its wires have odd parity."""

    name: str
    wires: tuple[int, ...]
    angle: Angle = 0.0


@dataclass
class Circuit:
    """A source circuit as elementary gates. Wires below `inputs` are its qubits, and the others start in |+>."""

    source: SourceCircuit
    gates: list[Gate] = field(default_factory=list)
    ancillas: int = 0
    readout: dict[int, int] = field(default_factory=dict)  # for each bit that is set, the wire to measure at the end

    def __post_init__(self) -> None:
        check_limit(self.inputs, MAX_QUBITS, "qubits")

    @property
    def inputs(self) -> int:
        return len(self.source.qubits)

    @property
    def wires(self) -> int:
        return self.inputs + self.ancillas

    def add(self, name: str, *arguments: Angle) -> None:
        """Append one of `DECOMPOSITIONS`, given its wires and then its angles."""
        self.extend(DECOMPOSITIONS[name](*arguments))

    def extend(self, gates: list[Gate]) -> None:
        self.gates += gates
        check_limit(len(self.gates), MAX_GATES, "elementary gates")

    def fresh_zero(self) -> int:
        """A new wire in |0>."""
        self.ancillas += 1
        self.add("h", self.wires - 1)
        return self.wires - 1


def _h(q: int) -> list[Gate]:
    return [Gate("h", (q,))]


def _p(q: int, angle: Angle) -> list[Gate]:
    return [Gate("p", (q,), angle)]


def _cx(control: int, target: int) -> list[Gate]:
    return [Gate("cx", (control, target))]


def _rx(q: int, angle: Angle) -> list[Gate]:
    return _h(q) + _p(q, angle) + _h(q)


def _u(q: int, theta: Angle, phi: Angle, lam: Angle) -> list[Gate]:
    if theta == 0:
        return _p(q, lam) + _p(q, phi)
    if theta == 0.5:
        return _p(q, lam + 1) + _h(q) + _p(q, phi)
    return _p(q, lam + -0.5) + _rx(q, theta) + _p(q, phi + 0.5)


def _rzz(a: int, b: int, angle: Angle) -> list[Gate]:
    return _cx(a, b) + _p(b, angle) + _cx(a, b)


def _crz(control: int, target: int, angle: Angle) -> list[Gate]:
    return _p(target, angle * 0.5) + _rzz(control, target, angle * -0.5)


def _ccx(a: int, b: int, target: int) -> list[Gate]:
    """The usual seven T gates: four on the target, between CX gates from either control in turn."""
    gates = _h(target)
    for control, phase in ((b, -0.25), (a, 0.25), (b, -0.25), (a, 0.25)):
        gates += _cx(control, target) + _p(target, phase)
    return gates + _h(target) + _p(a, 0.25) + _p(b, 0.25) + _rzz(a, b, -0.25)


def _cp(control: int, target: int, angle: Angle) -> list[Gate]:
    return _p(control, angle * 0.5) + _crz(control, target, angle)


def _ch(control: int, target: int) -> list[Gate]:
    return [*_u(target, -0.25, 0, 0), Gate("cz", (control, target)), *_u(target, 0.25, 0, 0)]


def _fixed_phase(angle: float) -> Callable[[int], list[Gate]]:
    return lambda q: _p(q, angle)


# One for each library gate. Each takes the gate's wires and then its angles, in units of pi.
DECOMPOSITIONS: dict[str, Callable[..., list[Gate]]] = {
    "id": lambda q: [],
    "h": _h,
    "x": lambda q: _rx(q, 1),
    "y": lambda q: _p(q, 1) + _rx(q, 1),
    "z": _fixed_phase(1),
    "s": _fixed_phase(0.5),
    "sdg": _fixed_phase(-0.5),
    "t": _fixed_phase(0.25),
    "tdg": _fixed_phase(-0.25),
    "sx": lambda q: _rx(q, 0.5),
    "sxdg": lambda q: _rx(q, -0.5),
    "p": _p,
    "u1": _p,
    "rz": _p,
    "rx": _rx,
    "ry": lambda q, angle: _u(q, angle, 0, 0),
    "u": _u,
    "u3": _u,
    "u2": lambda q, phi, lam: _u(q, 0.5, phi, lam),
    "j": lambda q, angle: _p(q, angle) + _h(q),
    "cx": _cx,
    "cz": lambda a, b: [Gate("cz", (a, b))],
    "swap": lambda a, b: [Gate("swap", (a, b))],
    "ch": _ch,
    "rzz": _rzz,
    "crz": _crz,
    "cp": _cp,
    "cu1": _cp,
    "ccx": _ccx,
    "ccz": lambda a, b, c: _h(c) + _ccx(a, b, c) + _h(c),
    "cswap": lambda control, a, b: _cx(b, a) + _ccx(control, a, b) + _cx(b, a),
}
