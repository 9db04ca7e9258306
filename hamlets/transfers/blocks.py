"""The cut of a partition as one block-diagonal matrix, so that all pairs of hamlets are solved in one call."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from hamlets.base.arrays import Array, offsets
from hamlets.model.graph import Graph


@dataclass(frozen=True)
class Blocks:
    """A bipartite graph whose nodes stand for vertices. Nodes below `rows` are rows; the rest are columns.

    A vertex has one node in each block in which it has a cut edge.
    """

    rows: int
    vertex: Array  # of each node
    block: Array  # of each row; rows are sorted by it
    row: Array  # of each edge
    column: Array  # of each edge

    def adjacency(self) -> tuple[Array, Array]:
        """Every node's neighbours, in compressed rows."""
        sources, targets = np.concatenate((self.row, self.column)), np.concatenate((self.column, self.row))
        return offsets(sources, len(self.vertex)), targets[np.argsort(sources, kind="stable")].astype(np.int32)


class Bicliques(NamedTuple):
    """Complete bipartite graphs between two hamlets each, whose sum modulo 2 is the cut.

    Vertex `vertex[i]` is in biclique `term[i]`, on its second side if `second[i]`. Entries are sorted by term.
    """

    term: Array
    vertex: Array
    second: Array

    @property
    def size(self) -> int:
        return int(self.term[-1]) + 1 if len(self.term) else 0

    def sides(self) -> list[tuple[list[int], list[int]]]:
        sides: list[tuple[list[int], list[int]]] = [([], []) for _ in range(self.size)]
        for term, vertex, second in zip(*(column.tolist() for column in self), strict=True):
            sides[term][second].append(vertex)
        return sides

    @classmethod
    def sorted(cls, term: Array, vertex: Array, second: Array) -> Self:
        """From entries in any order; terms keep their order and are renumbered from 0."""
        order = np.argsort(term, kind="stable")
        return cls(np.unique(term[order], return_inverse=True)[1], vertex[order], second[order])


def cut_edges(graph: Graph, homes: Array) -> tuple[Array, Array]:
    """The ends of the edges between hamlets, the end in the lower hamlet first."""
    u, v = graph.edges[homes[graph.edges[:, 0]] != homes[graph.edges[:, 1]]].T
    ordered = homes[u] < homes[v]
    return np.where(ordered, u, v), np.where(ordered, v, u)


def pair_blocks(graph: Graph, homes: Array, k: int) -> Blocks:
    """Block a * k + b holds the edges between hamlets a < b."""
    u, v = cut_edges(graph, homes)
    return blocks_of(u, v, homes[u].astype(np.int64) * k + homes[v], len(graph))


def hamlet_blocks(graph: Graph, homes: Array) -> Blocks:
    """Block h holds the edges between hamlet h and all others."""
    u, v = cut_edges(graph, homes)
    inside, outside = np.concatenate((u, v)), np.concatenate((v, u))
    return blocks_of(inside, outside, homes[inside].astype(np.int64), len(graph))


def blocks_of(u: Array, v: Array, block: Array, n: int) -> Blocks:
    """Edge i joins row u[i] to column v[i] in `block[i]`."""
    row_keys, row = np.unique(block * n + u, return_inverse=True)
    column_keys, column = np.unique(block * n + v, return_inverse=True)
    return Blocks(
        len(row_keys), np.concatenate((row_keys, column_keys)) % n, row_keys // n, row, column + len(row_keys)
    )


def single_edges(blocks: Blocks) -> Bicliques:
    ends = np.column_stack((blocks.row, blocks.column))[np.argsort(blocks.row, kind="stable")].ravel()
    return Bicliques(np.arange(len(ends)) // 2, blocks.vertex[ends], np.arange(len(ends)) % 2 == 1)
