"""Pauli operators on one hamlet's qubits, without signs.

A Pauli is an integer whose bit 2i is its X on qubit i, and bit 2i + 1 its Z. So a product is an exclusive or. The
kernels hold the same bits in 64-bit words.
"""

from collections.abc import Iterator
from random import Random

from hamlets.base.arrays import Array
from hamlets.base.gf2 import set_bits

X, Z, Y = 1, 2, 3
QUBITS_PER_WORD = 32

# Bounds on the work of lightening one Pauli, which keep it a small part of the time of a plan.
_MOST_ROUNDS = 8
_PRODUCTS = 20_000


def from_words(words: Array) -> int:
    return int.from_bytes(words.astype("<i8").tobytes(), "little")


def factors(pauli: int) -> Iterator[tuple[int, int]]:
    """Each qubit that it acts on, with X, Y or Z."""
    for bit in set_bits(_support(pauli)):
        yield bit // 2, pauli >> bit & Y


def lightened(pauli: int, stabilizers: list[int], rng: Random) -> int:
    """The Pauli times some of the stabilizers, chosen so that it acts on few qubits.

    This is information set decoding. Each round eliminates the stabilizers on the qubits in a random order, which
    clears the Pauli on the first of them, and then multiplies in any stabilizer that lowers its weight.
    """
    even_bits = _even_bits(max([pauli, *stabilizers]))

    def weight(product: int) -> int:
        return ((product | product >> 1) & even_bits).bit_count()

    best = pauli
    qubits = list(range(max([pauli, *stabilizers]).bit_length() // 2 + 1))
    for _ in range(min(_MOST_ROUNDS, _PRODUCTS // (len(stabilizers) ** 2 + 1)) + 1):
        for stabilizer in stabilizers:
            pauli = min(pauli, pauli ^ stabilizer, key=weight)
        best = min(best, pauli, key=weight)
        if weight(best) == 1 or not 0 < len(stabilizers) ** 2 <= _PRODUCTS:
            break
        rng.shuffle(qubits)
        pauli, stabilizers = _eliminated(pauli, stabilizers, qubits)
    return best


def _eliminated(pauli: int, stabilizers: list[int], qubits: list[int]) -> tuple[int, list[int]]:
    """The Pauli and a basis of the stabilizers, both reduced by pivots on these qubits in turn."""
    pivots: list[int] = []
    for bit in (kind << 2 * qubit for qubit in qubits for kind in (X, Z)):
        pivot = next((row for row in stabilizers if row & bit), 0)
        if not pivot:
            continue
        stabilizers = [row ^ pivot if row & bit else row for row in stabilizers if row != pivot]
        pivots = [*(row ^ pivot if row & bit else row for row in pivots), pivot]
        if pauli & bit:
            pauli ^= pivot
    return pauli, pivots


def _even_bits(pauli: int) -> int:
    return (1 << 2 * pauli.bit_length()) // 3


def _support(pauli: int) -> int:
    return (pauli | pauli >> 1) & _even_bits(pauli)
