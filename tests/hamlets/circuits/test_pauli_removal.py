import itertools
import random
import subprocess
import sys
from dataclasses import replace
from functools import reduce
from pathlib import Path

import graphix
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.quantum_info import random_statevector
from simulation import circuits, distance, measured_circuits, run_pattern

import hamlets
import protocols
from hamlets.checks.computation import check_computation
from hamlets.circuits.pauli_removal import fewer_pauli_measurements
from hamlets.circuits.translate import plain, simplified
from hamlets.inputs.loading import load_circuit
from hamlets.model.graph import from_edges
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import program_on

PAULIS = {"X": np.array([[0, 1], [1, 0]]), "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}
GATES = {"H": np.array([[1, 1], [1, -1]]) / 2**0.5, "S": np.diag([1, 1j]), **PAULIS}
AXES = {"XY": "XY", "YZ": "ZY", "XZ": "ZX"}


def size(program):
    return len(program) + len(program.edges)


def signals(program):
    domains = [m.adapt + m.flip for m in program.measurements.values()] + [c.x + c.z for c in program.outputs.values()]
    return sum(map(len, domains))


def assert_proved(program):
    assert all(finding.startswith("proved") for finding in check_computation(program, "plan").values())


def random_circuit(qubits, gates, names):
    rng, circuit = random.Random(0), QuantumCircuit(qubits)
    for name in rng.choices(names, k=gates):
        getattr(circuit, name)(*rng.sample(range(qubits), len(name)))
    return circuit


def output_density(program, state):
    """The outputs' density matrix over all outcomes, by following every branch of a state vector."""
    order = [*program.inputs, *(v for v in range(len(program)) if v not in program.inputs)]
    plus = np.full(2, 0.5**0.5)
    start = reduce(np.kron, [plus] * (len(order) - len(program.inputs)), state).reshape([2] * len(order))
    start = start.transpose(np.argsort(order))
    bits = np.indices(start.shape)
    start = start * (-1) ** sum(bits[u] * bits[v] for u, v in program.edges.tolist())

    def apply(matrix, v, amplitudes):
        return np.moveaxis(np.tensordot(matrix, amplitudes, (1, v)), 0, v)

    density = 0
    for outcomes in itertools.product((0, 1), repeat=len(program.measurements)):
        branch, signal = start, {}
        for outcome, (v, m) in zip(outcomes, program.measurements.items(), strict=True):
            angle = np.pi * m.angle * (-1) ** sum(signal[u] for u in m.adapt)
            at_zero, at_half = (PAULIS[axis] for axis in AXES[m.plane])
            _, vectors = np.linalg.eigh(np.cos(angle) * at_zero + np.sin(angle) * at_half)
            branch = apply(vectors[:, [1 - outcome]].conj().T, v, branch)
            signal[v] = outcome + sum(signal[u] for u in m.flip)
        for v, c in program.outputs.items():
            for gate in "X" * sum(signal[u] for u in c.x) + "Z" * sum(signal[u] for u in c.z) + c.clifford:
                branch = apply(GATES[gate], v, branch)
        vector = branch.transpose([*program.measurements, *program.outputs]).ravel()
        density = density + np.outer(vector, vector.conj())
    return density


@settings(max_examples=150)
@given(circuits(most_qubits=6, most_gates=40) | measured_circuits(), st.sampled_from([plain, simplified]))
def test_a_reduced_program_is_proved_equal_to_its_circuit(circuit, translate):
    program = translate(load_circuit(circuit))
    reduced = fewer_pauli_measurements(program)
    assert reduced is program or size(reduced) < size(program)
    assert reduced.labels == range(len(reduced))
    assert_proved(reduced)


def test_symbolic_angles_follow_their_vertices_into_other_planes():
    circuit = QuantumCircuit(2)
    for name in "abcd":
        circuit.h(0)
        circuit.sx(1)
        circuit.cx(0, 1)
        circuit.ry(2 * Parameter(name) + 0.3, 1)
    reduced = fewer_pauli_measurements(plain(load_circuit(circuit)))
    assert {m.plane for m in reduced.measurements.values()} > {"XY"}
    assert_proved(reduced)
    values = {"a": 0.1, "b": 0.7, "c": -1.2, "d": 2.0}
    state = random_statevector(4, seed=0)
    found = run_pattern(protocols.distribute(reduced, 1).to_pattern(values), state)
    assert distance(found, state.evolve(circuit.assign_parameters(values))) < 1e-9


def damaged_pattern(rng):
    """A circuit's program with some angles, planes and domains changed at random."""
    circuit = QuantumCircuit(2)
    for _ in range(5):
        q = rng.randrange(2)
        circuit.p(rng.choice([0, 0, np.pi / 2, np.pi, -np.pi / 2, 0.4]), q)
        circuit.h(q)
        if rng.random() < 0.4:
            circuit.cz(0, 1)
    program = plain(load_circuit(circuit))
    measurements = dict(program.measurements)
    for v in rng.sample(list(measurements), rng.randrange(3)):
        domain = tuple(u for u in range(v) if rng.random() < 0.4)
        changes = [{"adapt": domain}, {"flip": domain}, {"plane": rng.choice(list(AXES))}]
        measurements[v] = measurements[v]._replace(**rng.choice(changes))
    return replace(program, measurements=measurements, origin=None)


def test_a_pattern_that_is_not_deterministic_keeps_its_distribution():
    state = random_statevector(4, seed=1).data
    mixed_and_reduced = 0
    for seed in range(60):
        pattern = damaged_pattern(random.Random(seed))
        reduced = fewer_pauli_measurements(pattern)
        wanted = output_density(pattern, state)
        assert np.allclose(output_density(reduced, state), wanted)
        mixed_and_reduced += len(reduced) < len(pattern) and np.trace(wanted @ wanted).real < 0.99
    assert mixed_and_reduced >= 10


def test_a_z_measurement_goes_only_if_its_outcome_is_corrected():
    def pattern(correction):
        return program_on(from_edges("ab", [(0, 1)]), (1,), {0: Measurement("YZ", 0.0)}, {1: correction})

    dephasing = pattern(Correction())
    assert fewer_pauli_measurements(dephasing) is dephasing
    assert fewer_pauli_measurements(pattern(Correction(z=(0,)))).labels == ("b",)


def test_an_outcome_that_is_cancelled_only_up_to_a_measured_pauli_goes_too():
    measurements = {v: Measurement("XY", 0.0, flip=(v - 2,) if v > 1 else ()) for v in range(5)}  # none adapts
    path = from_edges(range(6), list(itertools.pairwise(range(6))))
    pattern = program_on(path, (0,), measurements, {5: Correction(x=(4,), z=(3,))})
    reduced = fewer_pauli_measurements(pattern)
    assert reduced.labels == (0, 5)
    state = random_statevector(2, seed=0).data
    assert np.allclose(output_density(reduced, state), output_density(pattern, state))


def test_a_graphix_pattern_keeps_its_ends_and_its_state():
    circuit = graphix.Circuit(2)
    for angle in (0.1, 0.5, 0.3):
        circuit.cnot(0, 1)
        circuit.ry(0, angle)
    pattern = circuit.transpile().pattern
    reduced = hamlets.load(pattern, translation="simplified")
    assert len(reduced) < pattern.n_node / 2
    assert [reduced.labels[v] for v in reduced.inputs] == list(pattern.input_nodes)
    assert [reduced.labels[v] for v in reduced.outputs] == list(pattern.output_nodes)
    state = random_statevector(4, seed=0)
    assert (
        distance(run_pattern(protocols.distribute(reduced, 1).to_pattern(), state), run_pattern(pattern, state)) < 1e-9
    )


def test_a_deep_clifford_circuit_collapses_to_little_more_than_its_ends():
    program = hamlets.load(random_circuit(6, 400, ["h", "s", "cx", "cz"]))
    assert len(program) <= 15
    assert_proved(program)


@pytest.mark.parametrize("source", ["xxz:8,3", random_circuit(8, 400, ["h", "s", "cx", "cz"] * 4 + ["t"])])
def test_some_measurements_stay_so_that_the_feed_forward_stays_short(source):
    chains, program = simplified(load_circuit(source)), hamlets.load(source)
    assert size(program) < size(chains)
    assert signals(program) < 1.5 * signals(chains)


@pytest.mark.parametrize("source", ["qft:8", "qaoa-circuit:12", "bv:40", "vqe:30"])
def test_a_program_with_little_to_gain_is_left_alone(source):
    program = simplified(load_circuit(source))
    assert fewer_pauli_measurements(program) is program


RUN_WITHOUT_GRAPHIX = """
import sys
import compile_mbqc, hamlets, hamlets.cli, protocols
from protocols.exports.registry import EXPORTERS

circuit, folder = sys.argv[1:]
program = hamlets.load(circuit)
plan = protocols.distribute(program, 2, method="bury")
plan.save(f"{folder}/plan.json")
for suffix in EXPORTERS:
    plan.export(f"{folder}/export{suffix}")
compile_mbqc.compile(circuit, "oneq", grid=5).save(f"{folder}/layout.json")
print(len(program), "graphix" in sys.modules)
"""


def test_a_circuits_run_imports_no_graphix(tmp_path):
    circuit = tmp_path / "cliffords.qasm"
    circuit.write_text('OPENQASM 2.0; include "qelib1.inc"; qreg q[2];' + "h q[0]; s q[1]; cx q[0], q[1];" * 6)
    command = [sys.executable, "-c", RUN_WITHOUT_GRAPHIX, circuit, tmp_path]
    done = subprocess.run(command, cwd=Path(hamlets.__file__).parents[1], capture_output=True, text=True, check=True)
    vertices, imported = done.stdout.split()
    assert int(vertices) < len(simplified(load_circuit(circuit)))
    assert imported == "False"
