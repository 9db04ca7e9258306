import json
import random
import re
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import makes_its_graph, measurement_wait
from qiskit.quantum_info import random_statevector
from simulation import circuits, distance, run_pattern

import compile_mbqc
import hamlets
import protocols
from compile_mbqc.dc_mbqc.partitions import modularity
from compile_mbqc.hardware.machine import RESOURCE_STATES, Grid, Hardware, fibre_loss, resource_state_of
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.job import job_for, qubits_for
from compile_mbqc.mapping.photons import pieces_of
from compile_mbqc.oneq.partitions import planar_partitions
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


@settings(max_examples=15)
@given(circuits(most_qubits=3, most_gates=6), st.sampled_from(["plain", "simplified"]))
def test_a_saved_layout_makes_a_state_on_which_its_measurements_run_the_circuit(tmp_path, circuit, translation):
    compile_mbqc.compile(circuit, "dc-mbqc", qpus=2, translation=translation).save(tmp_path / "layout.json")
    layout, state = compile_mbqc.load(tmp_path / "layout.json"), random_statevector(2**circuit.num_qubits, seed=1)
    assert makes_its_graph(layout)
    assert (
        distance(run_pattern(protocols.distribute(layout.graph, 1).to_pattern(), state), state.evolve(circuit)) < 1e-9
    )


@pytest.mark.parametrize("source", ["qft:7", "rca:8", "grid:5x5"])
def test_the_figures_are_those_of_the_arrays(source):
    layout = compile_mbqc.compile(source, "dc-mbqc", qpus=3, grid=3, k_max=2)
    layer = layout.states[:, 1].tolist()
    waits = [abs(layer[i] - layer[j]) for i, _, j, _ in layout.fusions]
    waits += [abs(layer[s] - t) for i, _, j, _, t in layout.remote for s in (i, j)]
    waits.append(1 + measurement_wait([layer[s] for s, _ in layout.vertices], layout.dependencies.tolist()))
    depth, remote = 1 + max(*layer, *layout.remote[:, 4]), len(layout.remote)
    assert layout.figures == {
        "depth": depth,
        "fusions": len(layout.fusions) + remote,
        "remote": remote,
        "lifetime": max(waits),
    }


def test_fibre_loss_is_the_papers():
    assert (fibre_loss(5000, 1), fibre_loss(5000, 10)) == pytest.approx((0.045, 0.369), abs=0.001)


@pytest.mark.parametrize("limit", [1, 2, 5])
@pytest.mark.parametrize("state", ["line3", "ring6", "star5"])
@settings(max_examples=15)
@given(source=st.one_of(st.just("qft:8"), graphs(most=12)))
def test_a_delay_limit_holds(limit, state, source):
    layout = compile_mbqc.compile(source, max_link=limit, resource_state=state)
    assert np.abs(np.diff(layout.states[layout.fusions[:, [0, 2]], 1])).max(initial=0) <= limit


def test_a_ring_of_six_carries_two_routes():
    layout = compile_mbqc.compile("complete:12", resource_state="ring6", grid=4)
    fused = np.bincount(layout.fusions[:, [0, 2]].ravel())
    assert fused.max() == 4
    assert makes_its_graph(layout)


def test_the_papers_fusion_graph_of_a_planar_graph_is_planar():
    for seed in range(5):
        order = random.Random(seed).sample(range(12), 12)
        graph = hamlets.load([(order[u], order[v]) for u, v in nx.icosahedral_graph().edges])
        (piece,) = pieces_of(qubits_for(job_for(graph)), 1)
        partition, rotation = planar_partitions(piece, [0] * 12, most=99)
        fusions = fusion_graph(piece, 2, rotation)
        assert (len(set(partition.values())), len(fusions.qubit)) == (1, 12 * 4)
        assert nx.is_planar(nx.Graph(fusions.edges))
    assert not nx.is_planar(
        nx.Graph(fusion_graph(piece, 2, rotation | {0: [rotation[0][i] for i in (0, 2, 4, 1, 3)]}).edges)
    )


def test_the_default_mapper_beats_the_papers_and_both_beat_the_cluster_state():
    ours, paper = (compile_mbqc.compile("qft:16", grid=16, mapper=mapper) for mapper in ("sweep", "oneq"))
    baseline = compile_mbqc.cluster_baseline("qft:16")
    assert (baseline.cluster_side, baseline.grid_side, baseline.fusions) == (7, 16, 256 * baseline.depth)
    assert ours.depth < paper.depth < baseline.depth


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
        refined, listed = (
            compile_mbqc.compile(source, "dc-mbqc", scheduler=name, **options) for name in ("bdir", "list")
        )
        assert refined.depth <= listed.depth
        gains.append(listed.lifetime - refined.lifetime)
    assert min(gains) >= 0 < max(gains)


def test_several_qpus_are_reported_beside_one(cli):
    alone = cli("compile complete:16 --grid 12 --resource-state star5 --json").json["depth"]
    split = cli("compile complete:16 --grid 12 --backend dc-mbqc --k-max 1 --json").json
    assert split["depth_on_one_qpu"] == alone < split["depth"]


def test_a_chain_that_fits_one_layer_takes_one():
    assert compile_mbqc.compile(nx.path_graph(250), grid=23).depth == 1


