"""Maximum matchings of a cut, and the minimum vertex covers that Koenig's theorem makes of them."""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.transfers.blocks import Bicliques, Blocks


def match(blocks: Blocks) -> Array:
    """For each row, the column matched to it, or -1."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    shape = (blocks.rows, len(blocks.vertex))
    matrix = csr_array((np.ones(len(blocks.row), np.int8), (blocks.row, blocks.column)), shape=shape)
    return np.asarray(maximum_bipartite_matching(matrix, perm_type="column"))


def cover(blocks: Blocks) -> Array:
    """Whether each node is in a minimum vertex cover."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    mate, root = match(blocks), len(blocks.vertex)
    matched, free = np.flatnonzero(mate >= 0), np.flatnonzero(mate < 0)
    # Alternating paths: from the free rows, to columns along any edge, and back along matched ones.
    tails = np.concatenate((np.full(len(free), root), blocks.row, mate[matched]))
    heads = np.concatenate((free, blocks.column, matched))
    paths = csr_array((np.ones(len(tails)), (tails, heads)), shape=(root + 1, root + 1))
    reached = np.zeros(root + 1, bool)
    reached[breadth_first_order(paths, root, return_predecessors=False)] = True
    return np.asarray(reached[:root] != (np.arange(root) < blocks.rows))


def stars(blocks: Blocks) -> Bicliques:
    """The cut as one star for each vertex of the cover. The centre is the first side."""
    covered = cover(blocks)
    by_row = covered[blocks.row]
    centre, leaf = np.where(by_row, blocks.row, blocks.column), np.where(by_row, blocks.column, blocks.row)
    centres = np.flatnonzero(covered)
    nodes = np.concatenate((centres, leaf))
    return Bicliques.sorted(
        np.concatenate((centres, centre)), blocks.vertex[nodes], np.arange(len(nodes)) >= len(centres)
    )
