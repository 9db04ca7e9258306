import numpy as np
import pytest

import compile_mbqc
import hamlets
from compile_mbqc.oneadapt.percolation import logical_layer, pl_estimate


@pytest.fixture(scope="module")
def lattice():
    return compile_mbqc.compile("qft:6", "oneadapt", grid=3)


@pytest.mark.parametrize("seed", range(3))
def test_the_pl_ratio_never_rises_as_fusions_get_better(lattice, seed):
    successes = (0.6, 0.66, 0.75, 0.9, 0.99, 1)
    ratios = [compile_mbqc.pl_ratio(lattice, success, node_size=10, samples=10, seed=seed) for success in successes]
    assert ratios == sorted(ratios, reverse=True)
    assert ratios[0] > ratios[-1] == 2


def test_the_error_is_the_spread_between_seeds(lattice):
    estimates = [pl_estimate(lattice, 0.62, node_size=10, samples=8, seed=seed) for seed in range(20)]
    spread = np.std([estimate.ratio for estimate in estimates], ddof=1)
    assert np.mean([estimate.error for estimate in estimates]) == pytest.approx(spread, rel=0.4)
    assert pl_estimate(lattice, 1, node_size=10, samples=2) == (2, 0)
    assert pl_estimate(lattice, 1, node_size=10, samples=1).error == np.inf


def test_no_logical_layer_forms_below_the_percolation_threshold(lattice):
    with pytest.raises(hamlets.InputError, match="no logical layer forms"):
        compile_mbqc.pl_ratio(lattice, 0.3, node_size=12)


def test_the_command_line_counts_physical_layers(cli):
    found = cli("compile qft:3 --backend oneadapt --fusion-success 0.75 --json").json
    assert found["physical_layers"] == np.ceil(found["pl_ratio"] * found["depth"])


def test_each_link_belongs_to_the_layer_that_completes_it(lattice):
    found = []
    for number in range(lattice.depth):
        layer = logical_layer(lattice, 0, number)
        found += [(number, "within", *link) for link in layer.within]
        found += [(number, "arriving", *link) for link in layer.arriving]
    expected = []
    for ends in lattice.cells[lattice.links].tolist():
        (first, start), (last, end) = sorted((layer, (y, x)) for _, layer, x, y, _ in ends)
        expected.append((last, "within" if first == last else "arriving", start, end))
    assert sorted(found) == sorted(expected)
