from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from photonics import makes_its_graph

import compile_mbqc
import hamlets
import protocols
from compile_mbqc.dc_mbqc.choosing import following, warn_if_dearer
from compile_mbqc.mapping.job import job_for
from compile_mbqc.mapping.request import Planned
from hamlets import InputError, Link, Network

MAPPERS = ["sweep", "oneq", "oneadapt"]


def linked_qpus(result):
    return sorted(tuple(sorted(pair)) for pair in result.sites[result.remote_ends, 0].tolist())


def vertices_on_each_qpu(layout):
    return np.bincount(layout.states[layout.vertex_states, 0], minlength=layout.details["qpus"]).tolist()


@st.composite
def networks(draw):
    k = draw(st.integers(2, 5))
    tree = {(draw(st.integers(0, b - 1)), b) for b in range(1, k)}
    pairs = tree | draw(st.sets(st.sampled_from(list(combinations(range(k), 2)))))
    links = {pair: Link(draw(st.sampled_from([1, 2, 7]))) for pair in sorted(pairs)}
    return Network([99] * k, mayors=[draw(st.sampled_from([2, 30, 1])) for _ in range(k)], links=links)


@settings(max_examples=25)
@given(networks(), st.sampled_from(["relay", "cut-rank", "vcg", "edges"]), st.booleans(), st.integers(0, 999))
def test_a_plan_takes_no_more_links_than_pairs_and_only_those_of_its_network(network, protocol, is_circuit, seed):
    graph = hamlets.load("qaoa-circuit:4" if is_circuit else nx.gnp_random_graph(12, 0.5, seed=seed))
    homes = np.random.default_rng(seed).integers(len(network), size=len(graph)).tolist()
    try:
        plan = protocols.distribute(graph, network=network, protocol=protocol, assignment=homes, verify=False)
    except InputError:  # too few mayors for a route
        assume(False)
    for mapper in MAPPERS:
        result = compile_mbqc.compile(None, "dc-mbqc", plan=plan, mapper=mapper)
        assert len(result.remote) <= plan.bell_pairs == result.details["plan_bell_pairs"]
        assert all(network.link(*pair) for pair in linked_qpus(result))
        assert result.details["protocol"] == ("vcg" if protocol == "edges" else protocol)
        assert result.network == network
        assert mapper != "sweep" or makes_its_graph(result)


@pytest.mark.parametrize("mapper", MAPPERS)
def test_a_biclique_takes_one_link_a_hop_through_a_qpu_that_only_forwards(mapper):
    line = Network([4, 0, 4], mayors=2, links=[(0, 1), (1, 2)])
    graph = nx.complete_bipartite_graph(4, 4)
    plan = protocols.distribute(graph, network=line, protocol="cut-rank", assignment=[0] * 4 + [2] * 4)
    result = compile_mbqc.compile(None, "dc-mbqc", plan=plan, mapper=mapper)
    assert linked_qpus(result) == [(0, 1), (1, 2)]
    assert (result.sites[:, 0] == 1).sum() == 1
    assert result.details["qpus"] == 3


@pytest.mark.parametrize("mapper", MAPPERS)
@pytest.mark.parametrize("topology", ["line", "star"])
def test_a_complete_graph_takes_one_link_for_each_link_of_a_tree(mapper, topology):
    result = compile_mbqc.compile("complete:12", "dc-mbqc", qpus=4, topology=topology, mapper=mapper)
    assert linked_qpus(result) == list(result.network.links)
    assert result.details["protocol"] == "relay"


def test_a_bare_partition_takes_the_fewest_links_and_needs_no_mayors_to_forward():
    split = hamlets.partition("complete:9", 3, topology="line", assignment=[0, 1, 2] * 3)
    layout = compile_mbqc.compile(None, "dc-mbqc", plan=split)
    assert linked_qpus(layout) == [(0, 1), (1, 2)]
    assert "plan_bell_pairs" not in layout.details


def test_a_plan_with_no_photonic_form_is_named_with_both_counts():
    graph = nx.gnp_random_graph(16, 0.5, seed=0)
    plan = protocols.distribute(graph, 4, protocol="disentangle", assignment=[0, 1, 2, 3] * 4, effort="fast")
    with pytest.warns(UserWarning, match="disentangle has no photonic form") as caught:
        layout = compile_mbqc.compile(None, "dc-mbqc", plan=plan)
    assert plan.bell_pairs < len(layout.remote) <= plan.partition.costs.cut_rank
    assert f"{plan.bell_pairs} Bell pairs" in str(caught[0].message)
    assert f"{layout.details['protocol']}, with {len(layout.remote)} remote links" in str(caught[0].message)
    assert layout.details["plan_protocol"] == "disentangle"


