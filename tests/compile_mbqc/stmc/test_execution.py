import numpy as np
import pytest

import compile_mbqc
from compile_mbqc.stmc.execution import Risks, chain_of, execution
from compile_mbqc.stmc.means import Chain, expected


def by_matrix(chain, copies):
    """The chain of all copies together, solved as a linear system."""
    n = len(chain.advance)
    one = np.diag(1 - chain.advance - chain.restart) + np.diag(chain.advance[:-1], 1)
    one[:, 0] += chain.restart
    joint = one
    spent = chain.states
    for _ in range(copies - 1):
        joint = np.kron(joint, one)
        spent = np.add.outer(spent, chain.states).ravel()
    visits = np.linalg.inv(np.eye(n**copies) - joint)[0]
    return visits.sum(), visits @ spent


@pytest.mark.parametrize("copies", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_the_simulation_and_the_recurrence_match_the_exact_chain(copies, seed):
    rng = np.random.default_rng(seed)
    chain = Chain(rng.uniform(0.1, 0.6, 4), rng.uniform(0, 0.3, 4), rng.integers(1, 9, 4))
    layers, states = by_matrix(chain, copies)
    assert expected(chain, copies) == pytest.approx((layers, states), rel=1e-8)
    sampled = execution(chain, copies, seed)["sampled"]
    assert abs(sampled["layers"] - layers) < 2 * sampled["layers_margin"] < 0.3 * layers
    assert abs(sampled["resource_states"] - states) < 2 * sampled["resource_states_margin"]
    assert execution(chain, copies, seed)["sampled"] == sampled


def test_the_two_readings_of_a_failure_by_hand():
    """Two states, a layer apart, each a vertex and a leaf; one fusion joins the delayed leaf to the new one."""
    tile = compile_mbqc.compile("grid:4", "stmc", mapper="stmc", tile=(2, 1))
    assert (tile.depth, len(tile.fusions), len(tile.held)) == (2, 1, 1)
    paper, strict = (chain_of(tile, Risks(0.5, 0.1, is_strict)) for is_strict in (False, True))
    assert paper.advance == pytest.approx([0.9**3, 0.5 * 0.9**4])
    assert paper.restart == pytest.approx([1 - 0.9**3, 1 - 0.9**4])
    assert strict.restart == pytest.approx([0, 1 - 0.5 * 0.9])
