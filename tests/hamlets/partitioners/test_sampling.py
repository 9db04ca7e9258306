import numpy as np

import hamlets


def test_more_random_samples_cost_less_and_the_seed_fixes_them():
    def run(samples, seed=0):
        return hamlets.partition("grid:8x8", 2, method="random", samples=samples, seed=seed)

    assert run(200).costs.cut_rank < run(1).costs.cut_rank
    assert np.array_equal(run(3).homes, run(3).homes)
    assert not np.array_equal(run(3).homes, run(3, seed=1).homes)
