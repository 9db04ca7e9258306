"""The cut's rank over GF(2), and as many bicliques that add up to it.

Quantum Hamlets (appendix 1) counts the cut rank as a cost; here the terms are listed too, so that a protocol can spend
a Bell pair on each. The method is Gaussian elimination, seen as a graph. Pivoting on an edge (p, q) subtracts the
biclique between the neighbours of p and those of q, which isolates both and lowers the rank by one. Nodes of low degree
go first, on adjacency lists, since they add few edges. What is left is a dense core, which is finished on packed bits.
"""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hamlets.base import gf2
from hamlets.base.arrays import Array, offsets, rank_in_group
from hamlets.base.errors import InputError
from hamlets.base.kernels import kernel
from hamlets.base.sparse import sparse_matrix
from hamlets.transfers.bicliques import Bicliques
from hamlets.transfers.blocks import Blocks

# Once every node has more neighbours, the rest is the core. Lists cost by the edges that pivots add, and bits by the
# size of the core; where the two cross was set by trial.
_DENSE_DEGREE = 24
# A bound on memory: this many entries of one connected part of the core pack into 256 MiB.
_MOST_DENSE_ENTRIES = 2**31


class DenseCoreError(Exception):
    """The core has more entries than the caller allows."""


class _DensePart(NamedTuple):
    """A connected part of the core: its packed matrix, and the node of each of that matrix's rows and columns."""

    matrix: Array
    rows: Array
    columns: Array


def pivot_rows(blocks: Blocks) -> Array:
    """A basis of the rows: as many in each block as its rank."""
    pivots, _ = _eliminate(blocks, with_terms=False)
    return pivots


def rank_one_terms(blocks: Blocks) -> Bicliques:
    """As many bicliques as the rank, block by block. Rows are the left side."""
    _, members = _eliminate(blocks, with_terms=True)
    pivot, node = members.T
    return Bicliques.from_entries(term=pivot, vertex=blocks.vertex[node], on_right=node >= blocks.row_count)


def terms_in_order(blocks: Blocks, most_dense: float) -> Bicliques:
    """The terms in the order of their elimination, so that no later one has a term's pivot row or column.

    Raises:
        DenseCoreError: the parts of the core have more than `most_dense` entries in all.
    """
    pivots, members = _eliminate(blocks, with_terms=True, most_dense=most_dense)
    place = np.zeros(blocks.row_count, np.int64)
    place[pivots] = np.arange(len(pivots))
    pivot, node = members.T
    return Bicliques.from_entries(term=place[pivot], vertex=blocks.vertex[node], on_right=node >= blocks.row_count)


def _eliminate(blocks: Blocks, *, with_terms: bool, most_dense: float = math.inf) -> tuple[Array, Array]:
    """The pivot rows; and, `with_terms`, a (pivot row, node) pair for each node of each term."""
    indptr, indices = blocks.adjacency()
    sparse_pivots, sparse_members, core = _eliminate_sparse(indptr, indices, blocks.row_count, with_terms)
    pivots = [sparse_pivots]
    members = [sparse_members.reshape(-1, 2)]
    for part in _dense_parts(core.reshape(-1, 2), blocks.row_count, most_dense):
        found = gf2.eliminate(part.matrix, with_terms=with_terms)
        pivots.append(part.rows[found.pivots])
        members.append(part.rows[found.term_rows])
        pivot, column = found.term_columns.T
        members.append(np.column_stack((part.rows[pivot], part.columns[column])))
    return np.concatenate(pivots), np.concatenate(members)


def _dense_parts(core: Array, row_count: int, most_entries: float) -> Iterator[_DensePart]:
    """The connected parts of the core, whose edges are given as (row, column) pairs."""
    if not len(core):
        return
    from scipy.sparse.csgraph import connected_components

    nodes, ends = np.unique(core, return_inverse=True)
    row, column = ends.reshape(-1, 2).T
    adjacency = sparse_matrix(row, column, (len(nodes), len(nodes)))
    count, part = connected_components(adjacency, directed=False)

    # Group 2i is the rows of part i, and group 2i + 1 its columns.
    group = np.where(nodes < row_count, 2 * part, 2 * part + 1)
    heights, widths = np.bincount(group).reshape(-1, 2).T
    if heights @ widths > most_entries:
        raise DenseCoreError
    place_in_group = rank_in_group(group)
    nodes_by_group = np.split(nodes[np.argsort(group, kind="stable")], offsets(group, 2 * count)[1:-1])
    edges_by_part = np.split(np.argsort(part[row]), offsets(part[row], count)[1:-1])

    for i, edges in enumerate(edges_by_part):
        rows = nodes_by_group[2 * i]
        columns = nodes_by_group[2 * i + 1]
        if len(rows) * len(columns) > _MOST_DENSE_ENTRIES:
            raise InputError(
                f"the cut has a dense core of {len(rows):,} x {len(columns):,}, too large to rank: "
                f"the limit is {_MOST_DENSE_ENTRIES:,} entries"
            )
        matrix = gf2.pack(place_in_group[row[edges]], place_in_group[column[edges]], (len(rows), len(columns)))
        yield _DensePart(matrix, rows, columns)


