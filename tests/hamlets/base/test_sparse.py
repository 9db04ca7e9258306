import numpy as np

from hamlets.base.sparse import sparse_matrix


def test_wide_indices_become_the_32_bit_ones_that_scipy_needs():
    matrix = sparse_matrix(np.array([0, 1, 1], np.int64), np.array([2, 0, 0], np.int64), (2, 3))
    assert matrix.toarray().tolist() == [[0, 0, 1], [2, 0, 0]]
    assert matrix.indices.dtype == matrix.indptr.dtype == np.int32


def test_an_index_past_32_bits_is_kept():
    matrix = sparse_matrix(np.array([0]), np.array([2**32]), (1, 2**32 + 1), np.array([7]))
    assert (matrix.indices.tolist(), matrix.data.tolist()) == ([2**32], [7])
