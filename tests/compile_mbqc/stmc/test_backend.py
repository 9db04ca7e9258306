import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import makes_its_graph

import compile_mbqc
from compile_mbqc.stmc.execution import Risks, chain_of
from compile_mbqc.stmc.means import expected


@settings(max_examples=15)
@given(graphs(most=8), st.sampled_from(["line3", "star5", "ring6"]), st.sampled_from(["auto", "stmc"]))
def test_stim_makes_the_graph_from_a_tile(graph, state, mapper):
    seconds = 0.5 if mapper == "stmc" else 0
    tile = compile_mbqc.compile(
        graph, "stmc", mapper=mapper, resource_state=state, time_limit=seconds, fusion_success=1, photon_loss=0
    )
    assert makes_its_graph(tile)
    assert tile.details["layers"] == tile.details["sampled"]["layers"] == tile.depth
    assert 0 <= tile.details["ilp"]["gap"] < 1


def test_many_copies_beat_one_and_rerunning_the_whole_circuit(cli):
    many, one = (cli(f"compile bv:16 --backend stmc --grid 24 --tile 3 --copies {n} --json").json for n in ("auto", 1))
    assert (many["copies"], many["grid"]) == (64, [3, 3])
    assert many["depth"] <= many["layers"] < one["layers"] < 10 ** one["rerun_log10"]["layers"]


def test_auto_comes_near_the_best_tile_of_those_that_fit():
    def layers(tile):
        return compile_mbqc.compile("hea:8", "stmc", grid=24, tile=tile, time_limit=0).details["layers"]

    assert layers("auto") < 1.1 * layers(3) < layers(4) < layers(5)


def test_a_tile_far_larger_than_needed_is_searched_in_one_corner():
    tile = compile_mbqc.compile("hea:8", "stmc", tile=(60, 40), copies=1, time_limit=0)
    assert (tile.grid, tile.details["mapper"]) == ((60, 40), "beam")
    assert tile.states[:, 2:].max() < 10


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("qft:8 --tile 2", "do not fit a 2x2 tile; "),
        ("bv:8 --tile 4 --grid 8 --copies 5", "holds 4 tiles of 4x4, not 5"),
        ("bv:8 --fusion-success 0", "above 0"),
        ("bv:8 --photon-loss 1", "photon loss"),
        ("bv:8 --mapper sweep", "choose from auto, stmc"),
        ("bv:8 --failure mild", "choose from paper, strict"),
    ],
)
def test_a_bad_request_names_its_cause(cli, arguments, cause):
    run = cli(f"compile --backend stmc {arguments}")
    assert run.status == 2
    assert cause in run.err


def test_a_tile_takes_smaller_steps_where_fusions_fail_more_often():
    graph = nx.path_graph(60)
    sure, unsure = (
        compile_mbqc.compile(graph, "stmc", tile=8, copies=1, time_limit=0, fusion_success=success)
        for success in (1, 0.6)
    )
    assert unsure.depth > sure.depth
    assert unsure.details["layers"] < expected(chain_of(sure, Risks(0.6, 0.0005, is_strict=False)), 1)[0] / 10


@pytest.mark.parametrize("failure", ["paper", "strict"])
def test_the_default_beats_the_papers_mapper(failure):
    ours, papers = (
        compile_mbqc.compile("qft:4", "stmc", mapper=mapper, failure=failure, time_limit=0).details
        for mapper in ("auto", "stmc")
    )
    assert (ours["mapper"], papers["mapper"]) == ("beam", "stmc")
    assert ours["layers"] < papers["layers"]
    assert ours.keys() - {"sampled"} == papers.keys() - {"sampled"}
    assert ours["ilp"].keys() == papers["ilp"].keys()


def test_the_ilp_shortens_the_papers_routes():
    greedy, solved = (
        compile_mbqc.compile("grid:3x3", "stmc", mapper="stmc", tile=4, fusion_success=1, time_limit=seconds)
        for seconds in (0, 600)
    )
    assert solved.details["ilp"]["gap"] < greedy.details["ilp"]["gap"]


def test_a_dense_circuit_is_in_reach_and_its_means_are_checked():
    tile = compile_mbqc.compile("qaoa-circuit:20", "stmc", grid=144, tile=6, time_limit=0)
    assert tile.details["layers"] < 300
    assert tile.verdict.scope["means of the copies"].startswith("recomputed")
