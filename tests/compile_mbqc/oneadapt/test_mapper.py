from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import measurement_wait
from qiskit import QuantumCircuit
from simulation import circuits

import compile_mbqc
import hamlets
from compile_mbqc.oneadapt.percolation import crossing, renormalise

PROGRAMS = st.builds(
    hamlets.load, circuits(most_qubits=5, most_gates=20), translation=st.sampled_from(["plain", "simplified"])
)


def assert_embeds(lattice, limit):
    """By networkx: contracting each vertex's cells, which must be a tree, gives the program; and nothing waits."""
    owner, layer = lattice.cells[:, 4].tolist(), lattice.cells[:, 1].tolist()
    cells = nx.empty_graph(len(owner), nx.MultiGraph)
    cells.add_edges_from([*lattice.links.tolist(), *lattice.remote[:, :2].tolist()])
    blocks = [[cell for cell in cells if owner[cell] == v] for v in range(len(lattice.graph))]
    assert all(nx.is_tree(cells.subgraph(block)) for block in blocks)
    assert (
        sorted(sorted((owner[a], owner[b])) for a, b in cells.edges() if owner[a] != owner[b])
        == lattice.graph.edges.tolist()
    )
    spans = [abs(layer[a] - layer[b]) for a, b in lattice.links] + [
        abs(layer[c] - t) for *ends, t in lattice.remote for c in ends
    ]
    assert lattice.figures["longest_link"] == max(spans, default=0) <= limit
    final = [max(layer[cell] for cell in block) for block in blocks]
    assert lattice.figures["measurement_wait"] == measurement_wait(final, lattice.dependencies.tolist()) == 0


@settings(max_examples=120)
@given(st.one_of(graphs(), PROGRAMS), st.sampled_from([1, 2, 3, 10]), st.sampled_from(["dynamic", "periodic"]))
def test_a_lattice_embeds_its_program_within_the_limit(source, limit, refresh):
    assert_embeds(compile_mbqc.compile(source, "oneadapt", max_link=limit, refresh=refresh), limit)


@settings(max_examples=60)
@given(st.one_of(graphs(), PROGRAMS), st.sampled_from([2, 3, 7]), st.integers(2, 4), st.integers(1, 2))
def test_the_limit_holds_across_connection_layers(source, limit, qpus, k_max):
    options = {"max_link": limit, "qpus": qpus, "k_max": k_max, "partitioner": "modularity"}
    lattice = compile_mbqc.compile(source, "dc-mbqc", mapper="oneadapt", **options)
    assert_embeds(lattice, limit)
    load = Counter((lattice.cells[cell, 0], t) for *ends, t in lattice.remote for cell in ends)
    assert max(load.values(), default=0) <= k_max


def test_a_full_grid_is_enough_for_a_plain_circuit_at_limit_one():
    assert_embeds(compile_mbqc.compile("vqe:9", "oneadapt", grid=3, max_link=1, translation="plain"), 1)


def test_skew_and_dynamic_refresh_each_save_layers():
    default, periodic, straight = (
        compile_mbqc.compile("qaoa-circuit:16", "oneadapt", grid=5, **options)
        for options in ({}, {"refresh": "periodic"}, {"skew": False})
    )
    ends = straight.cells[straight.links]
    assert not np.diff(ends[ends[:, 0, 1] != ends[:, 1, 1], :, 2:4], axis=1).any()
    assert default.depth < min(periodic.depth, straight.depth)


def test_congestion_names_a_grid_that_works(cli):
    run = cli("compile qft:12 --backend oneadapt --grid 2 --max-link 1")
    assert (run.status, "congestion" in run.err) == (2, True)
    found = cli(
        f"compile qft:12 --backend oneadapt --grid {run.err.split()[-2]} --max-link 1 -o lattice.json --json"
    ).json
    assert cli("verify lattice.json --json").json == found
    assert cli("compile qft:4 --backend oneadapt --plot lattice.svg").status == 0
    assert "limit of 2 or more" in cli("compile qft:6 --backend dc-mbqc --mapper oneadapt --max-link 1").err


@pytest.fixture(scope="module")
def lattice():
    return compile_mbqc.compile("qft:5", "dc-mbqc", mapper="oneadapt", qpus=2, grid=3, max_link=3)


def test_dropping_or_doubling_any_link_is_rejected(lattice):
    for name in ("links", "remote"):
        rows = getattr(lattice, name)
        assert len(rows) > 1
        for i in range(len(rows)):
            for edited in (np.delete(rows, i, axis=0), np.vstack((rows, rows[i]))):
                with pytest.raises(hamlets.VerificationError):
                    compile_mbqc.verify(replace(lattice, **{name: edited}))


