"""Multiply Pauli rotations together, and cancel them where they meet.

The product is kept as a stack of rotations and then a Clifford gate. A new rotation is moved in front of the Clifford
gate and down past the rotations that it commutes with. Three rules shorten the stack, and each keeps the product:

- Two rotations about the same axis add up.
- A rotation by a multiple of pi / 2 joins the Clifford gate.
- Rotations about two anticommuting axes and their product act like gates on one qubit. A run of those that multiplies
  out to a Clifford gate and one rotation is replaced by them. This undoes any choice of Euler angles.

Whatever is rounded away within the tolerance is added up in `error`.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.checks.paulis import Frame, Pauli, Rotation, Work, ones

_SHORTEST_REDUCIBLE = 4  # three rotations that are no Cliffords, each about a new axis, never make fewer
_BITS_A_PRODUCT = 16384  # adding bit sets this long takes about as long as a product of Paulis


class Product:
    def __init__(self, qubits: int, work: Work) -> None:
        self.frame = Frame(qubits, work)
        self.work = work
        self.error = 0.0  # in units of pi
        self.stack: dict[int, Rotation] = {}  # by position, with unsigned axes
        self._next_position = 0
        # Sets of positions, as bits: the rotations with an X on each qubit, and those with a Z.
        self._with_x = [0] * qubits
        self._with_z = [0] * qubits
        self._positions: dict[Pauli, list[int]] = {}  # by axis, in order

    def multiply(self, rotation: Rotation, tolerance: float) -> None:
        """Follow the product with this rotation."""
        pending: Rotation | None = Rotation(self.frame.image(rotation.axis), rotation.angle)
        while pending is not None:
            pending = self._push(pending, tolerance)

    def rounded(self, tolerance: float) -> "Product":
        """The same product, without the rotations that have added up to within this tolerance of a Clifford gate."""
        if all(abs(math.remainder(angle, 0.5)) > tolerance for _, angle in self.stack.values()):
            return self
        again = Product(len(self._with_x), self.work)
        again.error = self.error
        for rotation in self.stack.values():
            again.multiply(rotation, tolerance)
        x_images = [again.frame.image(pauli) for pauli in self.frame.x_images]
        z_images = [again.frame.image(pauli) for pauli in self.frame.z_images]
        again.frame.x_images, again.frame.z_images = x_images, z_images
        return again

    def _push(self, rotation: Rotation, tolerance: float) -> Rotation | None:
        """Put a rotation on the stack. If that reduces a run, return the rotation that is left of it."""
        axis = rotation.axis.unsigned()
        angle = rotation.angle if axis == rotation.axis else -rotation.angle
        blockers = self._anticommuting(axis)
        same = self._positions.get(axis)
        if same and same[-1] >= blockers.bit_length():
            angle += self._remove(same[-1]).angle
        turns = round(2 * angle)
        if abs(angle - turns / 2) <= tolerance:
            self.error += abs(angle - turns / 2)
            if turns % 4:
                self.frame.rotate_before(axis, turns)
            return None
        position = self._next_position
        self._next_position += 1
        self.stack[position] = Rotation(axis, angle)
        self._positions.setdefault(axis, []).append(position)
        self._toggle(axis, position)
        if not blockers:
            return None
        return self._reduce_run(axis, self.stack[blockers.bit_length() - 1].axis, blockers, tolerance)

    def _reduce_run(self, first: Pauli, second: Pauli, blockers: int, tolerance: float) -> Rotation | None:
        """Look down the stack at the rotations about these two axes and their product, as X, Y and Z of one qubit."""
        axes = [first, second, first.times(second).times_i(-1)]
        unsigned = [axis.unsigned() for axis in axes]
        if sum(len(self._positions.get(axis, ())) for axis in unsigned) < _SHORTEST_REDUCIBLE:
            return None
        run: list[int] = []
        product = _IDENTITY
        longest = None
        for position in ones(blockers | self._anticommuting(second)):
            axis, angle = self.stack[position]
            if axis not in unsigned:
                break
            which = unsigned.index(axis)
            product = _compose(product, _quaternion(which, angle if axis == axes[which] else -angle))
            run.append(position)
            if len(run) >= _SHORTEST_REDUCIBLE:
                self.work.spend(20)  # about what the next line takes
                if (factors := _factors(product, tolerance)) is not None:
                    longest = len(run), factors
        if longest is None:
            return None
        length, factors = longest
        for position in run[:length]:
            self._remove(position)
        self.error += factors.error
        for which in reversed(factors.clifford):
            self.frame.rotate_before(axes[which], 1)
        return Rotation(axes[factors.axis], factors.angle)

    def _anticommuting(self, axis: Pauli) -> int:
        self._spend(axis)
        found = 0
        for q in ones(axis.x):
            found ^= self._with_z[q]
        for q in ones(axis.z):
            found ^= self._with_x[q]
        return found

    def _remove(self, position: int) -> Rotation:
        """It must be the highest rotation about its axis."""
        rotation = self.stack.pop(position)
        self._positions[rotation.axis].pop()
        self._toggle(rotation.axis, position)
        return rotation

    def _toggle(self, axis: Pauli, position: int) -> None:
        self._spend(axis)
        bit = 1 << position
        for q in ones(axis.x):
            self._with_x[q] ^= bit
        for q in ones(axis.z):
            self._with_z[q] ^= bit

    def _spend(self, axis: Pauli) -> None:
        self.work.spend((axis.x.bit_count() + axis.z.bit_count()) * (1 + self._next_position // _BITS_A_PRODUCT))


# A gate on one qubit is a unit quaternion (w, x, y, z), which stands for w - i (x X + y Y + z Z).
_Quaternion = tuple[float, ...]
_IDENTITY: _Quaternion = (1.0, 0.0, 0.0, 0.0)


def _quaternion(axis: int, angle: float) -> _Quaternion:
    vector = [0.0, 0.0, 0.0]
    vector[axis] = math.sin(math.pi * angle / 2)
    return math.cos(math.pi * angle / 2), *vector


def _compose(later: _Quaternion, earlier: _Quaternion) -> _Quaternion:
    a, b, c, d = later
    w, x, y, z = earlier
    return (
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    )


class _Factors(NamedTuple):
    """A rotation, and then quarter turns about these axes in order."""

    axis: int
    angle: float
    clifford: tuple[int, ...]
    error: float


def _factors(gate: _Quaternion, tolerance: float) -> _Factors | None:
    """The gate as one rotation and a Clifford gate, if it is that."""
    words, inverses = _cliffords()
    rotations = inverses @ gate
    off_axis = np.sort(np.abs(rotations[:, 1:]), axis=1)[:, :2].sum(axis=1)
    best = int(off_axis.argmin())
    if off_axis[best] > tolerance:
        return None
    cosine, *vector = rotations[best].tolist()
    axis = int(np.abs(vector).argmax())
    return _Factors(axis, 2 * math.atan2(vector[axis], cosine) / math.pi, words[best], float(off_axis[best]))


@cache
def _cliffords() -> tuple[list[tuple[int, ...]], Array]:
    """The 24 Clifford gates on a qubit as words of quarter turns, and for each the matrix that undoes it."""
    words: list[tuple[int, ...]] = [()]
    gates = [_IDENTITY]
    for word, gate in zip(words, gates, strict=True):  # both grow, so this is a breadth-first search
        for axis in range(3):
            longer = _compose(_quaternion(axis, 0.5), gate)
            if np.abs(np.array(gates) @ longer).max() < 0.99:  # different Cliffords overlap by 0.71 at most
                words.append((*word, axis))
                gates.append(longer)
    # These rows are the columns of the matrix that applies the gate, and that matrix's transpose is its inverse.
    return words, np.array([[_compose(gate, tuple(unit)) for unit in np.eye(4)] for gate in gates])
