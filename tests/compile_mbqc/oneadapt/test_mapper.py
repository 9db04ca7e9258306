from collections import Counter

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import measurement_wait
from simulation import circuits

import compile_mbqc
import hamlets
from compile_mbqc.results.records import LAYER, QPU, VERTEX, X, Y

PROGRAMS = st.builds(
    hamlets.load, circuits(most_qubits=5, most_gates=20), translation=st.sampled_from(["plain", "simplified"])
)


def assert_embeds(lattice, limit):
    """By networkx: contracting each vertex's cells, which must be a tree, gives the program; and nothing waits."""
    owner = lattice.cells[:, VERTEX].tolist()
    layer = lattice.cells[:, LAYER].tolist()
    cells = nx.empty_graph(len(owner), nx.MultiGraph)
    cells.add_edges_from(lattice.links.tolist())
    cells.add_edges_from((a, b) for a, b, _ in lattice.remote.tolist())
    blocks = [[cell for cell in cells if owner[cell] == v] for v in range(len(lattice.graph))]
    assert all(nx.is_tree(cells.subgraph(block)) for block in blocks)
    edges = [sorted((owner[a], owner[b])) for a, b in cells.edges() if owner[a] != owner[b]]
    assert sorted(edges) == lattice.graph.edges.tolist()
    spans = [abs(layer[a] - layer[b]) for a, b in lattice.links]
    spans += [abs(layer[cell] - t) for *ends, t in lattice.remote for cell in ends]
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
    load = Counter((lattice.cells[cell, QPU], t) for *ends, t in lattice.remote for cell in ends)
    assert max(load.values(), default=0) <= k_max


def test_a_full_grid_is_enough_for_a_plain_circuit_at_limit_one():
    assert_embeds(compile_mbqc.compile("vqe:9", "oneadapt", grid=3, max_link=1, translation="plain"), 1)


def test_skew_and_dynamic_refresh_each_save_layers():
    default, periodic, straight = (
        compile_mbqc.compile("qaoa-circuit:16", "oneadapt", grid=5, **options)
        for options in ({}, {"refresh": "periodic"}, {"skew": False})
    )
    for a, b in straight.cells[straight.links]:
        assert a[LAYER] == b[LAYER] or (a[X], a[Y]) == (b[X], b[Y])
    assert default.depth < min(periodic.depth, straight.depth)


def test_congestion_names_a_grid_that_works(cli):
    run = cli("compile qft:12 --backend oneadapt --grid 2 --max-link 1")
    assert run.status == 2
    assert "congestion" in run.err
    *_, grid, _works = run.err.split()
    found = cli(f"compile qft:12 --backend oneadapt --grid {grid} --max-link 1 -o lattice.json --json").json
    assert cli("verify lattice.json --json").json == found
    assert cli("compile qft:4 --backend oneadapt --plot lattice.svg").status == 0
    assert "limit of 2 or more" in cli("compile qft:6 --backend dc-mbqc --mapper oneadapt --max-link 1").err
