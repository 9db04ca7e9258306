"""Read from a protocol's operations what its Bell pairs are spent on.

A qubit that is no vertex has a life from each preparation to the next measurement. Lives that are joined by a Bell pair
or a gate form one transfer. So a transfer takes in the swaps along its route, and the moves of a copy in its hamlet.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from protocols.operations import TWO_QUBIT, Op, Protocol


class Transfers(NamedTuple):
    """Each array has an entry for each transfer. A side is its gates with the vertices of one hamlet."""

    start: Array  # the number of its first operation
    operations: Array  # how many it has of each `Op`
    sides: Array  # how many it has
    smallest_side: Array
    largest_side: Array


def read_transfers(protocol: Protocol, n: int) -> Transfers:
    """The protocol must have passed `check_rules`, for a graph of n vertices."""
    op, a, b = protocol.rows.T
    other = np.where(np.isin(op, TWO_QUBIT), b, a)
    step = np.flatnonzero(np.maximum(a, other) >= n)  # the operations that are not on vertices alone
    op = op[step]
    lower = np.minimum(a[step], other[step])
    upper = np.maximum(a[step], other[step])
    on_vertex = lower < n
    count, transfer = _number_transfers(op, step, upper, np.where(on_vertex, upper, lower))

    _, first = np.unique(transfer, return_index=True)
    operations = np.bincount(transfer * len(Op) + op, minlength=count * len(Op)).reshape(count, len(Op))
    sides, sizes = np.unique((transfer[on_vertex] << 32) | protocol.hamlets[lower[on_vertex]], return_counts=True)
    transfer_of_side = sides >> 32
    largest = np.zeros(count, np.int64)
    np.maximum.at(largest, transfer_of_side, sizes)
    smallest = largest.copy()
    np.minimum.at(smallest, transfer_of_side, sizes)
    return Transfers(step[first], operations, np.bincount(transfer_of_side, minlength=count), smallest, largest)


def _number_transfers(op: Array, step: Array, first: Array, second: Array) -> tuple[int, Array]:
    """How many transfers there are, and that of each operation. One on a single qubit names it twice."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    # A use of a qubit is packed with its time, so that the start of its life is the last start that sorts before it.
    uses = (np.stack((first, second)).astype(np.int64) << 32) | step
    starts = np.unique(uses[:, np.isin(op, (Op.PREPARE, Op.BELL))])
    life, joined_life = (np.searchsorted(starts, uses, side="right") - 1).astype(np.int32)
    joins = coo_array((np.ones(len(life), bool), (life, joined_life)), shape=(len(starts), len(starts)))
    count, transfer_of_life = connected_components(joins, directed=False)
    return count, transfer_of_life[life].astype(np.int64)
