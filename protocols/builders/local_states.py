"""Prepare a stabilizer state within one hamlet, up to signs, as a graph state and single-qubit gates."""

from typing import NamedTuple

import numpy as np

from hamlets.transfers.disentangling.paulis import X, Z, factors
from protocols.operations import Op


class GraphForm(NamedTuple):
    edges: list[list[int]]
    gates: list[tuple[Op, int]]  # H or S_DAG on a qubit, after the edges


def graph_form(stabilizers: list[int]) -> GraphForm:
    """The stabilizers are as many as the qubits, commute and are independent."""
    n = len(stabilizers)
    x = np.zeros((n, n), bool)
    z = np.zeros((n, n), bool)
    for row, stabilizer in enumerate(stabilizers):
        for qubit, pauli in factors(stabilizer):
            x[row, qubit], z[row, qubit] = pauli & X, pauli & Z
    undoing = []
    for qubit in range(n):
        if not x[qubit:, qubit].any():  # then a Z is there, since the rows left commute and are independent
            x[:, qubit], z[:, qubit] = z[:, qubit].copy(), x[:, qubit].copy()
            undoing.append((Op.H, qubit))
        pivot = qubit + int(x[qubit:, qubit].argmax())
        others = x[:, qubit] & (np.arange(n) != pivot)
        for half in (x, z):
            half[others] ^= half[pivot]
            half[[qubit, pivot]] = half[[pivot, qubit]]
    undoing += [(Op.S_DAG, qubit) for qubit in np.flatnonzero(z.diagonal()).tolist()]
    return GraphForm(np.argwhere(np.triu(z, 1)).tolist(), undoing[::-1])
