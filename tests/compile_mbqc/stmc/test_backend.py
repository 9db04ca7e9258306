import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import makes_its_graph

import compile_mbqc
from compile_mbqc.stmc.execution import chain_of, expected


@settings(max_examples=25)
@given(graphs(most=8), st.sampled_from(["line3", "star5", "ring6"]), st.sampled_from([0, 0.5]))
def test_stim_makes_the_graph_from_a_tile(graph, state, seconds):
    tile = compile_mbqc.compile(
        graph, "stmc", resource_state=state, time_limit=seconds, fusion_success=1, photon_loss=0
    )
    assert makes_its_graph(tile)
    assert tile.details["layers"] == tile.details["sampled"]["layers"] == tile.depth
    assert 0 <= tile.details["ilp"]["gap"] < 1


def test_many_copies_beat_one_and_rerunning_the_whole_circuit(cli):
    many, one = (cli(f"compile bv:16 --backend stmc --grid 24 --tile 3 --copies {n} --json").json for n in ("auto", 1))
    assert (many["copies"], many["grid"]) == (64, [3, 3])
    assert many["depth"] <= many["layers"] < one["layers"] < 10 ** one["rerun_log10"]["layers"]


def test_auto_takes_the_best_tile_of_those_that_fit():
    def layers(tile):
        return compile_mbqc.compile("hea:8", "stmc", grid=24, tile=tile, time_limit=0).details["layers"]

    assert layers("auto") == min(map(layers, (3, 4, 5)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("qft:8 --tile 2", "do not fit a 2x2 tile; "),
        ("bv:8 --tile 4 --grid 8 --copies 5", "holds 4 tiles of 4x4, not 5"),
        ("bv:8 --fusion-success 0", "above 0"),
        ("bv:8 --photon-loss 1", "photon loss"),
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
    assert unsure.details["layers"] < expected(chain_of(sure, "paper", 0.6, 0.0005), 1)[0] / 10
