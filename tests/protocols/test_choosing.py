import json

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hamlets
import protocols
from hamlets import InputError, Link, Network


def network_of(capacity, k, link_fidelity, **errors):
    links = {pair: Link(fidelity=link_fidelity) for pair in nx.complete_graph(k).edges}
    return Network([capacity] * k, links=links, **errors)


@settings(max_examples=6)
@given(st.integers(0, 999))
def test_poor_gates_pick_the_lightest_protocol_and_poor_links_the_fewest_pairs(seed):
    graph = nx.gnp_random_graph(20, 0.3, seed)
    assignment = [v % 4 for v in graph]
    for network, figure in (
        (network_of(5, 4, 1, gate_error=0.01), "local_gates"),
        (network_of(5, 4, 0.9), "bell_pairs"),
    ):
        split = hamlets.partition(graph, network=network, assignment=assignment, effort="fast")
        others = [protocols.distribute(split, protocol=name) for name in ("edges", "vcg", "cut-rank", "disentangle")]
        chosen = protocols.distribute(split, objective="fidelity")
        assert getattr(chosen, figure) == min(getattr(other, figure) for other in others)
        assert chosen.verified


def test_one_noisy_gate_keeps_the_state_in_3_of_its_15_faults():
    plan = protocols.distribute(nx.path_graph(2), network=Network([2], gate_error=0.3), method="bury")
    fidelity = plan.fidelity(shots=40_000)
    assert fidelity.estimate == pytest.approx(1 - 0.3 * 12 / 15, abs=4 * fidelity.error)


def test_a_wrong_outcome_spoils_the_edge_that_it_corrects():
    network = Network([1, 1], measurement_error=[0.1, 0.2])
    fidelity = protocols.distribute(nx.path_graph(2), network=network, method="bury").fidelity(shots=40_000)
    assert fidelity.estimate == pytest.approx(0.9 * 0.8, abs=4 * fidelity.error)


def test_a_wire_that_advances_in_place_meets_no_gate_error():
    plan = protocols.distribute("hea:1,3", network=Network([2], gate_error=0.3), dynamic="eager", translation="plain")
    assert plan.local_gates == 0 < len(plan.partition.graph.edges)
    assert plan.fidelity().estimate == 1


def test_a_network_file_states_errors_for_all_hamlets_or_for_one(cli, tmp_path):
    (tmp_path / "noisy.toml").write_text(
        "gate_error = 0.01\nhamlets = [{}, { gate_error = 0, measurement_error = 0.1 }]"
    )
    plan = cli("distribute grid:3x3 --network noisy.toml --method bury --objective fidelity -o plan.json --json").json
    network = protocols.load_plan("plan.json").partition.network
    assert (network.gate_error, network.measurement_error) == ((0.01, 0), (0, 0.1))
    assert 0 < plan["fidelity"]["estimate"] < 1
    saved = json.loads((tmp_path / "plan.json").read_text())
    assert "local_gates is" in cli("verify -", stdin=json.dumps(saved | {"local_gates": 1})).err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"k": 2}, "needs a network that states"),
        ({"network": Network([2] * 3, links={(0, 1): Link(fidelity=0.9), (1, 2): Link()})}, "for every link"),
        ({"k": 2, "protocol": "vcg"}, "not both"),
    ],
)
def test_the_objective_needs_noise_and_a_free_choice(options, cause):
    with pytest.raises(InputError, match=cause):
        protocols.distribute("grid:2x2", method="bury", objective="fidelity", **options)


@pytest.mark.parametrize("error", [-0.1, 0.99, "0.1", True, float("nan"), [0.1]])
def test_an_error_is_a_small_chance(error):
    with pytest.raises(InputError, match="gate_error"):
        Network([1, 1], gate_error=error)


def test_compare_sets_the_protocols_side_by_side(cli):
    rows = {
        row["protocol"]: row
        for row in cli("compare complete:8 -k 4 --effort fast --time-limit 1 --json").json["protocols"]
    }
    assert [rows[name]["bell_pairs"] for name in ("edges", "vcg", "cut-rank", "disentangle")] == [24, 12, 6, 3]
    assert {row["lower_bound"] for row in rows.values()} == {2}
