from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hamlets
from compile_mbqc.checks.dependencies import check_dependencies
from hamlets.model.measurements import Measurement
from hamlets.model.program import program_on

SIZE = 7


def check(program, rows):
    return check_dependencies(SimpleNamespace(graph=program, dependencies=np.array(list(rows), int).reshape(-1, 2)))


@given(st.randoms(use_true_random=True))
def test_exactly_the_rows_with_the_right_closure_pass(rng):
    order = rng.sample(range(SIZE), SIZE)
    measurements = {}
    for i, v in enumerate(order):
        adapt, flip = (tuple(rng.choices(order[:i], k=min(i, 2))) for _ in range(2))
        measurements[v] = Measurement("XY", rng.choice([0, 0.5, -0.5, 1, 0.25, -0.3, -1e-20]), adapt, flip)
    program = program_on(hamlets.load(nx.empty_graph(SIZE)), (), measurements, {})
    reduced = list(map(tuple, program.dependencies.tolist()))
    closure = nx.transitive_closure_dag(nx.DiGraph(reduced)).edges

    assert check(program, reduced) == check(program, closure) == "proved"
    for row in reduced:
        with pytest.raises(hamlets.VerificationError, match="not listed"):
            check(program, set(closure) - {row})
    for row in nx.complete_graph(SIZE, nx.DiGraph).edges - closure:
        with pytest.raises(hamlets.VerificationError, match="the dependency"):
            check(program, [*reduced, row])
