import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import makes_its_graph

import compile_mbqc
from compile_mbqc.hardware.machine import Grid
from compile_mbqc.stmc.execution import Chain, chain_of, execution, expected
from compile_mbqc.stmc.ilp import Solver
from compile_mbqc.stmc.tile import Mapping, Subgraph


@settings(max_examples=25)
@given(graphs(most=8), st.sampled_from(["line3", "star5", "ring6"]), st.sampled_from([0, 0.5]))
def test_stim_makes_the_graph_from_a_tile(graph, state, seconds):
    tile = compile_mbqc.compile(
        graph, "stmc", resource_state=state, time_limit=seconds, fusion_success=1, photon_loss=0
    )
    assert makes_its_graph(tile)
    assert tile.details["layers"] == tile.details["sampled"]["layers"] == tile.depth
    assert 0 <= tile.details["ilp"]["gap"] < 1


def fewest_route_sites(grid, subgraph):
    graph = nx.Graph((site, beside) for site, near in enumerate(grid.near) for beside in near)
    best = 99
    for sites in itertools.permutations(set(graph) - set(subgraph.delayed.values()), len(subgraph.new)):
        where = subgraph.delayed | dict(zip(subgraph.new, sites, strict=True))
        options = [[p[1:-1] for p in nx.all_simple_paths(graph, where[a], where[b], 4)] for a, b in subgraph.edges]
        for routes in itertools.product(*options):
            used = [*where.values(), *itertools.chain(*routes)]
            best = min(best, len(used) - len(where)) if len(set(used)) == len(used) else best
    return best


@pytest.mark.parametrize(
    "subgraph",
    [
        Subgraph({}, [0, 1, 2], [(0, 1), (0, 2), (1, 2)], set()),
        Subgraph({0: 0, 1: 8}, [2], [(0, 2), (1, 2)], set()),
        Subgraph({0: 0, 1: 2, 2: 1}, [3, 4], [(0, 3), (1, 4), (3, 4)], {2}),
    ],
)
def test_the_ilp_finds_the_optimum_and_solves_a_repeated_problem_once(subgraph):
    grid = Grid(3, 3)
    solver, poor = Solver(grid, 600), Mapping(dict.fromkeys(subgraph.new, 0), [list(range(9))])
    assert solver(subgraph, poor).detour == solver(subgraph, poor).detour == fewest_route_sites(grid, subgraph)
    assert (solver.figures["optimal"], solver.figures["repeated"]) == (2, 1)
    assert solver.figures["cost"] == solver.figures["bound"]


def by_matrix(chain, copies):
    """The chain of all copies together, solved as a linear system."""
    n = len(chain.advance)
    one = np.diag(1 - chain.advance - chain.restart) + np.diag(chain.advance[:-1], 1)
    one[:, 0] += chain.restart
    joint, spent = one, chain.states
    for _ in range(copies - 1):
        joint, spent = np.kron(joint, one), np.add.outer(spent, chain.states).ravel()
    visits = np.linalg.inv(np.eye(n**copies) - joint)[0]
    return visits.sum(), visits @ spent


@pytest.mark.parametrize("copies", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_the_simulation_and_the_recurrence_match_the_exact_chain(copies, seed):
    rng = np.random.default_rng(seed)
    chain = Chain(rng.uniform(0.1, 0.6, 4), rng.uniform(0, 0.3, 4), rng.integers(1, 9, 4))
    layers, states = by_matrix(chain, copies)
    assert expected(chain, copies) == pytest.approx((layers, states), rel=1e-8)
    sampled = execution(chain, copies, seed)["sampled"]
    assert abs(sampled["layers"] - layers) < 2 * sampled["layers_margin"] < 0.3 * layers
    assert abs(sampled["resource_states"] - states) < 2 * sampled["resource_states_margin"]
    assert execution(chain, copies, seed)["sampled"] == sampled


def test_the_two_readings_of_a_failure_by_hand():
    """Two states, a layer apart, each a vertex and a leaf; one fusion joins the delayed leaf to the new one."""
    tile = compile_mbqc.compile("grid:4", "stmc", tile=(2, 1))
    assert (tile.depth, len(tile.fusions), len(tile.held)) == (2, 1, 1)
    paper, strict = (chain_of(tile, reading, 0.5, 0.1) for reading in ("paper", "strict"))
    assert paper.advance == pytest.approx([0.9**3, 0.5 * 0.9**4])
    assert paper.restart == pytest.approx([1 - 0.9**3, 1 - 0.9**4])
    assert strict.restart == pytest.approx([0, 1 - 0.5 * 0.9])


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
    assert (run.status, cause in run.err) == (2, True)


def test_a_tile_takes_smaller_steps_where_fusions_fail_more_often():
    graph = nx.path_graph(60)
    sure, unsure = (
        compile_mbqc.compile(graph, "stmc", tile=8, copies=1, time_limit=0, fusion_success=success)
        for success in (1, 0.6)
    )
    assert unsure.depth > sure.depth
    assert unsure.details["layers"] < expected(chain_of(sure, "paper", 0.6, 0.0005), 1)[0] / 10