@pytest.mark.parametrize(
    ("cells", "links", "fault"),
    [
        ([(0, 0, 0), (0, 1, 0), (0, 1, 1)], [(0, 1), (1, 2)], None),
        ([(0, 0, 0), (0, 1, 0), (0, 0, 0)], [(0, 1), (1, 2)], "used twice"),
        ([(0, 0, 0), (0, 1, 0), (1, 2, 1)], [(0, 1), (1, 2)], "cannot link"),
        ([(1, 0, 0), (0, 1, 0), (1, 1, 0)], [(0, 1), (1, 2)], "two links in one direction"),
        ([(0, 0, 0), (0, 1, 0), (4, 1, 0)], [(0, 1), (1, 2)], "over the limit"),
        ([(0, 0, 0), (0, 1, 0), (0, 1, 1)], [(0, 1), (1, 3)], "does not exist"),
        ([(0, 0, 0), (0, 1, 0)], [(0, 1)], "exactly the program's vertices"),
    ],
)
def test_each_rule_of_a_lattice(cells, links, fault):
    arrays = {"cells": np.array([(0, *cell, v) for v, cell in enumerate(cells)]), "links": np.array(links)}
    empty = {"remote": np.zeros((0, 3), int), "dependencies": np.zeros((0, 2), int)}
    made = compile_mbqc.Lattice(graph=hamlets.load("grid:3"), grid=(3, 3), max_link=3, **arrays, **empty)
    if fault is None:
        compile_mbqc.verify(made)
        assert made.figures == {"depth": 1, "remote": 0, "longest_link": 0, "measurement_wait": 0}
    else:
        with pytest.raises(hamlets.VerificationError, match=fault):
            compile_mbqc.verify(made)


@given(st.integers(0, 999))
def test_a_crossing_is_a_shortest_path_over_good_bonds(seed):
    bonds, depth = np.random.default_rng(seed).random((3, 2, 5, 6)) < 0.4, np.indices((2, 5, 6))[2]
    graph = nx.Graph(
        ((t, y, x), tuple(np.add((t, y, x), np.eye(3, dtype=int)[a]).tolist()))
        for a, t, y, x in np.argwhere(bonds).tolist()
    )
    graph = nx.Graph(graph.subgraph(np.ndindex(2, 5, 6)))
    graph.add_edges_from((end, (t, y, x)) for t, y in np.ndindex(2, 5) for end, x in (("in", 0), ("out", 5)))
    path = crossing(bonds, depth >= 0, depth == 0, depth == 5)
    assert (path is not None) == nx.has_path(graph, "in", "out")
    if path is not None:
        assert path.sum() == nx.shortest_path_length(graph, "in", "out") - 1
        assert nx.is_connected(graph.subgraph(map(tuple, np.argwhere(path).tolist())))


def test_renormalisation_follows_the_percolation_threshold():
    draws = np.random.default_rng(0).random((3, 1, 48, 48))
    assert renormalise(draws < 0.4, 24) is None
    assert renormalise(draws < 0.75, 24) is not None


def test_the_pl_ratio_rises_as_fusions_fail(cli):
    lattice = compile_mbqc.compile("qft:6", "oneadapt", grid=3)
    good, poor = (compile_mbqc.pl_ratio(lattice, success, node_size=12, samples=10) for success in (0.9, 0.6))
    assert 2 <= good < poor
    with pytest.raises(hamlets.InputError, match="no logical layer forms"):
        compile_mbqc.pl_ratio(lattice, 0.3, node_size=12)
    found = cli("compile qft:3 --backend oneadapt --fusion-success 0.75 --json").json
    assert found["physical_layers"] == np.ceil(found["pl_ratio"] * found["depth"])


def test_surface_code_layers_for_one_gate_by_hand():
    circuit = QuantumCircuit(2)
    circuit.cx(0, 1)  # 2 x 3 rounds for each of three blocks, among six
    found = compile_mbqc.surface_code_refresh(circuit, distance=3)
    assert (found.static_layers, found.dynamic_layers) == (5 * 6 + 3, 3 * 6)


@pytest.mark.parametrize("period", [11, 16, 24])
def test_dynamic_refresh_keeps_its_period_and_beats_static_interleaving(period):
    found = compile_mbqc.surface_code_refresh("rca:8", period=period, distance=3)
    assert found.dynamic_wait <= period <= found.static_wait == 24
    assert found.dynamic_layers < found.static_layers or period == 11


def test_surface_code_refresh_needs_clifford_and_t():
    with pytest.raises(hamlets.InputError, match=r"not Clifford\+T"):
        compile_mbqc.surface_code_refresh("qft:4")
