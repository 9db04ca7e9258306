import json
from importlib.resources import files

import networkx as nx
import pytest

import hamlets

RECORDED = json.loads(files("julia_bridge").joinpath("recordings.json").read_text())["cases"]


@pytest.mark.parametrize("variant", ["bury", "bury_seeded"])
def test_bury_reproduces_quantumhamlets_vertex_for_vertex(variant):
    assert len(RECORDED) == 52
    for case in RECORDED:
        graph = nx.empty_graph(case["n"])
        graph.add_edges_from(case["edges"])
        split = hamlets.partition(graph, case["k"], method=variant.replace("_", "-"))
        assert split.homes.tolist() == case[variant], case["name"]
        assert split.costs.cut_edges == case[f"cut_edges_{variant}"]
        assert split.costs.vcg == case.get(f"matching_cost_{variant}", 0)


def test_bury_gives_the_papers_figures():
    assert hamlets.partition("grid:6x6", 3, method="bury").costs.vcg == 9
    costs = hamlets.partition("qaoa:100", 10, method="bury").costs
    assert (costs.vcg, costs.cut_rank) == (1222, 611)


def test_seeded_bury_grows_the_first_hamlet_from_the_seed_vertex():
    graph = nx.grid_2d_graph(9, 9)
    split = hamlets.partition(graph, 4, method="bury-seeded", seed_vertex=(4, 4))
    first = [v for v, hamlet in split.assignment.items() if hamlet == 0]
    assert (4, 4) in first
    assert nx.is_connected(graph.subgraph(first))
