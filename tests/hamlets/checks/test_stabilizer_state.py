import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from states import clifford_circuits, is_state_of

import hamlets
from hamlets.checks.computation import check_computation
from hamlets.model.graph import from_edges
from hamlets.model.measurements import Correction
from hamlets.model.stabilizers import Stabilizers


def is_accepted(program):
    try:
        return check_computation(program, "plan") == {"equal to the stabilizer state": "proved"}
    except hamlets.VerificationError:
        return False


@settings(max_examples=100)
@given(clifford_circuits(), st.integers(0, 10**6))
def test_an_edited_clifford_or_edge_is_accepted_only_if_the_state_is_the_same(circuit, seed):
    rng = random.Random(seed)
    program = hamlets.load(circuit)
    assert is_accepted(program)
    u, v = sorted(rng.sample(range(len(program)), 2))
    word = program.outputs[v].clifford + rng.choice(["H", "S", "SS", "HSSH", "HH"])
    edited = replace(program, outputs={**program.outputs, v: Correction(clifford=word)})
    assert is_accepted(edited) == is_state_of(edited, circuit)
    graph = from_edges(program.labels, sorted(set(map(tuple, program.edges.tolist())) ^ {(u, v)}))
    assert not is_accepted(replace(program, indptr=graph.indptr, indices=graph.indices))


def test_each_kind_of_fault_is_named():
    program = hamlets.load("toric:2")
    x, z, negative = program.stabilizers.x, program.stabilizers.z, program.stabilizers.negative
    repeated = [*range(7), 0]
    faults = {
        "stabilizer 3 the wrong sign": {"stabilizers": Stabilizers(x, z, np.arange(8) == 3)},
        "lacks stabilizer 0": {"stabilizers": Stabilizers(x, z | np.eye(8, dtype=bool), negative)},
        "stabilizer 7 follows from": {"stabilizers": Stabilizers(x[repeated], z[repeated], negative)},
        "needs 8 stabilizers": {"stabilizers": Stabilizers(x[:7], z[:7], negative[:7])},
        "no inputs": {"inputs": (0,)},
        "in order": {"outputs": dict(reversed(program.outputs.items()))},
    }
    for cause, change in faults.items():
        with pytest.raises(hamlets.VerificationError, match=cause):
            check_computation(replace(program, **change), "plan")
