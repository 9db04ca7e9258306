import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import makes_graph_state, rank, split_graphs

import hamlets
import protocols
from hamlets import Link, Network
from hamlets.model.topologies import TOPOLOGIES


def stim_rounds(plan):
    """Read the Bell pairs of each round, and each hamlet's mayors, off the exported circuit."""
    circuit = plan.to_stim()
    home = {q: int(place[0]) for q, place in circuit.get_final_qubit_coordinates().items()}
    rounds = []
    for op in circuit:
        if op.name == "TICK":
            rounds.append([])
        elif op.name == "CZ":
            for first, second in op.target_groups():
                a, b = first.qubit_value, second.qubit_value
                if a is not None and home[a] != home[b]:  # a correction has an outcome in place of a
                    rounds[-1].append(tuple(sorted((home[a], home[b]))))
    return rounds, Counter(h for q, h in home.items() if q >= len(plan.partition.graph))


@pytest.mark.parametrize("topology", TOPOLOGIES)
@given(case=split_graphs(most=16, hamlets=6), mayors=st.sampled_from([2, 3, 20]))
def test_every_protocol_runs_on_the_real_links_and_auto_is_the_cheapest(topology, case, mayors):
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
    edges, vcg, cut_rank, relay, auto = (plan.bell_pairs for plan in plans)
    assert edges >= vcg >= cut_rank >= relay >= auto >= split.costs.lower_bound
    assert cut_rank == sum(nx.shortest_path_length(links, *pair) * c.cut_rank for pair, c in split.costs.pairs.items())


@settings(max_examples=80)
@given(split_graphs(most=24, hamlets=6), st.integers(0, 999), st.booleans())
def test_on_a_tree_each_link_carries_exactly_the_cut_rank_across_it(case, seed, is_line):
    graph, homes = case
    tree = nx.random_labeled_tree(6, seed=seed)
    if is_line:
        tree = nx.path_graph(list(nx.dfs_preorder_nodes(tree, 3)))
    network = Network([24] * 6, mayors=2 if is_line else 99, links=tree.edges)  # a line needs only two mayors
    plan = protocols.distribute(graph, assignment=homes, network=network, protocol="relay")
    for a, b in tree.edges:
        side = nx.node_connected_component(nx.restricted_view(tree, [], [(a, b)]), a)
        near = [v for v in graph if homes[v] in side]
        far = [v for v in graph if homes[v] not in side]
        assert plan.link_loads.get((min(a, b), max(a, b)), 0) == rank(graph, near, far)


@given(split_graphs(hamlets=5), st.lists(st.integers(1, 4), min_size=5, max_size=5), st.integers(0, 999))
def test_uneven_mayors_and_costs_give_a_verified_plan_or_a_clear_refusal(case, mayors, seed):
    graph, homes = case
    degree = 4 if seed % 2 else 2
    shape = nx.connected_watts_strogatz_graph(5, degree, 0.5, seed=seed)
    network = Network([14] * 5, mayors=mayors, links={(a, b): Link(1 + a * b * seed % 4) for a, b in shape.edges})
    split = hamlets.partition(graph, assignment=homes, network=network)
    relays = {h for h in shape if mayors[h] > 1}
    if all(nx.has_path(shape.subgraph(relays | {a, b}), a, b) for a, b in split.costs.pairs):
        relay, by_rank = (protocols.distribute(split, protocol=name) for name in ("relay", "cut-rank"))
        assert relay.link_cost <= by_rank.link_cost
    else:
        with pytest.raises(hamlets.InputError, match="too few mayors to route"):
            protocols.distribute(split, protocol="cut-rank")


@pytest.mark.parametrize(("mayors", "pairs"), [(1, 28), (2, 7), (8, 7)])
def test_a_complete_graph_over_eight_hamlets(mayors, pairs):
    plan = protocols.distribute("complete:64", 8, mayors=mayors, effort="fast", protocol="relay")
    assert plan.bell_pairs == pairs


def test_rounds_use_the_mayors_and_links_side_by_side():
    def rounds(mayors):
        return len(protocols.distribute("complete:64", 8, mayors=mayors, method="bury", protocol="vcg").rounds)

    # Each hamlet shares 8 pairs with each of the 7 others.
    assert 7 * 8 <= rounds(mayors=1) <= 1.15 * 7 * 8
    assert rounds(mayors=7) == 8


def test_auto_lays_a_graph_out_along_the_network():
    plan = protocols.distribute("grid:6x24", 4, topology="line", effort="fast")  # one mayor: neighbours only
    assert plan.link_loads == {(0, 1): 6, (1, 2): 6, (2, 3): 6}
    dear = Network([8] * 3, links={(0, 1): Link(9), (0, 2): Link(), (1, 2): Link()})
    assert protocols.distribute("grid:2x12", network=dear).link_loads == {(0, 2): 2, (1, 2): 2}


@pytest.mark.parametrize("seed", [175, 187, 193, 221])
def test_relay_pays_for_a_link_that_is_dearer_than_the_route_around_it(seed):
    links = {(a, b): Link(1 + 3 * a * b % 4) for a, b in nx.complete_graph(5).edges}
    network = Network([14] * 5, mayors=[2, 1, 1, 2, 1], links=links)
    graph = nx.gnp_random_graph(14, random.Random(seed).random(), seed=seed)
    split = hamlets.partition(graph, assignment=[2, 4, 4, 0, 1, 3, 1, 2, 3, 0, 2, 2, 3, 1], network=network)
    relay, by_rank = (protocols.distribute(split, protocol=name) for name in ("relay", "cut-rank"))
    assert relay.link_cost <= by_rank.link_cost
