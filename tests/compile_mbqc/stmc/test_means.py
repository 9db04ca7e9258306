"""The back end's means and the checker's, each against exact fractions."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from compile_mbqc.checks.first_copy import Layers, means_until_one_ends
from compile_mbqc.stmc.means import Chain, expected, log_layers


def both_means(chain, copies):
    layers = Layers(chain.advance, 1 - chain.restart, chain.states.astype(float))
    return expected(chain, copies), means_until_one_ends(layers, copies)


def by_fractions(chain, copies):
    """Solve the chain of all copies together by Gaussian elimination."""
    depth = len(chain.advance)

    def chance(here, there):
        advance, restart = Fraction(chain.advance[here]), Fraction(chain.restart[here])
        return advance * (there == here + 1) + restart * (there == 0) + (1 - advance - restart) * (there == here)

    places = list(product(range(depth), repeat=copies))
    rows = [
        [(a == b) - math.prod(map(chance, a, b)) for b in places] + [1, sum(int(chain.states[i]) for i in a)]
        for a in places
    ]
    for i in reversed(range(1, len(rows))):
        for j in range(i):
            factor = rows[j][i] / rows[i][i]
            rows[j] = [x - factor * y for x, y in zip(rows[j], rows[i], strict=True)]
    pivot, *_, layers, states = rows[0]
    return float(layers / pivot), float(states / pivot)


@pytest.mark.parametrize("copies", [1, 2])
@pytest.mark.parametrize(
    ("advance", "restart"),
    [
        ([0.5, 1e-12, 1e-12], [0, 0, 0]),  # never settles within reach of stepping
        ([1e-5, 0.3, 2e-5], [0, 0.25, 2**-17]),
        ([1e-9, 1e-10, 1e-15], [0, 2**-30, 2**-33]),
        ([0.01, 0.01, 0.01], [0.5, 0.5, 0.5]),  # settles at once
        ([1e-90, 1e-100, 1e-110], [0.5, 0.25, 0.125]),
    ],
)
def test_long_runs_have_their_exact_means(advance, restart, copies):
    chain = Chain(np.array(advance), np.array(restart, float), np.array([3, 1, 7]))
    exact = by_fractions(chain, copies)
    for means in both_means(chain, copies):
        assert means == pytest.approx(exact, rel=1e-7)


def test_many_copies_of_one_slow_layer_take_a_geometric_time():
    layers = -1 / math.expm1(512**2 * math.log1p(-1e-11))
    for means in both_means(Chain(np.array([1e-11]), np.zeros(1), np.array([2])), 512**2):
        assert means == pytest.approx((layers, 2 * 512**2 * layers), rel=1e-7)


def test_a_deep_chain_whose_rate_of_ending_swings():
    """One copy's mean is that of waiting for `depth` heads before a tail, with coins that may also land on edge."""
    depth, advance, restart = 300, 0.5, 2**-7
    layers = ((1 + restart / advance) ** depth - 1) / restart
    for means in both_means(Chain(np.full(depth, advance), np.full(depth, restart), np.ones(depth)), 1):
        assert means == pytest.approx((layers, layers), rel=1e-7)


def test_the_two_methods_agree_on_many_copies_of_a_slow_chain():
    rng = np.random.default_rng(0)
    chain = Chain(10 ** rng.uniform(-6, -4, 60), np.full(60, 2**-21), rng.integers(1, 9, 60))
    back_end, checker = both_means(chain, 1000)
    assert back_end == pytest.approx(checker, rel=1e-7)


def test_a_mean_beyond_floats_is_infinite_but_can_be_ranked():
    chain = Chain(np.full(3, 1e-200), np.full(3, 0.5), np.ones(3))
    assert both_means(chain, 2) == ((math.inf, math.inf),) * 2
    assert log_layers(chain, 2) == pytest.approx(600 * math.log(10) + math.log(0.5**2 / 2))
