import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from compile_mbqc.dc_mbqc.thinning import thinned
from hamlets.transfers.bicliques import Biclique

HOME = [0] * 5 + [1] * 5


def matrix(bicliques):
    total = np.zeros((10, 10), bool)
    for left, right in bicliques:
        total[np.ix_(left, right)] ^= True
    return total


def weight(bicliques):
    return sum(len(left) + len(right) for left, right in bicliques)


@given(st.lists(st.tuples(st.sets(st.integers(0, 4), min_size=1), st.sets(st.integers(5, 9), min_size=1)), max_size=5))
def test_the_edges_stay_and_the_weight_never_rises(sides):
    bicliques = [Biclique(list(left), list(right)) for left, right in sides]
    found = thinned(bicliques, HOME)
    assert (matrix(found) == matrix(bicliques)).all()
    assert weight(found) <= weight(bicliques)


def test_edges_that_cancel_are_not_made():
    found = thinned([Biclique([0, 1, 2], [5]), Biclique([1, 2], [5, 6])], HOME)
    assert found == [Biclique([0], [5]), Biclique([1, 2], [6])]
