"""Pauli operators on one hamlet's qubits, without signs.

A Pauli is an integer whose bit 2i is its X on qubit i, and bit 2i + 1 its Z. So a product is an exclusive or. The
kernels hold the same bits in 64-bit words.
"""

from collections.abc import Iterator

from hamlets.base.arrays import Array
from hamlets.base.gf2 import set_bits

X, Z, Y = 1, 2, 3
QUBITS_PER_WORD = 32


def from_words(words: Array) -> int:
    return int.from_bytes(words.astype("<i8").tobytes(), "little")


def factors(pauli: int) -> Iterator[tuple[int, int]]:
    """Each qubit that it acts on, with X, Y or Z."""
    for bit in set_bits(_support(pauli)):
        yield bit // 2, pauli >> bit & Y


def weight(pauli: int) -> int:
    """How many qubits it acts on."""
    return _support(pauli).bit_count()


def _support(pauli: int) -> int:
    even_bits = (1 << 2 * pauli.bit_length()) // 3
    return (pauli | pauli >> 1) & even_bits
