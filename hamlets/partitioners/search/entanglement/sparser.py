"""A graph with fewer edges whose state differs only by single-qubit Cliffords.

Complementing the edges among a vertex's neighbours is such a change, and so is a pivot on an edge u-v, which is three
of them: at u, at v and at u again. Each sweep tries every vertex and a pivot on one of its edges, and undoes what adds
edges. Changes that add none are kept, which lets the search cross level ground.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.gf2 import pack
from hamlets.base.kernels import lean_kernel, outlined_kernel
from hamlets.model.graph import Graph, from_edges
from hamlets.partitioners.search import bits

_PATIENCE = 8  # sweeps in a row that remove no edge; each tries other pivots. Set by trial.


def packed_adjacency(graph: Graph) -> Array:
    """Each vertex's neighbours, as a row of 64-bit words."""
    n = len(graph)
    return pack(np.repeat(np.arange(n), np.diff(graph.indptr)), graph.indices.astype(np.int64), (n, n))


def unpacked(matrix: Array, width: int) -> Array:
    """A packed matrix as booleans."""
    octets = np.ascontiguousarray(matrix, "<i8").view(np.uint8)
    return np.unpackbits(octets, axis=1, count=width, bitorder="little").view(bool)


def sparser_graph(graph: Graph, sweeps: int, rng: np.random.Generator) -> Graph:
    """A locally equivalent graph with no more edges, after at most so many sweeps."""
    n = len(graph)
    adjacency = packed_adjacency(graph)
    idle_sweeps = 0
    for _ in range(sweeps):
        change = _sweep(adjacency, rng.permutation(n), rng.integers(n, size=n))
        idle_sweeps = 0 if change else idle_sweeps + 1
        if idle_sweeps == _PATIENCE:
            break
    return from_edges(range(n), np.argwhere(np.triu(unpacked(adjacency, n))))


@outlined_kernel
def _complement(adjacency: Array, v: int) -> int:
    """Complement the edges among v's neighbours. Return the change in the sum of the degrees."""
    words = adjacency.shape[1]
    change = 0
    for neighbour_word in range(words):
        neighbours = adjacency[v, neighbour_word]
        while neighbours:
            bit = bits.lowest(neighbours)
            neighbours &= neighbours - 1
            u = 64 * neighbour_word + bit
            for word in range(words):
                change -= bits.count(adjacency[u, word])
                adjacency[u, word] ^= adjacency[v, word]
                change += bits.count(adjacency[u, word])
            adjacency[u, neighbour_word] ^= 1 << bit  # u is not its own neighbour
            change -= 1
    return change


@lean_kernel
def _sweep(adjacency: Array, order: Array, partners: Array) -> int:
    """Return the change in the sum of the degrees. A pivot is with the first neighbour from `partners[v]` on."""
    n = len(order)
    total = 0
    for v in order:
        change = _complement(adjacency, v)
        if change < 0:
            total += change
            continue
        for offset in range(n):
            u = (partners[v] + offset) % n
            if adjacency[v, u >> 6] >> (u & 63) & 1:
                pivot_change = change + _complement(adjacency, u) + _complement(adjacency, v)
                if pivot_change <= 0:
                    change = pivot_change
                else:
                    _complement(adjacency, v)
                    _complement(adjacency, u)
                break
        if change <= 0:
            total += change
        else:
            _complement(adjacency, v)
    return total
