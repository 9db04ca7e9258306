import numpy as np
import pytest

from hamlets.base import gf2


@pytest.mark.parametrize("width", [1, 63, 64, 65, 200])
def test_the_terms_add_up_to_the_matrix_and_are_as_many_as_a_basis(width):
    rng = np.random.default_rng(width)
    matrix = rng.integers(0, 2, (40, 9)) @ rng.integers(0, 2, (9, width)) % 2
    found = gf2.eliminate(gf2.pack(*np.nonzero(matrix), matrix.shape), with_terms=True)

    total = np.zeros_like(matrix)
    for pivot in found.pivots:
        rows = [row for term, row in found.term_rows if term == pivot]
        columns = [column for term, column in found.term_columns if term == pivot]
        total[np.ix_(rows, columns)] ^= 1
    assert np.array_equal(total, matrix)

    span = gf2.Span()
    for row in matrix:
        span.express(sum(1 << column for column in np.flatnonzero(row).tolist()))
    assert len(found.pivots) == len(span.basis)


def test_a_span_writes_a_vector_in_its_basis_or_takes_it_in():
    span = gf2.Span()
    assert [span.express(vector) for vector in (0b110, 0b101, 0b011, 0)] == [0b01, 0b10, 0b11, 0]
    assert span.basis == [0b110, 0b101]
    assert list(gf2.set_bits(0b10110)) == [4, 2, 1]
