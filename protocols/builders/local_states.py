"""Prepare a stabilizer state within one hamlet, up to signs, with few two-qubit gates.

Single-qubit gates turn any stabilizer state into a graph state. A CX on a graph state adds the target's neighbours to
the control's, so one CX stands for many edges wherever two vertices share most of their neighbours.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.gf2 import set_bits
from hamlets.transfers.disentangling.paulis import X, Z, factors
from protocols.operations import Op


class GraphForm(NamedTuple):
    edges: list[tuple[int, int]]
    additions: list[tuple[int, int]]  # the control and the target of each CX, after the edges
    gates: list[tuple[Op, int]]  # H or S_DAG on a qubit, after those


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
    neighbours = [sum(1 << u for u in np.flatnonzero(z[v]).tolist() if u != v) for v in range(n)]
    additions = _thin_out(neighbours)
    edges = [(u, v) for v in range(n) for u in set_bits(neighbours[v]) if u < v]
    return GraphForm(edges, additions[::-1], undoing[::-1])


def _thin_out(neighbours: list[int]) -> list[tuple[int, int]]:
    """Apply to the graph, in place, CX gates that each remove more than one edge. Return them."""
    additions: list[tuple[int, int]] = []
    while True:
        before = len(additions)
        for control in range(len(neighbours)):
            own = neighbours[control]
            others = ~(1 << control)
            degrees = [((own ^ theirs) & others).bit_count() for theirs in neighbours]
            degrees[control] = len(neighbours)
            if min(degrees) + 1 >= own.bit_count():
                continue
            target = degrees.index(min(degrees))
            toggled = neighbours[target] & others
            neighbours[control] ^= toggled
            for u in set_bits(toggled):
                neighbours[u] ^= 1 << control
            additions.append((control, target))
        if len(additions) == before:
            return additions
