import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import makes_its_graph

import compile_mbqc
import hamlets
from compile_mbqc.hardware.machine import RESOURCE_STATES, Grid, Hardware, resource_state_of
from compile_mbqc.mapping.job import job_for, qubits_for
from compile_mbqc.mapping.pieces import pieces_of
from compile_mbqc.oneq.sweep import sweep

GRIDS = st.tuples(st.integers(1, 5), st.integers(1, 5))


@pytest.mark.parametrize("mapper", ["sweep", "oneq"])
@pytest.mark.parametrize("state", [*RESOURCE_STATES, nx.bull_graph(), nx.cycle_graph(7)])
@settings(max_examples=20)
@given(graph=graphs(most=10), grid=GRIDS, qpus=st.integers(1, 3), seed=st.integers(0, 99))
def test_stim_makes_the_graph_from_the_layout_down_to_the_signs(mapper, state, graph, grid, qpus, seed):
    options = {"qpus": qpus, "k_max": 1 + seed % 3, "partitioner": "modularity", "mapper": mapper}
    layout = compile_mbqc.compile(graph, "dc-mbqc", grid=grid, resource_state=state, **options)
    assert layout.verified
    assert makes_its_graph(layout, seed)


@pytest.mark.parametrize("limit", [1, 2, 5])
@pytest.mark.parametrize("state", ["line3", "ring6", "star5"])
@settings(max_examples=15)
@given(source=st.one_of(st.just("qft:8"), graphs(most=12)))
def test_a_delay_limit_holds(limit, state, source):
    layout = compile_mbqc.compile(source, max_link=limit, resource_state=state)
    layer = layout.states[:, 1]
    assert all(abs(layer[a] - layer[b]) <= limit for a, _, b, _ in layout.fusions)


def test_a_ring_of_six_carries_two_routes():
    layout = compile_mbqc.compile("complete:12", resource_state="ring6", grid=4)
    fused_states = layout.fusions[:, [0, 2]]
    assert np.bincount(fused_states.ravel()).max() == 4
    assert makes_its_graph(layout)


def test_the_default_mapper_beats_the_papers_and_both_beat_the_cluster_state():
    ours, paper = (compile_mbqc.compile("qft:16", grid=16, mapper=mapper) for mapper in ("sweep", "oneq"))
    baseline = compile_mbqc.cluster_baseline("qft:16")
    assert (baseline.cluster_side, baseline.grid_side, baseline.fusions) == (7, 16, 256 * baseline.depth)
    assert ours.depth < paper.depth < baseline.depth


def test_a_chain_that_fits_one_layer_takes_one():
    assert compile_mbqc.compile(nx.path_graph(250), grid=23).depth == 1


def test_more_weightings_never_deepen_a_mapping_and_sometimes_flatten_it():
    hardware = Hardware(Grid(6, 6), resource_state_of("star5"))
    gains = []
    for source in ("qft:8", "rca:8", "grid:7x7", "regular:3,40"):
        (piece,) = pieces_of(qubits_for(job_for(hamlets.load(source))), 1)
        gains.append(max(sweep(piece, hardware, tries=1).layer) - max(sweep(piece, hardware, tries=6).layer))
    assert min(gains) >= 0
    assert max(gains) > 0
