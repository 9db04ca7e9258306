"""Against the real QuantumHamlets.jl. Run `hamlets crosscheck --install` first, then `pytest -m julia`."""

import networkx as nx
import pytest

import julia_bridge
from julia_bridge.process import ask

pytestmark = pytest.mark.julia


@pytest.fixture(scope="module", autouse=True)
def _julia():
    try:
        ask({}, timeout=900)
    except julia_bridge.JuliaError as missing:
        pytest.skip(str(missing))


@pytest.mark.parametrize(
    ("graph", "k"), [("grid:6x6", 3), ("qaoa:10", 5), (nx.disjoint_union(nx.petersen_graph(), nx.empty_graph(2)), 4)]
)
def test_both_sides_agree(graph, k):
    report = julia_bridge.crosscheck(graph, k)
    assert (report.source, report.differences, report.unanswered) == ("live", (), ())
    assert [found.same_assignment for found in report.methods.values()] == [True, True, None]
    assert report.methods["auto"].julia.vcg == report.methods["auto"].ours.vcg


@pytest.mark.parametrize(("k", "gap"), [(5, "does not divide"), (1, "k = 1")])
def test_what_julia_cannot_answer_is_said(k, gap):
    report = julia_bridge.crosscheck("grid:4x4", k)
    assert report.agree
    assert gap in report.unanswered[0]
