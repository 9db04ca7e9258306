"""Rank over GF(2), and the rank-one terms that add up to a cut.

Pivoting on an edge (p, q) subtracts the biclique between the neighbours of p and those of q, which isolates both
and lowers the rank by one. Pivots of low degree go first, on adjacency lists; a dense core is finished on bits.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from hamlets.base.arrays import Array, offsets, rank_in_group
from hamlets.base.errors import InputError
from hamlets.base.kernels import kernel
from hamlets.transfers.blocks import Bicliques, Blocks

_DENSE_DEGREE = 24  # once every node has more neighbours, bits beat lists
_MOST_DENSE_ENTRIES = 2**31


def pivot_rows(blocks: Blocks) -> Array:
    """A basis of the rows: as many in each block as its rank."""
    return _eliminate(blocks, False)[0]


def rank_one_terms(blocks: Blocks) -> Bicliques:
    """As many bicliques as the rank, block by block. Rows are the first side."""
    _, pivot, node = _eliminate(blocks, True)
    return Bicliques.sorted(pivot, blocks.vertex[node], node >= blocks.rows)


def _eliminate(blocks: Blocks, record: bool) -> tuple[Array, Array, Array]:
    """The pivot rows; and, if recorded, each term's pivot row beside each of its nodes."""
    pivots, members, core = _pivot_sparse(*blocks.adjacency(), blocks.rows, record)
    found, terms = [pivots], [members.reshape(-1, 2)]
    for rows, columns, bits in _dense_parts(core.reshape(-1, 2), blocks):
        pivots, members = _pivot_dense(bits, rows, columns, record)
        found.append(pivots)
        terms.append(members.reshape(-1, 2))
    pivot, node = np.concatenate(terms).T
    return np.concatenate(found), pivot, node


def _dense_parts(edges: Array, blocks: Blocks) -> Iterator[tuple[Array, Array, Array]]:
    """The rows, columns and packed bits of each connected part of the core."""
    if not len(edges):
        return
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    nodes, ends = np.unique(edges, return_inverse=True)
    row, column = ends.reshape(-1, 2).T
    count, part = connected_components(coo_array((np.ones(len(row)), (row, column)), (len(nodes),) * 2), directed=False)
    group = 2 * part + (nodes >= blocks.rows)
    place, members = rank_in_group(group), np.split(nodes[np.argsort(group, kind="stable")], offsets(group, 0)[1:-1])
    for i, inside in enumerate(np.split(np.argsort(part[row]), offsets(part[row], count)[1:-1])):
        rows, columns = members[2 * i], members[2 * i + 1]
        if len(rows) * len(columns) > _MOST_DENSE_ENTRIES:
            raise InputError(f"the cut has a dense core of {len(rows):,} x {len(columns):,}, too large to rank")
        bits, at = np.zeros((len(rows), (len(columns) + 63) // 64), np.int64), place[column[inside]]
        np.bitwise_or.at(bits, (place[row[inside]], at >> 6), 1 << (at & 63))
        yield rows, columns, bits


@kernel
def _toggle(pool: Array, source: int, size: int, target: int, others: Array, alive: Array, mark: Array) -> int:
    """Write the living nodes of a list, toggled by `others`, at `target`. Return how many there are."""
    for w in others:
        mark[w] = alive[w]
    end = target
    for i in range(source, source + size):
        w = pool[i]
        if mark[w]:
            mark[w] = False
        elif alive[w]:
            pool[end] = w
            end += 1
    for w in others:
        if mark[w]:
            mark[w] = False
            pool[end] = w
            end += 1
    return end - target


@kernel
def _pivot_sparse(indptr: Array, indices: Array, rows: int, record: bool) -> tuple[Array, Array, Array]:
    """Return the pivot rows, the terms' (pivot, node) pairs and the core's (row, column) pairs, all flat."""
    n, pool, used = len(indptr) - 1, indices.copy(), len(indices)
    start, size = indptr[:-1].copy(), indptr[1:] - indptr[:-1]
    room, degree = size.copy(), size.copy()  # lists keep dead nodes until rewritten; degree counts the living
    alive, mark, nobody = np.ones(n, np.bool_), np.zeros(n, np.bool_), indices[:0].copy()
    pivots, members, core = [0][:0], [0][:0], [0][:0]
    queue = [degree[v] * n + v for v in range(n)]
    heapq.heapify(queue)
    while queue and queue[0] // n <= _DENSE_DEGREE:
        least, p = divmod(heapq.heappop(queue), n)
        if not alive[p] or least != degree[p] or least == 0:
            continue
        size[p] = _toggle(pool, start[p], size[p], start[p], nobody, alive, mark)
        near_p = pool[start[p] : start[p] + size[p]].copy()
        q = near_p[0]
        for u in near_p:
            q = u if degree[u] < degree[q] else q
        size[q] = _toggle(pool, start[q], size[q], start[q], nobody, alive, mark)
        near_q = pool[start[q] : start[q] + size[q]].copy()
        alive[p] = alive[q] = False
        pivots.append(min(p, q))
        for side, others in ((near_p, near_q), (near_q, near_p)):
            for u in side:
                if record:
                    members.append(min(p, q))
                    members.append(u)
                if not alive[u]:
                    continue
                degree[u] -= 1
                if len(others) > 1:
                    source = start[u]
                    if degree[u] + len(others) > room[u]:
                        start[u], room[u] = used, 2 * (degree[u] + len(others))
                        used += room[u]
                        if used > len(pool):
                            pool = np.concatenate((pool, np.empty(used, np.int32)))
                    degree[u] = size[u] = _toggle(pool, source, size[u], start[u], others, alive, mark)
                heapq.heappush(queue, degree[u] * n + u)
    for u in range(rows):
        for w in pool[start[u] : start[u] + size[u]]:
            if alive[u] and alive[w]:
                core.append(u)
                core.append(w)
    return np.array(pivots), np.array(members), np.array(core)


@kernel
def _pivot_dense(bits: Array, rows: Array, columns: Array, record: bool) -> tuple[Array, Array]:
    pivots, members = [0][:0], [0][:0]
    for i in range(len(rows)):
        first = 0
        while first < bits.shape[1] and bits[i, first] == 0:
            first += 1
        if first == bits.shape[1]:
            continue
        pivot = bits[i, first:].copy()
        lowest = pivot[0] & -pivot[0]
        pivots.append(rows[i])
        for j in range(i, len(rows)):
            if bits[j, first] & lowest:
                row = bits[j, first:]
                for word in range(len(pivot)):
                    row[word] ^= pivot[word]
                if record:
                    members.append(rows[i])
                    members.append(rows[j])
        for c in range(64 * first, len(columns) if record else 0):
            if pivot[(c >> 6) - first] >> (c & 63) & 1:
                members.append(rows[i])
                members.append(columns[c])
    return np.array(pivots), np.array(members)
