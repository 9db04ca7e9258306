"""Evidence for a matrix's largest matching and for its rank, which is far easier to check than to find."""

from typing import NamedTuple

from hamlets.base.arrays import Array


class MatchingCertificate(NamedTuple):
    """Some ones of a matrix, no two in a line, and as many lines that cover all its ones. Neither can be bettered."""

    rows: Array  # of each matched one
    columns: Array
    cover_rows: Array
    cover_columns: Array


class Factor(NamedTuple):
    """One side of a sum of terms: row or column `member[i]` is in the term `term[i]`."""

    term: Array
    member: Array


class RankCertificate(NamedTuple):
    """A matrix over GF(2) as a sum of `rank` terms, each of which is all ones on some rows and columns.

    Each term has a row and a column that no later term has. On those, both factors are triangular with ones on the
    diagonal, so that minor is nonsingular and no fewer terms would do.
    """

    rank: int
    rows: Factor
    columns: Factor
