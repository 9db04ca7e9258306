import json
import math
from collections import Counter
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import makes_graph_state, rank, split_graphs

import hamlets
import protocols
from hamlets import Link, Network
from hamlets.model.topologies import TOPOLOGIES

EXAMPLE = Path(__file__).parents[3] / "examples/network.toml"


def stim_rounds(plan):
    """Read the Bell pairs of each round, and each hamlet's mayors, off the exported circuit."""
    circuit, rounds = plan.to_stim(), []
    home = {q: int(place[0]) for q, place in circuit.get_final_qubit_coordinates().items()}
    for op in circuit:
        rounds += [[]] * (op.name == "TICK")
        pairs = [[t.qubit_value for t in pair] for pair in op.target_groups()] if op.name == "CZ" else []
        if remote := [(a, b) for a, b in pairs if a is not None and home[a] != home[b]]:
            rounds[-1] = rounds[-1] + [tuple(sorted((home[a], home[b]))) for a, b in remote]
    return rounds, Counter(h for q, h in home.items() if q >= len(plan.partition.graph))


@pytest.mark.parametrize("topology", TOPOLOGIES)
@given(case=split_graphs(most=16, hamlets=6), mayors=st.sampled_from([2, 3, 20]))
def test_every_protocol_runs_on_the_real_links_and_relay_is_the_cheapest(topology, case, mayors):
    graph, homes = case
    split = hamlets.partition(graph, 6, assignment=homes, capacity=16, topology=topology, mayors=mayors)
    plans = [protocols.distribute(split, protocol=name) for name in ("edges", "vcg", "cut-rank", "relay", "auto")]
    links = nx.complete_graph(6) if split.network.links is None else nx.Graph(list(split.network.links))
    for plan in plans:
        assert makes_graph_state(plan.to_stim(), graph, shots=2)
        rounds, used = stim_rounds(plan)
        assert rounds == plan.rounds
        assert max(used.values(), default=0) <= mayors
        for pairs in rounds:
            assert len(set(pairs)) == len(pairs)
            assert all(links.has_edge(*pair) for pair in pairs)
            assert max(Counter(h for pair in pairs for h in pair).values()) <= mayors
    pairs = [plan.bell_pairs for plan in plans]
    assert pairs[0] >= pairs[1] >= pairs[2] >= pairs[3] == pairs[4] >= split.costs.lower_bound
    assert pairs[2] == sum(nx.shortest_path_length(links, *pair) * c.cut_rank for pair, c in split.costs.pairs.items())


@settings(max_examples=80)
@given(split_graphs(most=24, hamlets=6), st.integers(0, 999), st.booleans())
def test_on_a_tree_each_link_carries_exactly_the_cut_rank_across_it(case, seed, is_line):
    graph, homes = case
    tree = nx.random_labeled_tree(6, seed=seed)
    tree = nx.path_graph(list(nx.dfs_preorder_nodes(tree, 3))) if is_line else tree
    network = Network([24] * 6, mayors=2 if is_line else 99, links=tree.edges)  # a line needs only two mayors
    plan = protocols.distribute(graph, assignment=homes, network=network, protocol="relay")
    for a, b in tree.edges:
        side = nx.node_connected_component(nx.restricted_view(tree, [], [(a, b)]), a)
        near, far = ([v for v in graph if (homes[v] in side) == inside] for inside in (True, False))
        assert plan.link_loads.get((min(a, b), max(a, b)), 0) == rank(graph, near, far)


@given(split_graphs(hamlets=5), st.lists(st.integers(1, 4), min_size=5, max_size=5), st.integers(0, 999))
def test_uneven_mayors_and_costs_give_a_verified_plan_or_a_clear_refusal(case, mayors, seed):
    shape = nx.connected_watts_strogatz_graph(5, 2 + 2 * (seed % 2), 0.5, seed=seed)
    network = Network([14] * 5, mayors=mayors, links={(a, b): Link(1 + a * b * seed % 4) for a, b in shape.edges})
    split = hamlets.partition(case[0], assignment=case[1], network=network)
    relays = {h for h in shape if mayors[h] > 1}
    if all(nx.has_path(shape.subgraph(relays | {a, b}), a, b) for a, b in split.costs.pairs):
        relay, by_rank = (protocols.distribute(split, protocol=name) for name in ("relay", "cut-rank"))
        assert relay.link_cost <= by_rank.link_cost
    else:
        with pytest.raises(hamlets.InputError, match="too few mayors to route"):
            protocols.distribute(split)


@pytest.mark.parametrize(("mayors", "pairs"), [(1, 28), (2, 7), (8, 7)])
def test_a_complete_graph_over_eight_hamlets(mayors, pairs):
    assert protocols.distribute("complete:64", 8, mayors=mayors, effort="fast").bell_pairs == pairs