@kernel
def _eliminate_sparse(indptr: Array, indices: Array, row_count: int, with_terms: bool) -> tuple[Array, Array, Array]:
    """Pivot on a node of least degree and its neighbour of least degree, until only the core is left.

    Return the pivot rows, the terms' (pivot row, node) pairs and the core's (row, column) pairs, all flat.
    """
    n = len(indptr) - 1
    # Node u's neighbours are pool[start[u] : start[u] + size[u]], and there is room for room[u] of them.
    pool = indices.copy()
    pool_used = len(pool)
    start = indptr[:-1].copy()
    size = indptr[1:] - indptr[:-1]
    room = size.copy()
    degree = size.copy()  # a list keeps eliminated nodes until it is rewritten, but the degree does not count them
    active = np.ones(n, np.bool_)  # not yet eliminated
    scratch = np.zeros(n, np.bool_)
    no_nodes = np.empty(0, np.int32)
    pivots = []
    members = []

    queue = [degree[u] * n + u for u in range(n)]  # a degree and a node, packed into one key
    heapq.heapify(queue)
    while queue and queue[0] // n <= _DENSE_DEGREE:
        queued_degree, p = divmod(heapq.heappop(queue), n)
        if not active[p] or queued_degree != degree[p] or degree[p] == 0:
            continue
        size[p] = _toggle(pool, start[p], size[p], start[p], no_nodes, active, scratch)
        near_p = pool[start[p] : start[p] + size[p]].copy()
        q = near_p[0]
        for u in near_p:
            if degree[u] < degree[q]:
                q = u
        size[q] = _toggle(pool, start[q], size[q], start[q], no_nodes, active, scratch)
        near_q = pool[start[q] : start[q] + size[q]].copy()
        active[p] = active[q] = False
        pivot_row = min(p, q)  # rows are numbered before columns
        pivots.append(pivot_row)

        for side, other_side in ((near_p, near_q), (near_q, near_p)):
            for u in side:
                if with_terms:
                    members.append(pivot_row)
                    members.append(u)
                if not active[u]:
                    continue
                degree[u] -= 1
                if len(other_side) > 1:  # or else u only loses the pivot, and its list can wait
                    source = start[u]
                    if degree[u] + len(other_side) > room[u]:  # move the list to the pool's end, with room to double
                        start[u] = pool_used
                        room[u] = 2 * (degree[u] + len(other_side))
                        pool_used += room[u]
                        if pool_used > len(pool):
                            pool = np.concatenate((pool, np.empty(pool_used, np.int32)))
                    size[u] = _toggle(pool, source, size[u], start[u], other_side, active, scratch)
                    degree[u] = size[u]
                heapq.heappush(queue, degree[u] * n + u)
    return np.array(pivots), np.array(members), _remaining_edges(pool, start, size, active, row_count)


@kernel
def _toggle(pool: Array, source: int, size: int, target: int, toggled: Array, active: Array, to_add: Array) -> int:
    """Rewrite the list at `source` to `target`, and return its new size.

    Each node of `toggled` leaves the list or joins it, and eliminated nodes are dropped. `to_add` is scratch space,
    all False before and after.
    """
    for w in toggled:
        to_add[w] = active[w]
    end = target
    for i in range(source, source + size):
        w = pool[i]
        if to_add[w]:  # it is there already, and the two cancel
            to_add[w] = False
        elif active[w]:
            pool[end] = w
            end += 1
    for w in toggled:
        if to_add[w]:
            to_add[w] = False
            pool[end] = w
            end += 1
    return end - target


@kernel
def _remaining_edges(pool: Array, start: Array, size: Array, active: Array, row_count: int) -> Array:
    """The edges between nodes that are not eliminated, as flat (row, column) pairs."""
    edges = []
    for u in range(row_count):
        for w in pool[start[u] : start[u] + size[u]]:
            if active[u] and active[w]:
                edges.append(u)
                edges.append(w)
    return np.array(edges)
