"""Products and row reduction of boolean matrices over GF(2)."""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array


class Reduced(NamedTuple):
    """A matrix in reduced row echelon form, up to the order of its rows and columns."""

    matrix: Array
    pivots: Array  # for each row, the column in which it has the only one, or -1 if it has no pivot


def product(left: Array, right: Array) -> Array:
    """Floats go through BLAS, and count exactly up to 2**24."""
    counts = left.astype(np.float32) @ right.astype(np.float32)
    return np.asarray(counts.astype(np.int32) & 1, np.bool_)


def row_reduce(matrix: Array, columns: int) -> Reduced:
    """Reduce with pivots in the first `columns` columns. A row gets none if there it is a sum of earlier rows."""
    packed = np.ascontiguousarray(np.packbits(matrix, axis=1))
    pivots = np.full(len(matrix), -1)
    for i, row in enumerate(packed):
        ones = np.flatnonzero(np.unpackbits(row, count=columns))
        if len(ones):
            pivots[i] = ones[0]
            byte, bit = divmod(int(ones[0]), 8)
            holders = np.flatnonzero(packed[:, byte] & (0x80 >> bit))
            packed[holders[holders != i]] ^= row
    return Reduced(np.unpackbits(packed, axis=1, count=matrix.shape[1]).astype(np.bool_), pivots)
