"""The cut rank between each two hamlets of a small graph, kept up to date as nodes move.

Sets of nodes are rows of 64-bit words. A rank is found afresh by Gaussian elimination over GF(2), but a move has to
recount only the pairs that it can change: its source and its target, with each other and with the hamlets of the
node's neighbours.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, lean_kernel
from hamlets.partitioners.search import bits
from hamlets.partitioners.search.problem import Nodes

_WORD_SHIFT = 6
_WORD_BITS = 1 << _WORD_SHIFT
_OPERATIONS_A_STEP = 4  # on words; a rough rate of exchange, so that a step takes about as long in every annealer

_SOURCE, _TARGET = range(2)
_WORD, _BIT = range(2)


class Ranks(NamedTuple):
    adjacency: Array  # the set of each node's neighbours
    members: Array  # the set of each hamlet's nodes
    rank: Array  # between each two hamlets
    trial: Array  # scratch: the ranks of a move's _SOURCE and _TARGET with each hamlet, if the move were made
    basis: Array  # scratch: the independent rows that an elimination has found
    pivot: Array  # scratch: the _WORD and the _BIT of each such row's pivot


def ranks_of(nodes: Nodes, home: Array, k: int) -> Ranks:
    n = len(home)
    words = n // _WORD_BITS + 1
    adjacency = np.zeros((n, words * _WORD_BITS), bool)
    adjacency[np.repeat(np.arange(n), np.diff(nodes.indptr)), nodes.indices] = True
    members = np.zeros((k, words * _WORD_BITS), bool)
    members[home, np.arange(n)] = True
    ranks = Ranks(
        adjacency=_packed(adjacency),
        members=_packed(members),
        rank=np.zeros((k, k), np.int64),
        trial=np.zeros((2, k), np.int64),
        basis=np.zeros((n + 1, words), np.int64),
        pivot=np.zeros((n, 2), np.int64),
    )
    _count_all(ranks)
    return ranks


def _packed(matrix: Array) -> Array:
    return np.packbits(matrix, axis=1, bitorder="little").view("<i8")


@inner_kernel
def _rank_between(ranks: Ranks, a: int, b: int) -> tuple[int, int]:
    """The rank of the matrix of edges from hamlet a to hamlet b, and the steps taken."""
    words = ranks.basis.shape[1]
    rank = 0
    operations = _OPERATIONS_A_STEP
    for member_word in range(words):
        members = ranks.members[a, member_word]
        while members:
            v = _WORD_BITS * member_word + bits.lowest(members)
            members &= members - 1
            row = ranks.basis[rank]
            any_edge = 0
            for word in range(words):
                row[word] = ranks.adjacency[v, word] & ranks.members[b, word]
                any_edge |= row[word]
            reductions = rank if any_edge else 0
            operations += (words + 1) * (2 + reductions)
            for i in range(reductions):
                has_pivot = row[ranks.pivot[i, _WORD]] & ranks.pivot[i, _BIT] != 0
                mask = -int(has_pivot)  # all ones or all zeros, in place of a branch that cannot be predicted
                for word in range(words):
                    row[word] ^= ranks.basis[i, word] & mask
            for word in range(words):
                if row[word]:
                    ranks.pivot[rank, _WORD] = word
                    ranks.pivot[rank, _BIT] = row[word] & -row[word]
                    rank += 1
                    break
    return rank, operations // _OPERATIONS_A_STEP


@lean_kernel
def _count_all(ranks: Ranks) -> None:
    for a in range(len(ranks.rank)):
        for b in range(a):
            rank, _ = _rank_between(ranks, a, b)
            ranks.rank[a, b] = ranks.rank[b, a] = rank


@inner_kernel
def try_move(
    ranks: Ranks, distance: Array, v: int, source: int, target: int, nearby: int, allowed: float
) -> tuple[float, int]:
    """Move v if that costs at most `allowed`. Return the change in cost and the steps taken.

    `nearby` is the set of the hamlets of v's neighbours.
    """
    k = len(ranks.rank)
    word = v >> _WORD_SHIFT
    bit = 1 << (v & (_WORD_BITS - 1))
    ranks.members[source, word] ^= bit
    ranks.members[target, word] ^= bit
    change = 0.0
    steps = 0
    for side, hamlet in enumerate((source, target)):
        for other in range(k):
            ranks.trial[side, other] = ranks.rank[hamlet, other]
            is_own_pair = other == target and side == _SOURCE
            if is_own_pair or (nearby >> other & 1 and other != source and other != target):
                rank, taken = _rank_between(ranks, hamlet, other)
                ranks.trial[side, other] = rank
                change += distance[hamlet, other] * (rank - ranks.rank[hamlet, other])
                steps += taken
    if change > allowed:
        ranks.members[source, word] ^= bit
        ranks.members[target, word] ^= bit
    else:
        # The source's row goes last, since only it has the new rank between source and target.
        for other in range(k):
            ranks.rank[target, other] = ranks.rank[other, target] = ranks.trial[_TARGET, other]
        for other in range(k):
            ranks.rank[source, other] = ranks.rank[other, source] = ranks.trial[_SOURCE, other]
    return change, steps
