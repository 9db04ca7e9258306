"""Bicliques between two hamlets. One Bell pair toggles all the edges of one, however large it is.

So a pairwise protocol is a way to write the cut as a sum of bicliques modulo 2, and its cost is the number of terms.
"""

from typing import NamedTuple, Self

import numpy as np

from hamlets.base.arrays import Array
from hamlets.transfers.blocks import Blocks


class Biclique(NamedTuple):
    """All the edges from some vertices of one hamlet to some vertices of another."""

    left: list[int]
    right: list[int]


class Bicliques(NamedTuple):
    """A sum of bicliques, as arrays.

    Vertex `vertex[i]` is in biclique `term[i]`, on its right side if `on_right[i]`. Entries are sorted by term.
    """

    term: Array
    vertex: Array
    on_right: Array

    @classmethod
    def from_entries(cls, term: Array, vertex: Array, on_right: Array) -> Self:
        """From entries in any order; terms keep their order and are renumbered from 0."""
        order = np.argsort(term, kind="stable")
        _, renumbered = np.unique(term[order], return_inverse=True)
        return cls(renumbered, vertex[order], on_right[order])

    @property
    def size(self) -> int:
        """The number of terms."""
        return int(self.term[-1]) + 1 if len(self.term) else 0

    def sides(self) -> list[Biclique]:
        """The two sides of each term."""
        terms = [Biclique([], []) for _ in range(self.size)]
        entries = zip(self.term.tolist(), self.vertex.tolist(), self.on_right.tolist(), strict=True)
        for term, vertex, on_right in entries:
            if on_right:
                terms[term].right.append(vertex)
            else:
                terms[term].left.append(vertex)
        return terms


def single_edges(blocks: Blocks) -> Bicliques:
    """The cut as one term for each edge. Rows are the left side."""
    by_row = np.argsort(blocks.row, kind="stable")
    ends = np.column_stack((blocks.row, blocks.column))[by_row].ravel()
    return Bicliques(
        term=np.repeat(np.arange(len(by_row)), 2),
        vertex=blocks.vertex[ends],
        on_right=ends >= blocks.row_count,
    )