def test_rounds_use_the_mayors_and_links_side_by_side():
    rounds = [
        len(protocols.distribute("complete:64", 8, mayors=m, method="bury", protocol="vcg").rounds) for m in (1, 7)
    ]
    assert 7 * 8 <= rounds[0] <= 1.15 * 7 * 8
    assert rounds[1] == 8


def test_auto_lays_a_graph_out_along_the_network():
    plan = protocols.distribute("grid:6x24", 4, topology="line", effort="fast")  # one mayor: neighbours only
    assert plan.link_loads == {(0, 1): 6, (1, 2): 6, (2, 3): 6}
    dear = Network([8] * 3, links={(0, 1): Link(9), (0, 2): Link(), (1, 2): Link()})
    assert protocols.distribute("grid:2x12", network=dear).link_loads == {(0, 2): 2, (1, 2): 2}


@pytest.mark.parametrize("dynamic", ["rigid", "eager"])
@pytest.mark.parametrize("topology", ["complete", "line"])
def test_dynamic_plans_are_routed_too(dynamic, topology):
    plan = protocols.distribute("qaoa-circuit:10", 4, dynamic=dynamic, topology=topology, mayors=2, effort="fast")
    assert makes_graph_state(plan.to_stim(), plan.partition.graph.to_networkx(), shots=2)


@pytest.mark.parametrize(
    ("network", "fault"),
    [
        (Network([2] * 3, mayors=2, links=[(0, 1), (0, 2)]), "needs a link between hamlets 1 and 2"),
        (Network([2] * 3, mayors=1, links=[(0, 1), (1, 2)]), "has no slot"),
    ],
)
def test_a_missing_link_or_a_mayor_too_many_is_rejected(network, fault):
    plan = protocols.distribute("complete:6", 3, topology="line", mayors=2)
    with pytest.raises(hamlets.VerificationError, match=fault):
        protocols.verify(replace(plan, partition=replace(plan.partition, network=network)))


def test_run_time_and_fidelity_follow_from_the_links():
    network = Network([3, 3], links={(0, 1): Link(rate=50, fidelity=0.9)})
    plan = protocols.distribute([(v, v + 3) for v in range(3)], network=network, assignment=[0, 1] * 3)
    found = plan.fidelity(shots=20_000)
    assert plan.run_time == pytest.approx(3 / 50)
    assert found.error == pytest.approx(math.sqrt(0.729 * 0.271 / 20_000), rel=0.05)
    assert abs(found.estimate - 0.9**3) < 4 * found.error
    ideal = protocols.distribute("grid:2x2", 2)
    assert (ideal.run_time, ideal.fidelity()) == (None, None)


def test_a_network_file_is_saved_with_the_plan_and_reads_back_as_json(cli):
    found = cli("distribute grid:4x6 -o plan.json --json --network", EXAMPLE).json
    assert [h["name"] for h in found["network"]["hamlets"]] == ["west", "centre", "east"]
    assert 0.7 < found["fidelity"]["estimate"] < 0.95
    assert cli("verify plan.json --json").json == found
    Path("network").write_text(json.dumps(found["network"]), "utf-16")
    assert cli("distribute grid:4x6 --network network --json").json["links"] == found["links"]
    Path("plan.json").write_text(json.dumps(json.loads(Path("plan.json").read_text()) | {"rounds": 1}))
    assert cli("verify plan.json").status == 1


def test_a_network_file_may_leave_out_capacities_and_links(cli):
    Path("n.toml").write_text("[hamlets.a]\n[hamlets.b]\nmayors = 3")
    assert cli("distribute grid:3x3 --network n.toml --json").json["network"]["hamlets"][1] == {
        "name": "b",
        "capacity": 5,
        "mayors": 3,
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hamlets = [{}, {}, {}]\nlinks = [[0, 1]]", "disconnected: no links lead from '0' to '2'"),
        ("hamlets = [{}, {}]\nlinks = [[0, 1], [1, 0]]", "listed twice"),
        ("hamlets = [{}, {}]\nlinks = [[0, 'x']]", "names 'x'"),
        ("hamlets = [{}, {}]\nlinks = [{between = [0, 1], fidelity = 1.2}]", "fidelity above 0 and at most 1"),
        ("hamlets = [{capacty = 4}]", "found 'capacty'"),
        ("hamlets = [{capacity = 4}, {}]", "'1' has no capacity"),
        ("hamlets = [{mayors = 0}]", "mayors must be a whole number of at least 1"),
        ("hamlets = [{name = 'a'}, {name = 'a'}]", "different names"),
        ("format = 'hamlets-network/2'", "upgrade"),
        ("\nhamlets = [{name = a}]", "line 2"),
    ],
)
def test_a_bad_network_file_names_its_cause(tmp_path, text, cause):
    (tmp_path / "n.toml").write_text(text)
    with pytest.raises(hamlets.InputError, match=f"n.toml: .*{cause}"):
        hamlets.partition("grid:2x2", network=tmp_path / "n.toml")
