"""Check certificates of a matrix's largest matching and of its rank over GF(2).

Nothing is solved here, and nothing in a certificate is trusted. No matching is larger than a cover, so a matching with
an equal cover is a largest one. A sum of r terms of rank one has rank at most r, and a nonsingular minor of size r
shows that it has no less.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, distinct, offsets
from hamlets.base.errors import VerificationError
from hamlets.base.kernels import lean_kernel
from hamlets.model.certificates import Factor, MatchingCertificate, RankCertificate

_WORD = 64


class Matrix(NamedTuple):
    """A block-diagonal matrix with a one at each (row[i], column[i]), and one in every row and column."""

    row: Array
    column: Array
    block: Array  # of each row
    width: int

    @property
    def height(self) -> int:
        return len(self.block)


def matched_rows(matrix: Matrix, certificate: MatchingCertificate) -> Array:
    """The rows of a largest matching. It is then a largest one in each block too."""
    rows, columns, cover_rows, cover_columns = certificate
    _require(len(rows) == len(columns), "a matched row has no column")
    _require(_are_below(rows, matrix.height) and _are_below(cover_rows, matrix.height), "a row does not exist")
    _require(_are_below(columns, matrix.width) and _are_below(cover_columns, matrix.width), "a column does not exist")
    _require(len(distinct(rows)) == len(distinct(columns)) == len(rows), "two matched edges share an end")
    mate = np.full(matrix.height, -1)
    mate[rows] = columns
    _require((mate[matrix.row] == matrix.column).sum() == len(rows), "a matched pair is no edge")
    covered = np.isin(matrix.row, cover_rows) | np.isin(matrix.column, cover_columns)
    _require(covered.all(), "the cover misses an edge")
    _require(len(cover_rows) + len(cover_columns) == len(rows), "the cover is larger than the matching")
    return rows


def basis_rows(matrix: Matrix, certificate: RankCertificate) -> Array:
    """The rows of a nonsingular minor that is as large as the rank. Each block has as many of them as its own rank."""
    rank, rows, columns = certificate
    basis = _diagonal(rows, rank, matrix.height, "row")
    _diagonal(columns, rank, matrix.width, "column")
    _require(_adds_up(matrix, certificate), "the terms do not add up to the cut")
    return basis


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise VerificationError(f"a certificate of the costs is wrong: {fault}")


def _are_below(values: Array, count: int) -> bool:
    return bool(((values >= 0) & (values < count)).all())


def _diagonal(factor: Factor, rank: int, count: int, what: str) -> Array:
    """For each term, a member that no later term has. The factor is triangular on these."""
    term, member = factor
    exist = len(term) == len(member) and _are_below(term, rank) and _are_below(member, count)
    _require(exist, f"a term or its {what} does not exist")
    _require(len(distinct(term * count + member)) == len(term), f"a term lists a {what} twice")
    last_term = np.full(count, -1)
    np.maximum.at(last_term, member, term)
    used = np.flatnonzero(last_term >= 0)
    terms, first = np.unique(last_term[used], return_index=True)
    _require(len(terms) == rank, f"the minor is not triangular, as a term has no {what} of its own")
    return used[first]


def _adds_up(matrix: Matrix, certificate: RankCertificate) -> bool:
    """Each row of the matrix becomes one more term, and then all the terms must cancel."""
    rank, rows, columns = certificate
    row = np.concatenate((rows.member, np.arange(matrix.height)))
    term_of_row = np.concatenate((rows.term, rank + np.arange(matrix.height)))
    column = np.concatenate((columns.member, matrix.column))
    term_of_column = np.concatenate((columns.term, rank + matrix.row))

    # A term's columns are packed into words, and only the words that are not zero are kept.
    words = matrix.width // _WORD + 1
    keys, place = np.unique(term_of_column * words + column // _WORD, return_inverse=True)
    bits = np.zeros(len(keys), np.int64)
    np.bitwise_or.at(bits, place, 1 << (column % _WORD))

    row_starts = offsets(row, matrix.height)
    term_starts = offsets(keys // words, rank + matrix.height)
    return _cancel(row_starts, term_of_row[np.argsort(row)], term_starts, keys % words, bits, np.zeros(words, np.int64))


@lean_kernel
def _cancel(row_starts: Array, terms: Array, term_starts: Array, word: Array, bits: Array, total: Array) -> bool:
    """Whether the terms of each row add up to zero. `total` is scratch, all zero."""
    for row in range(len(row_starts) - 1):
        nonzero_words = 0
        for i in range(row_starts[row], row_starts[row + 1]):
            for j in range(term_starts[terms[i]], term_starts[terms[i] + 1]):
                before = total[word[j]]
                after = before ^ bits[j]
                total[word[j]] = after
                nonzero_words += (after != 0) - (before != 0)
        if nonzero_words:
            return False
    return True
