"""Pauli operators, rotations about them, and Clifford gates as their action on them. Qubit q is bit q of an integer."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple


class Pauli(NamedTuple):
    """i^phase X^x Z^z."""

    x: int = 0
    z: int = 0
    phase: int = 0

    def times(self, other: Pauli) -> Pauli:
        swaps = (self.z & other.x).bit_count()
        return Pauli(self.x ^ other.x, self.z ^ other.z, (self.phase + other.phase + 2 * swaps) % 4)

    def times_i(self, power: int) -> Pauli:
        return Pauli(self.x, self.z, (self.phase + power) % 4)

    def anticommutes(self, other: Pauli) -> bool:
        return ((self.x & other.z) ^ (self.z & other.x)).bit_count() % 2 == 1

    def unsigned(self) -> Pauli:
        """The plain product of X, Y and Z on the same qubits. Each Y is i X Z."""
        return Pauli(self.x, self.z, (self.x & self.z).bit_count() % 4)


def single(letter: str, qubit: int) -> Pauli:
    """X, Y or Z on one qubit."""
    x = 0 if letter == "Z" else 1 << qubit
    z = 0 if letter == "X" else 1 << qubit
    return Pauli(x, z).unsigned()


def ones(bits: int) -> Iterator[int]:
    """The positions of an integer's ones, highest first."""
    while bits:
        position = bits.bit_length() - 1
        yield position
        bits ^= 1 << position


class Rotation(NamedTuple):
    """exp(-i pi angle axis / 2). It is a Clifford gate if the angle is a multiple of 1/2."""

    axis: Pauli
    angle: float


class TooMuchWorkError(Exception):
    """The comparison is past its limit."""


class Work:
    """Counts products of Paulis, so that a comparison gives up at the same point on every machine."""

    def __init__(self, limit: int) -> None:
        self.left = limit

    def spend(self, products: int) -> None:
        self.left -= products
        if self.left < 0:
            raise TooMuchWorkError


class Frame:
    """A Clifford gate C, kept as C' P C for X and for Z on each qubit, where C' is its inverse."""

    def __init__(self, qubits: int, work: Work) -> None:
        self.x_images = [single("X", q) for q in range(qubits)]
        self.z_images = [single("Z", q) for q in range(qubits)]
        self.work = work

    def add_qubit(self) -> int:
        qubit = len(self.x_images)
        self.x_images.append(single("X", qubit))
        self.z_images.append(single("Z", qubit))
        return qubit

    def image(self, pauli: Pauli) -> Pauli:
        """The operator before the gate that equals this one after it."""
        self.work.spend(pauli.x.bit_count() + pauli.z.bit_count())
        image = Pauli(phase=pauli.phase)
        for q in ones(pauli.x):
            image = image.times(self.x_images[q])
        for q in ones(pauli.z):
            image = image.times(self.z_images[q])
        return image

    def rotate_after(self, axis: Pauli, quarter_turns: int) -> None:
        """Follow the gate with a Clifford rotation."""
        image = self.image(axis)
        for q in ones(axis.z):
            self.x_images[q] = _turned(self.x_images[q], image, quarter_turns)
        for q in ones(axis.x):
            self.z_images[q] = _turned(self.z_images[q], image, quarter_turns)

    def rotate_before(self, axis: Pauli, quarter_turns: int) -> None:
        """Put a Clifford rotation in front of the gate."""
        self.work.spend(len(self.x_images))
        for images in (self.x_images, self.z_images):
            for q, image in enumerate(images):
                if image.anticommutes(axis):
                    images[q] = _turned(image, axis, quarter_turns)


def _turned(pauli: Pauli, axis: Pauli, quarter_turns: int) -> Pauli:
    """R' P R for a rotation R whose axis A anticommutes with P. Each quarter turn multiplies P by -i A."""
    product = pauli.times(axis) if quarter_turns % 2 else pauli
    return product.times_i(-quarter_turns)


class RotationForm(NamedTuple):
    """A unitary as Pauli rotations in order, and then a Clifford gate, given as the images of X and Z on each wire."""

    rotations: list[Rotation]
    x_images: list[Pauli]
    z_images: list[Pauli]
