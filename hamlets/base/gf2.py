"""Linear algebra over GF(2), on bits.

A matrix is packed into an array with 64 columns to a word, and Gaussian elimination adds whole words at a time. A lone
vector is a Python integer, whose bit i is its entry i.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_WORD = 64


class Elimination(NamedTuple):
    """A matrix as a sum of rank-one terms, one for each pivot row. A term is all ones on some rows and columns."""

    pivots: Array  # a basis of the rows, so there are as many as the rank
    term_rows: Array  # a (pivot, row) pair for each row of each term
    term_columns: Array  # a (pivot, column) pair for each column of each term


def pack(rows: Array, columns: Array, shape: tuple[int, int]) -> Array:
    """The packed matrix with a one at each (rows[i], columns[i])."""
    height, width = shape
    matrix = np.zeros((height, (width + _WORD - 1) // _WORD), np.int64)
    word, bit = np.divmod(columns, _WORD)
    np.bitwise_or.at(matrix, (rows, word), 1 << bit)
    return matrix


def eliminate(matrix: Array, *, with_terms: bool) -> Elimination:
    """Reduce a packed matrix to zero, in place. Without `with_terms`, only the pivots are listed.

    >>> matrix = pack(np.array([0, 0, 1, 1, 2]), np.array([0, 1, 0, 1, 1]), (3, 2))  # rows 11, 11 and 01
    >>> eliminate(matrix, with_terms=False).pivots.tolist()
    [0, 2]
    """
    pivots, term_rows, term_columns = _eliminate(matrix, with_terms)
    return Elimination(pivots, term_rows.reshape(-1, 2), term_columns.reshape(-1, 2))


@kernel
def _eliminate(matrix: Array, with_terms: bool) -> tuple[Array, Array, Array]:
    """Add each nonzero row to all that share its first one, itself included. The pairs come back flat."""
    height, words = matrix.shape
    pivots = []
    term_rows = []
    term_columns = []
    for i in range(height):
        first = 0  # the words before the first one need no adding
        while first < words and matrix[i, first] == 0:
            first += 1
        if first == words:
            continue
        pivots.append(i)
        pivot = matrix[i, first:].copy()
        lowest_bit = pivot[0] & -pivot[0]
        for j in range(i, height):
            if matrix[j, first] & lowest_bit:
                row = matrix[j, first:]
                for word in range(len(pivot)):
                    row[word] ^= pivot[word]
                if with_terms:
                    term_rows.append(i)
                    term_rows.append(j)
        if with_terms:
            for word in range(len(pivot)):
                for bit in range(_WORD):
                    if (pivot[word] >> bit) & 1:
                        term_columns.append(i)
                        term_columns.append((first + word) * _WORD + bit)
    return np.array(pivots), np.array(term_rows), np.array(term_columns)


def set_bits(vector: int) -> Iterator[int]:
    """The places of a vector's ones, highest first."""
    while vector:
        top = vector.bit_length() - 1
        yield top
        vector ^= 1 << top


class Span:
    """The span of the vectors seen so far. Its basis is those that were independent of the ones before."""

    def __init__(self) -> None:
        self.basis: list[int] = []
        # The basis in echelon form: for each bit length, a vector and its coordinates.
        self._echelon: dict[int, tuple[int, int]] = {}

    def express(self, vector: int) -> int:
        """A vector's coordinates: bit i says whether it takes `basis[i]`. One outside the span joins the basis."""
        rest = vector
        coordinates = 0
        while rest.bit_length() in self._echelon:
            row, row_coordinates = self._echelon[rest.bit_length()]
            rest ^= row
            coordinates ^= row_coordinates
        if not rest:
            return coordinates
        new_coordinate = 1 << len(self.basis)
        self._echelon[rest.bit_length()] = rest, coordinates | new_coordinate
        self.basis.append(vector)
        return new_coordinate
