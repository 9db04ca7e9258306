"""Find the certificates that a checker asks for. A matrix is given by its ones, at (row[i], column[i])."""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.certificates import Factor, MatchingCertificate, RankCertificate
from hamlets.transfers.blocks import Blocks, blocks_of
from hamlets.transfers.matching import cover, match
from hamlets.transfers.rank import terms_in_order


def certify_matching(row: Array, column: Array) -> MatchingCertificate:
    blocks = _one_block(row, column)
    mate = match(blocks)
    matched = np.flatnonzero(mate >= 0)
    covering = np.flatnonzero(cover(blocks))
    is_row = covering < blocks.row_count
    return MatchingCertificate(
        rows=blocks.vertex[matched],
        columns=blocks.vertex[mate[matched]],
        cover_rows=blocks.vertex[covering[is_row]],
        cover_columns=blocks.vertex[covering[~is_row]],
    )


def certify_rank(row: Array, column: Array, most_dense: float) -> RankCertificate:
    """Raises `DenseCoreError` if the part that has to be eliminated densely has more than `most_dense` entries."""
    terms = terms_in_order(_one_block(row, column), most_dense)
    return RankCertificate(
        rank=terms.size,
        rows=Factor(terms.term[~terms.on_right], terms.vertex[~terms.on_right]),
        columns=Factor(terms.term[terms.on_right], terms.vertex[terms.on_right]),
    )


def _one_block(row: Array, column: Array) -> Blocks:
    """Each node's `vertex` is its number as a row or as a column."""
    size = 1 + max(row.max(initial=0), column.max(initial=0))
    return blocks_of(row, column, np.zeros(len(row), np.int64), size)
