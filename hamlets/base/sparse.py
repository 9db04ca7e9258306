"""Sparse matrices for scipy's graph routines and its integer programs.

A sparse array keeps the integer type of the indices that it is built from, and in scipy 1.14 several of these routines
refuse any but 32-bit ones.
"""

from typing import Any

import numpy as np

from hamlets.base.arrays import Array


def sparse_matrix(rows: Array, columns: Array, shape: tuple[int, int], values: Array | None = None) -> Any:
    """A `csr_array` with each value, or else a 1, at its row and column. Values in one place are added up."""
    from scipy.sparse import csr_array

    if values is None:
        values = np.ones(len(rows))
    index_type = np.int32 if max(shape) <= np.iinfo(np.int32).max else np.int64
    return csr_array((values, (np.asarray(rows, index_type), np.asarray(columns, index_type))), shape)
