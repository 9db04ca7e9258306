from itertools import product

import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from states import preparation

import hamlets


@given(st.integers(1, 6), st.integers(0, 10**6), st.sampled_from([np.array, csr_array]))
def test_logical_zero_and_plus_are_the_sums_over_their_words(n, seed, form):
    rng = np.random.default_rng(seed)
    words = np.array(list(product([0, 1], repeat=n)))
    x_checks = rng.integers(0, 2, (rng.integers(5), n))
    commuting = words[~(words @ x_checks.T % 2).any(axis=1)]
    z_checks = commuting[rng.integers(len(commuting), size=rng.integers(5))]
    supports = {"zero": ~(words @ commuting.T % 2).any(axis=1), "plus": ~(words @ z_checks.T % 2).any(axis=1)}
    for logical, support in supports.items():
        program = hamlets.css_state(form(x_checks), form(z_checks), logical=logical)
        made = stim.Tableau.from_circuit(preparation(program)).to_state_vector(endian="big")
        assert abs(made @ support) ** 2 == pytest.approx(support.sum(), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "qubits", "logical", "weight"),
    [("toric:5", 50, 2, 4), ("bicycle:72", 72, 12, 6), ("bicycle:144", 144, 12, 6)],
)
def test_a_named_code_keeps_its_own_checks(name, qubits, logical, weight):
    rows = hamlets.load(name).stabilizers
    assert len(rows) == qubits
    assert rows.x.any(axis=1).sum() == (qubits - logical) // 2
    assert set((rows.x | rows.z).sum(axis=1)[: qubits - logical].tolist()) == {weight}


@pytest.mark.parametrize(
    ("x_checks", "z_checks", "cause"),
    [
        ([[1, 1, 0]], [[1, 1, 0], [0, 1, 1]], "row 0 of the X checks and row 1 of the Z checks do not commute"),
        ([[1, 1]], [[1, 1, 0]], "2 columns, but the Z checks 3"),
        ([[1, 1], [0, 2]], [[1, 1]], "row 1 of the X checks holds 2"),
        ([[1, 1]], [[1, float("nan")]], "row 0 of the Z checks holds nan"),
        ([[1, 1], [1]], [[1, 1]], "X checks must be a matrix"),
        ([[1, 1]], "ZZ", "Z checks must be a matrix"),
        (csr_array((1, 10**9)), [[1]], "over the limit of 4,096"),
        (csr_array((10**5, 4)), [[1]], "over the limit of 8,192"),
    ],
)
def test_bad_checks_are_refused(x_checks, z_checks, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.css_state(x_checks, z_checks)


@pytest.mark.parametrize(("name", "cause"), [("toric:99999999", "over the limit"), ("bicycle:73", "72 or 144")])
def test_a_code_that_cannot_be_made_is_refused(name, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.load(name)
