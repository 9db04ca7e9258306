"""The logical states of CSS codes, and two families of such codes.

Logical zero is stabilized by the X checks and by every product of Zs that commutes with them. So its generators are the
independent checks of both kinds, as they were given, and then as many such products as there are logical qubits.
Logical plus is the same with X and Z exchanged.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose
from hamlets.base.limits import MAX_CODE_CHECKS, check_limit
from hamlets.inputs.states.binary import product, row_reduce
from hamlets.inputs.states.graph_form import state_program
from hamlets.inputs.states.validity import check_qubit_count
from hamlets.model.program import Program
from hamlets.model.stabilizers import Stabilizers


def css_state(x_checks: Any, z_checks: Any, *, logical: str = "zero") -> Program:
    """The state of a CSS code in which every logical qubit is |0>, or every one is |+>.

    Args:
        x_checks: a matrix of zeros and ones, dense or sparse, with a row for each X check and a column for each qubit.
            Redundant checks are allowed.
        z_checks: the same for the Z checks.
        logical: `zero` or `plus`.

    >>> css_state([[1, 1, 1, 1]], [[1, 1, 1, 1]]).stabilizers.to_texts()
    ['+X0*X1*X2*X3', '+Z0*Z1*Z2*Z3', '+Z0*Z1', '+Z0*Z2']
    """
    is_plus = choose({"zero": False, "plus": True}, logical, "logical state")
    x_rows, z_rows = _check_matrix(x_checks, "X"), _check_matrix(z_checks, "Z")
    if x_rows.shape[1] != z_rows.shape[1]:
        raise InputError(f"the X checks have {x_rows.shape[1]} columns, but the Z checks {z_rows.shape[1]}")
    clashes = product(x_rows, z_rows.T)
    if clashes.any():
        x_row, z_row = divmod(int(clashes.argmax()), len(z_rows))
        raise InputError(f"row {x_row} of the X checks and row {z_row} of the Z checks do not commute")
    if is_plus:
        x_rows = np.vstack((x_rows, _null_space(z_rows)))
    else:
        z_rows = np.vstack((z_rows, _null_space(x_rows)))
    x_rows, z_rows = _independent(x_rows), _independent(z_rows)
    x = np.vstack((x_rows, np.zeros_like(z_rows)))
    z = np.vstack((np.zeros_like(x_rows), z_rows))
    return state_program(Stabilizers(x, z, np.zeros(len(x), np.bool_)))


def _check_matrix(checks: Any, kind: str) -> Array:
    from scipy.sparse import issparse

    malformed = InputError(f"the {kind} checks must be a matrix with a row for each check and a column for each qubit")
    try:
        matrix: Any = checks if issparse(checks) else np.asarray(checks)
    except ValueError:  # rows of different lengths
        raise malformed from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise malformed
    check_qubit_count(matrix.shape[1])
    check_limit(matrix.shape[0], MAX_CODE_CHECKS, f"{kind} checks")
    dense = matrix.toarray() if issparse(matrix) else matrix
    others = (dense != 0) & (dense != 1)
    if others.any():
        row, column = divmod(int(others.argmax()), dense.shape[1])
        raise InputError(f"row {row} of the {kind} checks holds {dense[row, column]}; entries must be 0 or 1")
    return np.asarray(dense == 1)


def _independent(rows: Array) -> Array:
    return np.asarray(rows[row_reduce(rows, rows.shape[1]).pivots >= 0])


def _null_space(rows: Array) -> Array:
    """A basis of the vectors that overlap evenly with every row, lightest first."""
    n = rows.shape[1]
    reduced, pivots = row_reduce(rows, n)
    free = np.setdiff1d(np.arange(n), pivots)
    basis = np.eye(n, dtype=np.bool_)[free]
    basis[:, pivots[pivots >= 0]] = reduced[pivots >= 0][:, free].T
    return np.asarray(basis[np.argsort(basis.sum(axis=1), kind="stable")])


class _Bicycle(NamedTuple):
    """A code with the checks [A | B] and [B^T | A^T], where A and B are sums of shifts of a torus."""

    torus: tuple[int, int]
    a: Sequence[tuple[int, int]]  # the shift (i, j) is the monomial x^i y^j
    b: Sequence[tuple[int, int]]

    def logical_zero(self) -> Program:
        rows, columns = self.torus
        check_qubit_count(2 * rows * columns)
        a, b = self._sum_of(self.a), self._sum_of(self.b)
        return css_state(np.hstack((a, b)), np.hstack((b.T, a.T)))

    def _sum_of(self, shifts: Sequence[tuple[int, int]]) -> Array:
        rows, columns = self.torus
        sites = np.arange(rows * columns)
        matrix = np.zeros((len(sites), len(sites)), np.bool_)
        for i, j in shifts:
            matrix[sites, (sites // columns + i) % rows * columns + (sites + j) % columns] ^= True
        return matrix


# The bivariate bicycle codes [[72, 12, 6]] and [[144, 12, 12]] of Bravyi and others, by their qubits.
_A, _B = ((3, 0), (0, 1), (0, 2)), ((0, 3), (1, 0), (2, 0))
_BICYCLES = {72: _Bicycle((6, 6), _A, _B), 144: _Bicycle((12, 6), _A, _B)}


def bicycle(sizes: list[int], seed: int) -> Program:
    (qubits,) = sizes
    if qubits not in _BICYCLES:
        known = " or ".join(map(str, _BICYCLES))
        raise InputError(f"a bicycle code has {known} qubits; give any other's checks to hamlets.css_state")
    return _BICYCLES[qubits].logical_zero()


def toric(sizes: list[int], seed: int) -> Program:
    """A qubit on each edge of a square lattice on a torus, which is the code with A = 1 + x and B = 1 + y."""
    (side,) = sizes
    return _Bicycle((side, side), ((0, 0), (1, 0)), ((0, 0), (0, 1))).logical_zero()