def test_more_styles_never_deepen_a_mapping_and_sometimes_flatten_it():
    hardware, gains = Hardware(Grid(6, 6), resource_state_of("star5")), []
    for source in ("qft:8", "rca:8", "grid:7x7", "regular:3,40"):
        (piece,) = pieces_of(qubits_for(job_for(hamlets.load(source))), 1)
        gains.append(max(sweep(piece, hardware, 1).layer) - max(sweep(piece, hardware, 6).layer))
    assert min(gains) >= 0 < max(gains)


def test_modularity_is_networkxs():
    graph, homes = nx.karate_club_graph(), np.arange(34) % 3
    expected = nx.community.modularity(graph, [np.flatnonzero(homes == h).tolist() for h in range(3)], weight=None)
    assert modularity(job_for(hamlets.load(np.array(graph.edges))), homes) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("complete:30 --grid 2 --max-link 1", r"do not fit a 2x2 grid; \d+x\d+ works"),
        ("qft:4 --resource-state complete:3", "cannot route"),
        ("qft:4 --resource-state star9", "choose from line3"),
        ("qft:4 --resource-state grid:9x9", "over the limit"),
        ("qft:4 --grid 0", "at least 1"),
        ("qft:4 --grid 99999", "over the limit"),
        ("qft:4 --qpus 2", "oneq takes no qpus"),
        ("qft:4 --backend magic", "unknown backend"),
        ("qft:9 --mapper oneq --grid 3 --max-link 1", "use sweep"),
        ("qft:9 --backend dc-mbqc --max-link 2 --grid 6", "use the mapper oneadapt"),
        ("grid:3x3 --baseline", "needs a circuit"),
        ("--grid 3", "give an INPUT"),
    ],
)
def test_what_cannot_be_compiled_gets_a_clear_error(cli, arguments, cause):
    run = cli(f"compile {arguments}")
    assert run.status == 2
    assert re.search(cause, run.err)


def test_the_report_and_the_picture(cli):
    run = cli("compile qft:6 --backend dc-mbqc --qpus 2 --baseline --plot layers.png")
    assert all(word in run.out for word in ("Depth", "Lifetime", "Baseline", "Verified"))
    assert Path("layers.png").read_bytes().startswith(b"\x89PNG")


@pytest.fixture(scope="module")
def layout():
    return compile_mbqc.compile("qft:4", "dc-mbqc", qpus=2, grid=3, k_max=1)


def accepted(result):
    try:
        compile_mbqc.verify(result)
    except hamlets.VerificationError:
        return False
    return True


def test_dropping_any_fusion_is_rejected(layout):
    for name in ("fusions", "remote"):
        rows = getattr(layout, name)
        assert len(rows) > 1
        assert not any(accepted(replace(layout, **{name: np.delete(rows, i, axis=0)})) for i in range(len(rows)))


@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_the_checker_agrees_with_stim_when_two_photons_of_a_state_trade_places(layout, seed):
    rng = random.Random(seed)
    state, (p, q) = rng.randrange(len(layout.states)), rng.sample(range(5), 2)
    arrays = {name: getattr(layout, name).copy() for name in ("vertices", "fusions", "remote")}
    for rows in arrays.values():
        for column in (0, 2)[: rows.shape[1] // 2]:
            here = (rows[:, column] == state) & np.isin(rows[:, column + 1], (p, q))
            rows[here, column + 1] = p + q - rows[here, column + 1]
    edited = replace(layout, **arrays)
    assert accepted(edited) == makes_its_graph(edited, seed)


def changed(rows, at, value):
    rows = rows.copy()
    rows[at] = value
    return rows


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda x: {"states": changed(x.states, 1, x.states[0])}, "used twice"),
        (lambda x: {"states": changed(x.states, (0, 2), 3)}, "off the grid"),
        (lambda x: {"states": changed(x.states, 0, (0, 99, 9, 9)), "grid": (10, 10)}, "cannot fuse"),
        (lambda x: {"vertices": changed(x.vertices, 0, x.fusions[0, :2])}, "a photon is used twice"),
        (lambda x: {"vertices": changed(x.vertices, (0, 1), 5)}, "no photon"),
        (lambda x: {"remote": changed(x.remote, (0, 4), x.states[0, 1])}, "both computes and connects"),
        (lambda x: {"remote": changed(x.remote, (0, 4), x.remote[1, 4])}, "over k_max"),
        (lambda x: {"held": np.array([[0, 99]])}, "used twice|both computes"),
        (lambda x: {"max_link": 0}, "over the limit"),
    ],
)
def test_a_layout_that_the_hardware_cannot_make_is_rejected(layout, change, fault):
    with pytest.raises(hamlets.VerificationError, match=fault):
        compile_mbqc.verify(replace(layout, **change(layout)))


@pytest.mark.parametrize(
    ("change", "status", "cause"),
    [
        (lambda d: {"figures": {"depth": 1}}, 1, "depth is"),
        (lambda d: {"graph": d["graph"] | {"dependencies": []}}, 1, "a dependency"),
        (lambda d: {"graph": d["graph"] | {"dependencies": [[0, 1], [1, 0]]}}, 1, "a cycle"),
        (lambda d: {"format": "fusion-layout/2"}, 2, "upgrade"),
        (lambda d: {"states": [[0, 0]]}, 2, "rows of 4"),
        (lambda d: {"graph": d["graph"] | {"dependencies": d["graph"]["dependencies"][::-1]}}, 0, ""),
    ],
)
def test_an_edited_file(cli, layout, change, status, cause):
    layout.save("layout.json")
    document = json.loads(Path("layout.json").read_text())
    Path("layout.json").write_text(json.dumps(document | change(document)))
    run = cli("verify layout.json")
    assert run.status == status
    assert cause in run.err
