import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import compile_mbqc
import hamlets
from compile_mbqc.checks.copies import Run, means_of
from compile_mbqc.stmc.execution import Risks, chain_of
from compile_mbqc.stmc.means import expected


@pytest.fixture(scope="module")
def tile():
    return compile_mbqc.compile("qft:3", "stmc", copies=2, time_limit=0)


def with_details(tile, **details):
    kept = {key: value for key, value in tile.details.items() if not key.startswith(("rerun", "shot"))}
    return replace(tile, details=kept | details)


@pytest.mark.parametrize("failure", ["paper", "strict"])
def test_the_means_of_two_copies_solve_their_joint_chain(tile, failure):
    advance, restart, states = chain_of(tile, Risks(0.8, 0.01, failure == "strict"))
    one = np.diag(1 - advance - restart) + np.diag(advance[:-1], 1)
    one[:, 0] += restart
    visits = np.linalg.inv(np.eye(tile.depth**2) - np.kron(one, one))[0]
    spent = [a + b for a, b in product(states, states)]
    found = means_of(tile, tile.depth, Run(2, 0.8, 0.99, failure == "strict"))
    assert found == pytest.approx((visits.sum(), visits @ spent), rel=1e-9)


@given(
    st.sampled_from([1, 5, 512**2]),
    st.sampled_from([1, 0.99, 0.75, 0.3, 1e-5]),
    st.sampled_from([0, 0.0005, 0.05, 0.9]),
    st.sampled_from(["paper", "strict"]),
)
def test_the_back_ends_means_pass_and_others_do_not(tile, copies, success, loss, failure):
    means = expected(chain_of(tile, Risks(success, loss, failure == "strict")), copies)._asdict()
    assume(math.isfinite(means["resource_states"]))
    run = {"copies": copies, "fusion_success": success, "photon_loss": loss, "failure": failure}
    verdict = compile_mbqc.verify(with_details(tile, **run, **means))
    assert verdict.scope["means of the copies"].startswith("recomputed")
    for name, mean in means.items():
        with pytest.raises(hamlets.VerificationError, match=f"the mean of {name}"):
            compile_mbqc.verify(with_details(tile, **run, **means | {name: mean * 0.9999}))


def test_null_is_right_only_for_a_mean_that_floats_cannot_hold(tile):
    extreme = with_details(tile, fusion_success=1e-100, photon_loss=0.1, layers=None, resource_states=None)
    assert "details.layers" not in compile_mbqc.verify(extreme).unchecked
    for wrong in ({"layers": 1e300}, {"fusion_success": 1e-3}):
        with pytest.raises(hamlets.VerificationError, match="the mean of layers"):
            compile_mbqc.verify(with_details(extreme, **wrong))


def test_means_that_take_too_long_to_follow_are_bounded_and_named(tile, monkeypatch):
    monkeypatch.setattr("compile_mbqc.checks.first_copy._MOST_MATRIX_WORK", 0)
    slow = with_details(tile, fusion_success=1e-5, photon_loss=0, layers=1e30, resource_states=1e30)
    verdict = compile_mbqc.verify(slow)
    assert verdict.scope["means of the copies"].startswith("not checked, a run takes too long")
    assert "details.layers" in verdict.unchecked
    with pytest.raises(hamlets.VerificationError, match="at least"):
        compile_mbqc.verify(with_details(slow, layers=1))
