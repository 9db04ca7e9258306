"""The cut of a partition as one block-diagonal matrix, so that all pairs of hamlets are solved in one call."""

from dataclasses import dataclass

import numpy as np

from hamlets.base.arrays import Array, offsets
from hamlets.model.graph import Graph


@dataclass(frozen=True)
class Blocks:
    """The matrix as a bipartite graph. Nodes below `row_count` are its rows, and the rest are its columns.

    A node stands for a vertex. A vertex has one node in each block in which it has a cut edge.
    """

    row_count: int
    vertex: Array  # of each node
    block: Array  # of each row; rows are sorted by it
    row: Array  # of each edge
    column: Array  # of each edge

    def adjacency(self) -> tuple[Array, Array]:
        """Every node's neighbours, as the `indptr` and `indices` of compressed rows."""
        sources = np.concatenate((self.row, self.column))
        targets = np.concatenate((self.column, self.row))
        by_source = np.argsort(sources, kind="stable")
        return offsets(sources, len(self.vertex)), targets[by_source].astype(np.int32)


def cut_edges(graph: Graph, homes: Array) -> tuple[Array, Array]:
    """The ends of the edges between hamlets, the end in the lower hamlet first."""
    is_cut = homes[graph.edges[:, 0]] != homes[graph.edges[:, 1]]
    u, v = graph.edges[is_cut].T
    ordered = homes[u] < homes[v]
    return np.where(ordered, u, v), np.where(ordered, v, u)


def pair_blocks(graph: Graph, homes: Array, k: int) -> Blocks:
    """Block a * k + b holds the edges between hamlets a < b."""
    u, v = cut_edges(graph, homes)
    return blocks_of(u, v, homes[u].astype(np.int64) * k + homes[v], len(graph))


def hamlet_blocks(graph: Graph, homes: Array) -> Blocks:
    """Block h holds the edges between hamlet h and all others."""
    u, v = cut_edges(graph, homes)
    inside = np.concatenate((u, v))
    outside = np.concatenate((v, u))
    return blocks_of(inside, outside, homes[inside].astype(np.int64), len(graph))


def blocks_of(u: Array, v: Array, block: Array, n: int) -> Blocks:
    """Edge i joins row u[i] to column v[i] in `block[i]`. The graph has n vertices."""
    # A node is a block and a vertex, packed into one key.
    row_keys, row = np.unique(block * n + u, return_inverse=True)
    column_keys, column = np.unique(block * n + v, return_inverse=True)
    return Blocks(
        row_count=len(row_keys),
        vertex=np.concatenate((row_keys, column_keys)) % n,
        block=row_keys // n,
        row=row,
        column=column + len(row_keys),
    )
