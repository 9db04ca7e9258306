"""Light stabilizers: generators of a state's group that each act on few qubits, such as a code's checks.

They are found by information-set decoding. A Gaussian elimination that takes the qubits in random order leaves rows
that act on only one of the pivot qubits, and a light stabilizer has a fair chance of being such a row. After each
elimination, the lightest independent rows among the old and the new are kept. Signs play no part.

A stabilizer is a packed row: the words of its X part, and then those of its Z part.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.gf2 import eliminate, pack
from hamlets.base.kernels import lean_kernel
from hamlets.model.graph import Graph
from hamlets.partitioners.search.entanglement.sparser import packed_adjacency, unpacked


def light_supports(graph: Graph, eliminations: int, rng: np.random.Generator) -> Array:
    """For each of n light generators of the graph's state, lightest first, a row that tells which qubits it acts on."""
    n = len(graph)
    vertices = np.arange(n)
    generators = np.hstack((pack(vertices, vertices, (n, n)), packed_adjacency(graph)))
    reduced = generators.copy()
    for _ in range(eliminations):
        _reduce(reduced, rng.permutation(n))
        generators = _lightest_basis(np.vstack((generators, reduced)), n)
    return _supports(generators, n)


def _supports(stabilizers: Array, n: int) -> Array:
    x_part, z_part = np.hsplit(stabilizers, 2)
    return unpacked(x_part | z_part, n)


def _lightest_basis(stabilizers: Array, n: int) -> Array:
    """The first n stabilizers must be a basis already, so that none heavier than they are is needed."""
    weights = np.count_nonzero(_supports(stabilizers, n), axis=1)
    order = np.argsort(weights, kind="stable")
    lightest_first = stabilizers[order[weights[order] <= weights[:n].max()]]
    return np.asarray(lightest_first[eliminate(lightest_first.copy(), with_terms=False).pivots])


@lean_kernel
def _reduce(rows: Array, qubits: Array) -> None:
    """Bring the rows to reduced echelon form, taking each qubit's X and Z columns in the given order."""
    n, words = rows.shape
    rank = 0
    for qubit in qubits:
        bit = 1 << (qubit & 63)
        for column_word in range(qubit >> 6, words, words // 2):
            pivot = rank
            while pivot < n and not rows[pivot, column_word] & bit:
                pivot += 1
            if pivot == n:
                continue
            for word in range(words):
                rows[rank, word], rows[pivot, word] = rows[pivot, word], rows[rank, word]
            for row in range(n):
                if row != rank and rows[row, column_word] & bit:
                    for word in range(words):
                        rows[row, word] ^= rows[rank, word]
            rank += 1
