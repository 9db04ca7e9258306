"""Each hamlet's cut rank against all the others, kept up to date as vertices move.

In the matrix of a state's stabilizers, qubit v has the two columns 2v and 2v + 1. A hamlet's cut rank is the dimension
of the span of its qubits' columns, less the number of its qubits. Each hamlet keeps its own copy of the matrix, reduced
so that a basis of that span, its pivot columns, are unit vectors. What a move would change can then be read off without
an elimination, and making the move takes at most four pivots. Columns are packed into 64-bit words.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.gf2 import pack
from hamlets.base.kernels import inner_kernel, lean_kernel, outlined_kernel
from hamlets.model.graph import Graph
from hamlets.partitioners.search import bits
from hamlets.partitioners.search.entanglement.sparser import packed_adjacency

_NO_ROW = -1


class Spans(NamedTuple):
    columns: Array  # hamlets x columns x words
    free_rows: Array  # for each hamlet, the set of rows without a pivot, in which all of its own columns are zero
    members: Array  # the set of each hamlet's vertices
    pivot_row: Array  # for each column, its row if it is a pivot column of its own hamlet, or else _NO_ROW


def spans_of(graph: Graph, homes: Array, k: int) -> Spans:
    n = len(graph)
    vertices = np.arange(n)
    columns = np.hstack((pack(vertices, vertices, (n, n)), packed_adjacency(graph))).reshape(2 * n, -1)
    words = columns.shape[1]
    spans = Spans(
        columns=np.tile(columns, (k, 1, 1)),
        free_rows=np.full((k, words), -1, np.int64),
        members=np.zeros((k, words), np.int64),
        pivot_row=np.full(2 * n, _NO_ROW, np.int64),
    )
    for v, hamlet in enumerate(homes.tolist()):
        join(spans, hamlet, v)
    return spans


@lean_kernel
def joining_change(spans: Spans, hamlet: int, v: int) -> int:
    """What the hamlet's cut rank gains if v joins it: -1, 0 or 1."""
    any_x = any_z = any_difference = 0
    for word in range(spans.free_rows.shape[1]):
        x = spans.columns[hamlet, 2 * v, word] & spans.free_rows[hamlet, word]
        z = spans.columns[hamlet, 2 * v + 1, word] & spans.free_rows[hamlet, word]
        any_x |= x
        any_z |= z
        any_difference |= x ^ z
    if any_x and any_z and any_difference:
        return 1
    return 0 if any_x or any_z else -1


@inner_kernel
def _entry(spans: Spans, hamlet: int, column: int, row: int) -> int:
    return 0 if row == _NO_ROW else spans.columns[hamlet, column, row >> 6] >> (row & 63) & 1


@lean_kernel
def leaving_change(spans: Spans, hamlet: int, v: int) -> int:
    """What the hamlet's cut rank gains if v leaves it: -1, 0 or 1.

    The span loses v's pivot rows, and gets back the rank that the other members' columns have in those rows.
    """
    x_row, z_row = spans.pivot_row[2 * v], spans.pivot_row[2 * v + 1]
    lost = int(x_row != _NO_ROW) + int(z_row != _NO_ROW)
    first_seen = 0  # the first entries in the two rows that are not both zero, as two bits
    for word in range(spans.members.shape[1]):
        members = spans.members[hamlet, word]
        while members:
            u = 64 * word + bits.lowest(members)
            members &= members - 1
            if u == v:
                continue
            for column in range(2 * u, 2 * u + 2):
                seen = _entry(spans, hamlet, column, x_row) + 2 * _entry(spans, hamlet, column, z_row)
                if seen and seen != first_seen:
                    first_seen = seen
                    lost -= 1
                if lost == 0:
                    return 1
    return 1 - lost


@inner_kernel
def _pivot(spans: Spans, hamlet: int, column: int, row: int) -> None:
    """Make the column a unit vector, by adding the row to the others in which the column has a one."""
    columns = spans.columns[hamlet]
    row_word, row_bit = row >> 6, 1 << (row & 63)
    columns[column, row_word] ^= row_bit  # which leaves the rows to add to, and keeps the loop off this column
    for other in range(len(columns)):
        if columns[other, row_word] & row_bit:
            for word in range(columns.shape[1]):
                columns[other, word] ^= columns[column, word]
    for word in range(columns.shape[1]):
        columns[column, word] = 0
    columns[column, row_word] = row_bit
    spans.pivot_row[column] = row
    spans.free_rows[hamlet, row_word] &= ~row_bit


@outlined_kernel
def join(spans: Spans, hamlet: int, v: int) -> None:
    """Put v, which is in no hamlet, into this one."""
    spans.members[hamlet, v >> 6] ^= 1 << (v & 63)
    for column in range(2 * v, 2 * v + 2):
        for word in range(spans.free_rows.shape[1]):
            rows = spans.columns[hamlet, column, word] & spans.free_rows[hamlet, word]
            if rows:
                _pivot(spans, hamlet, column, 64 * word + bits.lowest(rows))
                break


@inner_kernel
def _column_with(spans: Spans, hamlet: int, row: int) -> int:
    """A column of one of the hamlet's members that has a one in the row, or -1."""
    for word in range(spans.members.shape[1]):
        members = spans.members[hamlet, word]
        while members:
            u = 64 * word + bits.lowest(members)
            members &= members - 1
            for column in range(2 * u, 2 * u + 2):
                if _entry(spans, hamlet, column, row):
                    return column
    return -1


@outlined_kernel
def leave(spans: Spans, hamlet: int, v: int) -> None:
    """Take v out of its hamlet. Each of its pivot rows passes to another member, or else becomes free."""
    spans.members[hamlet, v >> 6] ^= 1 << (v & 63)
    for column in range(2 * v, 2 * v + 2):
        row = spans.pivot_row[column]
        if row == _NO_ROW:
            continue
        spans.pivot_row[column] = _NO_ROW
        successor = _column_with(spans, hamlet, row)
        if successor >= 0:
            _pivot(spans, hamlet, successor, row)
        else:
            spans.free_rows[hamlet, row >> 6] |= 1 << (row & 63)