def test_a_dynamic_plan_keeps_its_network_and_its_count():
    plan = protocols.distribute("qft:6", 3, dynamic="rigid", topology="line", mayors=2, effort="fast")
    layout = compile_mbqc.compile(None, "dc-mbqc", plan=plan)
    assert len(layout.remote) <= plan.bell_pairs
    assert set(linked_qpus(layout)) == {(0, 1), (1, 2)}


def test_a_dynamic_plan_with_fewer_pairs_than_any_static_one_says_why():
    plan = protocols.distribute("qft:6", 3, dynamic="rigid", effort="fast")
    cheaper = Planned(plan.partition.homes, plan.partition.network, "relay", bell_pairs=1, is_dynamic=True)
    candidate = following(job_for(plan.partition.graph), cheaper)
    with pytest.warns(UserWarning, match=f"1 Bell pair, but .* moving qubits .* {candidate.links} remote links"):
        warn_if_dearer(candidate, cheaper)


def test_an_edge_that_cancels_does_not_hold_up_a_measurement():
    """Here a relay joins a vertex to one that depends on it, which would stall a lattice that copied the first."""
    program = hamlets.load("rca:4", translation="plain")
    homes = np.random.default_rng(26).integers(3, size=len(program)).tolist()
    line = Network([99] * 3, mayors=2, links=[(0, 1), (1, 2)])
    plan = protocols.distribute(program, network=line, protocol="relay", assignment=homes)
    lattice = compile_mbqc.compile(None, "dc-mbqc", plan=plan, mapper="oneadapt", grid=4)
    assert lattice.figures["measurement_wait"] == 0


@pytest.mark.parametrize("partitioner", ["hamlets", "modularity"])
def test_the_partitioners_know_the_distances(partitioner):
    shuffled_line = Network([10] * 4, links=[(0, 2), (2, 1), (1, 3)])
    layout = compile_mbqc.compile(nx.path_graph(40), "dc-mbqc", network=shuffled_line, partitioner=partitioner)
    assert linked_qpus(layout) == [(0, 2), (1, 2), (1, 3)]


@pytest.mark.parametrize("partitioner", ["hamlets", "modularity"])
def test_no_qpu_gets_more_vertices_than_its_capacity(partitioner):
    program = hamlets.load("qft:5")
    capacities = [len(program) - 7, 0, 7]
    layout = compile_mbqc.compile(program, "dc-mbqc", network=Network(capacities), partitioner=partitioner)
    assert vertices_on_each_qpu(layout) == capacities


def test_capacities_that_are_too_small_set_the_proportions():
    with pytest.warns(UserWarning, match="add up to 4, too few for 40 vertices"):
        layout = compile_mbqc.compile(nx.path_graph(40), "dc-mbqc", network=Network([3, 1]))
    assert vertices_on_each_qpu(layout) == [30, 10]


def test_a_network_file_sets_the_number_of_qpus(tmp_path):
    path = tmp_path / "network.toml"
    path.write_text('links = [["a", "c"], ["c", "b"]]\n[hamlets.a]\n[hamlets.b]\n[hamlets.c]\n')
    layout = compile_mbqc.compile(nx.path_graph(12), "dc-mbqc", network=path)
    assert vertices_on_each_qpu(layout) == [4, 4, 4]
    assert linked_qpus(layout) == [(0, 2), (1, 2)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"network": Network([9] * 3), "qpus": 2}, "qpus is 2, but the network has 3"),
        ({"network": Network([9] * 3), "topology": "line"}, "leave the topology out"),
        ({"network": Network([0] * 3)}, "capacities are all 0"),
        ({"network": Network([9] * 300)}, "QPUs"),
        ({"network": 3}, "a network is a hamlets.Network or a file"),
        ({"topology": "torus"}, "topology"),
        ({"topology": "line", "backend": "oneq"}, "oneq takes no topology"),
    ],
)
def test_conflicts_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        compile_mbqc.compile("grid:3x3", **{"backend": "dc-mbqc", **options})


def test_a_plans_network_may_be_stated_again_but_not_contradicted():
    split = hamlets.partition("grid:3x3", 3, topology="line", method="bury")
    assert compile_mbqc.compile(None, "dc-mbqc", plan=split, topology="line").network == split.network
    with pytest.raises(InputError, match="made for other links"):
        compile_mbqc.compile(None, "dc-mbqc", plan=split, topology="ring")
