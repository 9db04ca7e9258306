import networkx as nx
import numpy as np
import pytest

import compile_mbqc
import hamlets
from compile_mbqc.dc_mbqc.partitions import modularity


def test_a_plans_cut_costs_one_remote_link_for_each_vertex_of_its_cover(cli):
    plan = cli("distribute qft:10 -k 3 --protocol vcg -o plan.json --json").json
    found = cli("compile qft:10 --backend dc-mbqc --plan plan.json -o layout.json --json").json
    assert found["remote"] == plan["costs"]["vcg"] < plan["costs"]["cut_edges"]
    assert cli("verify layout.json --json").json == found
    assert cli("compile --plan plan.json --hamlet 1 --json").json["vertices"] == plan["sizes"][1]
    assert "for another graph" in cli("compile qft:9 --backend dc-mbqc --plan plan.json").err
    assert "3 hamlets" in cli("compile --backend dc-mbqc --plan plan.json --qpus 2").err


def test_bdir_is_never_worse_than_list_scheduling_and_sometimes_better():
    gains = []
    for source in ("qft:10", "qaoa-circuit:16", "grid:12x12", "regular:4,80"):
        options = {"grid": 4, "partitioner": "modularity"}
        refined = compile_mbqc.compile(source, "dc-mbqc", scheduler="bdir", **options)
        listed = compile_mbqc.compile(source, "dc-mbqc", scheduler="list", **options)
        assert refined.depth <= listed.depth
        gains.append(listed.lifetime - refined.lifetime)
    assert min(gains) >= 0
    assert max(gains) > 0


def test_several_qpus_are_reported_beside_one(cli):
    alone = cli("compile regular:6,24 --grid 12 --resource-state star5 --json").json["depth"]
    split = cli("compile regular:6,24 --grid 12 --backend dc-mbqc --k-max 1 --json").json
    assert split["depth_on_one_qpu"] == alone < split["depth"]


def test_modularity_is_networkxs():
    graph = nx.karate_club_graph()
    homes = np.arange(34) % 3
    expected = nx.community.modularity(graph, [np.flatnonzero(homes == h).tolist() for h in range(3)], weight=None)
    assert modularity(hamlets.load(np.array(graph.edges)), homes) == pytest.approx(expected)
