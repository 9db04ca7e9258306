"""Kernels on a stabilizer group that is spread over hamlets.

The group is a basis of rows, without signs. `rows[i, h]` is the part of row i in hamlet h, as the words of a Pauli. A
stabilizer within one hamlet is set aside, and the rows are kept reduced by those, so a part that is not zero matters.

A row's length is that of the shortest tree of routes that joins its hamlets. Gates along that tree would make the row
local, so the basis is kept short, and sorted with the shortest row first. `distance` has the cost of a Bell pair
between each two hamlets, and is empty if all cost 1.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, kernel

_EVEN_BITS = 0x5555555555555555
_WORD = 64
_GUIDING_ROWS = 2  # that steer the order of one elimination; a first guess that was not tuned


@inner_kernel
def anticommutes(rows: Array, i: int, h: int, paulis: Array, j: int) -> bool:
    """Whether row i's part in hamlet h anticommutes with `paulis[j]`."""
    clashes = 0
    for w in range(rows.shape[2]):
        clashes ^= rows[i, h, w] >> 1 & paulis[j, w] ^ rows[i, h, w] & paulis[j, w] >> 1
    clashes &= _EVEN_BITS
    clashes ^= clashes >> 32
    clashes ^= clashes >> 16
    clashes ^= clashes >> 8
    clashes ^= clashes >> 4
    clashes ^= clashes >> 2
    return clashes & 1 == 1


@inner_kernel
def touches(rows: Array, i: int, h: int) -> bool:
    bits = 0
    for w in range(rows.shape[2]):
        bits |= rows[i, h, w]
    return bits != 0


@inner_kernel
def random_below(limit: int) -> int:
    return int(np.random.random() * limit)


@inner_kernel
def _length(rows: Array, i: int, distance: Array, members: Array, reach: Array) -> float:
    """By Prim's algorithm. `members` and `reach` are scratch, with an entry for each hamlet."""
    count = 0
    for h in range(rows.shape[1]):
        members[count] = h
        reach[count] = np.inf
        count += touches(rows, i, h)
    if len(distance) == 0:
        return count - 1.0
    total = 0.0
    for outside in range(count - 1, 0, -1):  # the members from `outside` onward are in the tree
        nearest = 0
        for m in range(outside):
            reach[m] = min(reach[m], distance[members[m], members[outside]])
            if reach[m] < reach[nearest]:
                nearest = m
        total += reach[nearest]
        members[nearest], members[outside - 1] = members[outside - 1], members[nearest]
        reach[nearest] = reach[outside - 1]
    return total


@inner_kernel
def _sort(lengths: Array, order: Array) -> None:
    """Bring `order`, which is nearly right, into the order of rising length."""
    for i in range(1, len(order)):
        row = order[i]
        place = i
        while place > 0 and lengths[order[place - 1]] > lengths[row]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = row


@inner_kernel
def _rank_hamlets(rows: Array, order: Array, first: int, last: int, ranking: Array, noise: Array) -> None:
    """List the hamlets from `first` to `last`. Those that share short rows with `first` tend to come early."""
    k = len(ranking)
    for h in range(k):
        noise[h] = 1 + np.random.random()
    share = 1.0
    for _ in range(_GUIDING_ROWS):
        i = order[random_below(len(order))]
        for _ in range(k):
            if touches(rows, i, first):
                break
            i = order[random_below(len(order))]
        for h in range(k):
            if touches(rows, i, h):
                noise[h] -= share
        share /= 2
    noise[last] = np.inf
    noise[first] = -np.inf
    for h in range(k):
        ranking[h] = h
    _sort(noise, ranking)


@inner_kernel
def _clear_from_the_left(work: Array, i: int, pivot_of: Array) -> bool:
    """Add earlier rows to row i until its first one is in a new column. Return whether any was added."""
    changed = False
    words = work.shape[1]
    for w in range(words):
        while work[i, w] != 0:
            column = w * _WORD + trailing_zeros(work[i, w])
            pivot = pivot_of[column]
            if pivot < 0:
                pivot_of[column] = i
                return changed
            changed = True
            for later in range(np.uint64(w), np.uint64(words)):
                work[i, later] ^= work[pivot, later]
    return changed


@kernel
def shortened(rows: Array, distance: Array, ends: Array, seed: int) -> tuple[Array, Array]:
    """A shorter basis and its lengths. The given rows are overwritten.

    Each row (a, b) of `ends` is one Gaussian elimination, which clears hamlet b first and hamlet a last, and so finds
    every stabilizer within a. It adds only shorter rows to longer ones, so any of its results may replace its own row.
    """
    np.random.seed(seed)
    count, k, words = rows.shape
    members = np.empty(k, np.int64)
    ranking = np.empty(k, np.int64)
    scratch = np.empty(k, np.float64)
    lengths = np.empty(count, np.float64)
    order = np.empty(count, np.int64)
    pivot_of = np.empty(k * words * _WORD, np.int64)
    work = np.empty((count, k * words), np.int64)
    result = np.empty((count, k, words), np.int64)
    for i in range(count):
        lengths[i] = _length(rows, i, distance, members, scratch)
        order[i] = i
    _sort(lengths, order)
    for turn in range(len(ends)):
        _rank_hamlets(rows, order, ends[turn, 0], ends[turn, 1], ranking, scratch)
        for column in range(len(pivot_of)):
            pivot_of[column] = -1
        for place in range(count):
            i = order[place]
            for h in range(k):
                for w in range(words):
                    work[place, h * words + w] = rows[i, ranking[k - 1 - h], w]
            if not _clear_from_the_left(work, place, pivot_of):
                continue
            for h in range(k):
                for w in range(words):
                    result[0, ranking[k - 1 - h], w] = work[place, h * words + w]
            length = _length(result, 0, distance, members, scratch)
            if length <= lengths[i]:
                lengths[i] = length
                _copy_row(result, 0, rows, i)
        _sort(lengths, order)
    sorted_lengths = np.empty(count, np.float64)
    for place in range(count):
        _copy_row(rows, order[place], result, place)
        sorted_lengths[place] = lengths[order[place]]
    return result, sorted_lengths


@inner_kernel
def _copy_row(source: Array, i: int, target: Array, j: int) -> None:
    for h in range(source.shape[1]):
        for w in range(source.shape[2]):
            target[j, h, w] = source[i, h, w]


@kernel
def reduce_by_first(rows: Array) -> int:
    """The first row lies within one hamlet. Clear one of its columns in the other rows, and return that hamlet."""
    h = 0
    while not touches(rows, 0, h):
        h += 1
    word = 0
    while rows[0, h, word] == 0:
        word += 1
    bit = rows[0, h, word] & -rows[0, h, word]
    for i in range(1, len(rows)):
        if rows[i, h, word] & bit:
            for w in range(rows.shape[2]):
                rows[i, h, w] ^= rows[0, h, w]
    return h
