"""The cut as stars, for vertex cover grafting (Quantum Hamlets, section IV A).

One Bell pair grafts a star: all the edges from one vertex to another hamlet. The fewest stars are centred on a minimum
vertex cover of the cut. By Koenig's theorem that is as large as a maximum matching, and is found from one: follow the
alternating paths from the unmatched rows, and take the columns that they reach and the rows that they do not.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.sparse import sparse_matrix
from hamlets.transfers.bicliques import Bicliques
from hamlets.transfers.blocks import Blocks


def match(blocks: Blocks) -> Array:
    """For each row, the column matched to it in a maximum matching, or -1."""
    from scipy.sparse.csgraph import maximum_bipartite_matching

    shape = (blocks.row_count, len(blocks.vertex))
    matrix = sparse_matrix(blocks.row, blocks.column, shape, np.ones(len(blocks.row), np.int8))
    return np.asarray(maximum_bipartite_matching(matrix, perm_type="column"))


def cover(blocks: Blocks) -> Array:
    """Whether each node is in a minimum vertex cover."""
    reached = _on_alternating_paths(blocks, match(blocks))
    is_row = np.arange(len(blocks.vertex)) < blocks.row_count
    return np.where(is_row, ~reached, reached)


def _on_alternating_paths(blocks: Blocks, mate: Array) -> Array:
    """Whether each node is reached from an unmatched row, going to columns by any edge and back by matched ones."""
    from scipy.sparse.csgraph import breadth_first_order

    matched = np.flatnonzero(mate >= 0)
    unmatched = np.flatnonzero(mate < 0)
    root = len(blocks.vertex)  # an extra node that leads to every unmatched row, so that one search is enough
    tails = np.concatenate((np.full(len(unmatched), root), blocks.row, mate[matched]))
    heads = np.concatenate((unmatched, blocks.column, matched))
    arcs = sparse_matrix(tails, heads, (root + 1, root + 1))
    reached = np.zeros(root + 1, bool)
    reached[breadth_first_order(arcs, root, return_predecessors=False)] = True
    return reached[:root]


def stars(blocks: Blocks) -> Bicliques:
    """The cut as one star for each vertex of the cover. The centre is the left side."""
    covered = cover(blocks)
    row_is_centre = covered[blocks.row]
    centre_of_edge = np.where(row_is_centre, blocks.row, blocks.column)
    leaf_of_edge = np.where(row_is_centre, blocks.column, blocks.row)
    centres = np.flatnonzero(covered)
    nodes = np.concatenate((centres, leaf_of_edge))
    return Bicliques.from_entries(
        term=np.concatenate((centres, centre_of_edge)),
        vertex=blocks.vertex[nodes],
        on_right=np.arange(len(nodes)) >= len(centres),
    )
