from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from photonics import makes_its_graph, measurement_wait
from qiskit.quantum_info import random_statevector
from simulation import circuits, distance, run_pattern

import compile_mbqc
import protocols
from compile_mbqc.hardware.machine import fibre_loss


@settings(max_examples=15)
@given(circuits(most_qubits=3, most_gates=6), st.sampled_from(["plain", "simplified"]))
def test_a_saved_layout_makes_a_state_on_which_its_measurements_run_the_circuit(tmp_path, circuit, translation):
    compile_mbqc.compile(circuit, "dc-mbqc", qpus=2, translation=translation).save(tmp_path / "layout.json")
    layout = compile_mbqc.load(tmp_path / "layout.json")
    state = random_statevector(2**circuit.num_qubits, seed=1)
    assert makes_its_graph(layout)
    pattern = protocols.distribute(layout.graph, 1).to_pattern()
    assert distance(run_pattern(pattern, state), state.evolve(circuit)) < 1e-9


@pytest.mark.parametrize("source", ["qft:7", "rca:8", "grid:5x5"])
def test_the_figures_are_those_of_the_arrays(source):
    layout = compile_mbqc.compile(source, "dc-mbqc", qpus=3, grid=3, k_max=2)
    layer = layout.states[:, 1].tolist()
    connection_layers = layout.remote[:, 4]
    waits = [abs(layer[a] - layer[b]) for a, _, b, _ in layout.fusions]
    for a, _, b, _, connection in layout.remote:
        waits += [abs(layer[a] - connection), abs(layer[b] - connection)]
    vertex_layers = [layer[state] for state, _ in layout.vertices]
    waits.append(1 + measurement_wait(vertex_layers, layout.dependencies.tolist()))
    depth = 1 + max(*layer, *connection_layers)
    remote = len(layout.remote)
    assert layout.figures == {
        "depth": depth,
        "fusions": len(layout.fusions) + remote,
        "remote": remote,
        "lifetime": max(waits),
    }


def test_fibre_loss_is_the_papers():
    assert (fibre_loss(5000, 1), fibre_loss(5000, 10)) == pytest.approx((0.045, 0.369), abs=0.001)


def test_the_report_and_the_picture(cli):
    run = cli("compile qft:6 --backend dc-mbqc --qpus 2 --baseline --plot layers.png")
    assert all(word in run.out for word in ("Depth", "Lifetime", "Baseline", "Verified"))
    assert Path("layers.png").read_bytes().startswith(b"\x89PNG")
