from dataclasses import replace

import networkx as nx
import pytest

import hamlets
import protocols
from protocols.operations import Op

NAMES = ["edges", "vcg", "cut-rank", "relay"]
LINE = {"topology": "line", "mayors": 2}


def true_names(plan):
    names = []
    for name in [*NAMES, "magic", "auto"]:
        try:
            protocols.verify(replace(plan, protocol=replace(plan.protocol, name=name)))
        except hamlets.VerificationError as fault:
            if "protocol" not in str(fault):
                raise
        else:
            names.append(name)
    return names


@pytest.mark.parametrize("network", [{}, LINE], ids=["complete", "line"])
@pytest.mark.parametrize("name", NAMES)
def test_a_static_plan_bears_only_its_own_name(name, network):
    assert true_names(protocols.distribute(nx.petersen_graph(), 3, method="bury", protocol=name, **network)) == [name]


def is_named_truly(plan, name):
    try:
        protocols.verify(replace(plan, protocol=replace(plan.protocol, name=name)))
    except hamlets.VerificationError:
        return False
    return True


def test_disentangling_bears_no_other_name():
    plan = protocols.distribute("complete:12", 4, method="bury", protocol="disentangle")
    assert is_named_truly(plan, "disentangle")
    assert true_names(plan) == []


@pytest.mark.parametrize(("name", "expected"), [("edges", False), ("vcg", False), ("cut-rank", True)])
def test_of_the_pairwise_plans_only_the_cheapest_counts_as_disentangling(name, expected):
    plan = protocols.distribute("complete:12", 4, method="bury", protocol=name)
    assert is_named_truly(plan, "disentangle") == expected


def test_a_pairwise_plan_may_not_turn_its_vertices():
    plan = protocols.distribute("complete:4", 2, method="bury", protocol="cut-rank")
    turned = replace(plan, protocol=replace(plan.protocol, rows=[*plan.protocol.rows, (Op.H, 0, -1), (Op.H, 0, -1)]))
    assert true_names(turned) == []
    assert is_named_truly(turned, "disentangle")


def test_equal_counts_do_not_make_a_name_true():
    path = nx.path_graph(4)
    plans = {name: protocols.distribute(path, assignment=[0, 0, 1, 1], protocol=name) for name in NAMES}
    assert {plan.bell_pairs for plan in plans.values()} == {1}
    assert true_names(plans["vcg"]) == ["vcg"]
    assert true_names(plans["relay"]) == ["relay"]
    assert true_names(plans["cut-rank"]) == ["edges", "cut-rank"]
    assert list(plans["cut-rank"].protocol) == list(plans["edges"].protocol)


def test_every_protocols_name_is_true_of_a_plan_that_cuts_nothing():
    assert true_names(protocols.distribute("grid:2x2", 1)) == NAMES


@pytest.mark.parametrize(
    ("name", "expected"), [("edges", ["edges"]), ("vcg", ["vcg"]), ("cut-rank", ["cut-rank", "relay"])]
)
def test_a_dynamic_plan_that_pays_step_by_step_is_held_to_each_steps_count(name, expected):
    options = {"dynamic": "rigid", "layers": [0] * 4 + [1] * 4, "method": "bury", "protocol": name}
    assert true_names(protocols.distribute("complete:8", 2, **options)) == expected


@pytest.mark.parametrize("network", [{}, LINE], ids=["complete", "line"])
def test_copies_serve_every_dynamic_protocol_but_edges(network):
    plan = protocols.distribute("qft:5", 3, dynamic="eager", protocol="vcg", effort="fast", **network)
    assert "IF_X" in {name for name, *_ in plan.protocol}
    assert true_names(plan) == ["vcg", "cut-rank", "relay"]


def test_a_dearer_route_than_the_network_offers_is_rejected():
    plan = protocols.distribute(nx.path_graph(2), assignment=[0, 2], capacity=[1, 1, 1], **LINE)
    with_shortcut = replace(
        plan.partition, network=hamlets.Network([1, 1, 1], mayors=2, links=[(0, 1), (1, 2), (0, 2)])
    )
    with pytest.raises(hamlets.VerificationError, match="cost 2, and it needs at most 1"):
        protocols.verify(replace(plan, partition=with_shortcut))


def test_a_hamlet_with_one_mayor_offers_no_route():
    links = {(0, 1): hamlets.Link(), (1, 2): hamlets.Link(), (0, 2): hamlets.Link(cost=5)}
    plan = protocols.distribute(nx.path_graph(2), assignment=[0, 2], network=hamlets.Network([1, 1, 1], links=links))
    assert (plan.link_cost, plan.verdict.scope["protocol"]) == (5, "proved")


def test_a_relay_over_a_dearer_link_than_it_needs_is_still_a_relay():
    plan = protocols.distribute(nx.path_graph(2), assignment=[0, 2], capacity=[1, 1, 1], mayors=2, protocol="relay")
    links = {(0, 1): hamlets.Link(), (1, 2): hamlets.Link(), (0, 2): hamlets.Link(cost=5)}
    network = hamlets.Network([1, 1, 1], mayors=2, links=links)
    assert true_names(replace(plan, partition=replace(plan.partition, network=network))) == ["relay"]
