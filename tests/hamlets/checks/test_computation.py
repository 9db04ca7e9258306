import random
from dataclasses import replace

import graphix
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.quantum_info import Operator, Pauli, random_statevector
from scipy.linalg import expm
from simulation import GATES, circuits, distance, measured_circuits, run_pattern

import hamlets
import protocols
from hamlets import VerificationError
from hamlets.checks import translation
from hamlets.checks.computation import check_computation, check_stated_scope
from hamlets.checks.gate_rotations import gate_rotations
from hamlets.circuits import gates, parities, single_qubit
from hamlets.model.source import LIBRARY

PROVED = {"feed-forward": "proved", "equal to the circuit": "proved"}
TRANSLATIONS = st.sampled_from(["plain", "simplified"])


def check(program):
    return check_computation(program, "plan")


def is_accepted(program):
    try:
        return not check(program)["equal to the circuit"].startswith("not checked")
    except VerificationError:
        return False


@pytest.mark.parametrize("name", sorted(LIBRARY.keys() - {"j"}))
@pytest.mark.parametrize("is_controlled", [False, True])
def test_a_gates_rotations_multiply_to_qiskits_matrix(name, is_controlled):
    width, count = LIBRARY[name]
    angles = [0.3, 0.7, -1.1][:count]
    wanted = Operator(GATES[name].base_class(*(np.pi * angle for angle in angles)))
    product = np.eye(2 ** (width + 1))
    for axis, angle in gate_rotations(name, range(width), angles, width if is_controlled else None):
        z, x = ([bits >> q & 1 for q in range(width + 1)] for bits in (axis.z, axis.x))
        sign = 1 if axis == axis.unsigned() else -1
        product = expm(-0.5j * np.pi * angle * sign * Pauli((z, x)).to_matrix()) @ product
    half = 2**width
    assert Operator(product[half:, half:]).equiv(wanted)
    assert Operator(product[:half, :half]).equiv(np.eye(half) if is_controlled else wanted)


@settings(max_examples=300)
@given(st.one_of(circuits(most_qubits=5, most_gates=40), measured_circuits(most_steps=14)), TRANSLATIONS)
def test_a_translation_is_proved_equal_to_its_circuit(circuit, translation):
    assert check(hamlets.load(circuit, translation=translation)) == PROVED


@pytest.mark.parametrize(
    "name", ["qft:60", "qaoa-circuit:30", "vqe:24", "rca:30", "bv:30", "hea:30,3", "grover:12", "xxz:24,2"]
)
@pytest.mark.parametrize("translation", ["plain", "simplified"])
def test_circuits_too_wide_to_simulate_are_proved(name, translation):
    assert check(hamlets.load(name, translation=translation)) == PROVED


def test_parameters_are_covered():
    a, b = Parameter("a"), Parameter("b")
    circuit = QuantumCircuit(2)
    circuit.rzz(a * b, 0, 1)
    circuit.crx(a, 0, 1)
    program = hamlets.load(circuit)
    assert check(program)["equal to the circuit"] == "proved, with random values for its parameters"
    v, measurement = next((v, m) for v, m in program.measurements.items() if getattr(m.angle, "parameter", 0) == "a")
    other = measurement._replace(angle=replace(measurement.angle, parameter="b"))
    assert not is_accepted(replace(program, measurements={**program.measurements, v: other}))


def edited(program, rng):
    """The program with one small change, which may or may not change what it computes."""
    measurements, outputs, inputs = dict(program.measurements), dict(program.outputs), list(program.inputs)
    order = list(measurements)
    kind = rng.choice(["angle", "plane", "adapt", "flip", "x", "z", "clifford", "inputs", "outputs"])
    v, output = rng.choice(order), rng.choice(list(outputs))
    if kind == "angle":
        measurements[v] = measurements[v]._replace(angle=measurements[v].angle + rng.choice([1e-4, 0.3, 0.5, 1, 2]))
    elif kind == "plane":
        measurements[v] = measurements[v]._replace(plane=rng.choice(["XY", "YZ", "XZ"]))
    elif kind in ("adapt", "flip") and v != order[0]:
        domain = set(getattr(measurements[v], kind)) ^ {rng.choice(order[: order.index(v)])}
        measurements[v] = measurements[v]._replace(**{kind: tuple(domain)})
    elif kind in ("x", "z"):
        outputs[output] = outputs[output]._replace(**{kind: tuple(set(getattr(outputs[output], kind)) ^ {v})})
    elif kind == "clifford":
        outputs[output] = outputs[output]._replace(clifford=outputs[output].clifford + rng.choice(["H", "S", "HH"]))
    elif kind == "inputs":
        rng.shuffle(inputs)
    elif kind == "outputs":
        outputs = dict(rng.sample(list(outputs.items()), len(outputs)))
    return replace(program, inputs=tuple(inputs), measurements=measurements, outputs=outputs)


@settings(max_examples=150)
@given(circuits(most_qubits=3, most_gates=5), TRANSLATIONS, st.integers(0, 10**6))
def test_the_checker_agrees_with_a_simulator_on_edited_programs(circuit, translation, seed):
    program = hamlets.load(circuit, translation=translation)
    assume(0 < len(program.measurements) <= 14)
    program = edited(program, random.Random(seed))
    pattern = protocols.distribute(program, 1, method="bury", verify=False).to_pattern()
    state = random_statevector(2**circuit.num_qubits, seed=seed)
    computes = all(distance(run_pattern(pattern, state, shot), state.evolve(circuit)) < 1e-7 for shot in range(14))
    assert is_accepted(program) == computes


def test_a_random_state_decides_where_rotations_do_not_cancel():
    """Two different sequences of rotations for one two-qubit gate."""
    from qiskit.synthesis import two_qubit_cnot_decompose

    circuit = QuantumCircuit(2)
    for angle in (0.3, 0.4, 0.5):
        circuit.rzz(angle, 0, 1)
        circuit.rx(angle + 1, [0, 1])
    program = hamlets.load(two_qubit_cnot_decompose(Operator(circuit)))
    relabelled = replace(program, origin=replace(program.origin, circuit=hamlets.load(circuit).origin.circuit))
    assert check(relabelled)["equal to the circuit"] == "agrees on a random input state"


@pytest.mark.parametrize(
    ("module", "name", "fault"),
    [
        (single_qubit, "_euler", lambda right: lambda run: right(run)[::-1]),
        (single_qubit, "_push_h", lambda right: lambda run: run.append(0.0) if len(run) < 2 else run.pop()),
        (parities, "_shorter", lambda right: lambda rows, held: right(rows, held)[::-1]),
        (gates, "_rzz", lambda right: lambda a, b, angle: right(a, b, -angle)),
    ],
)
def test_a_fault_planted_in_the_translation_is_caught(module, name, fault, monkeypatch):
    circuit = QuantumCircuit(3)
    for angle in (0.3, 0.9):
        circuit.rx(angle, 0)
        circuit.ry(angle + 1, 0)
    circuit.cx([0, 1], [1, 2])
    circuit.h(range(3))
    circuit.cp(0.7, 0, 2)
    assert protocols.distribute(circuit, 2, method="bury").verdict.scope.items() >= PROVED.items()
    monkeypatch.setattr(module, name, fault(getattr(module, name)))
    with pytest.raises(VerificationError, match="the program is not its circuit"):
        protocols.distribute(circuit, 2, method="bury")


def test_a_bit_that_is_read_from_the_wrong_vertex_is_rejected():
    circuit = QuantumCircuit(2)
    circuit.measure_all()
    program = hamlets.load(circuit)
    with pytest.raises(VerificationError, match="bit 0 is read from vertex 0, not 1"):
        check(replace(program, origin=replace(program.origin, readout=(1, 0))))


def test_a_wide_program_that_does_not_cancel_is_left_unchecked_but_cannot_be_stated_as_proved():
    program = hamlets.load("qft:24")
    v, measurement = next((v, m) for v, m in program.measurements.items() if m.plane == "YZ")
    found = check(replace(program, measurements={**program.measurements, v: measurement._replace(angle=0.123)}))
    assert found["equal to the circuit"].startswith("not checked")
    check_stated_scope(found, found)
    with pytest.raises(VerificationError, match='states "equal to the circuit: proved"'):
        check_stated_scope(PROVED, found)


def test_a_comparison_past_the_limit_says_so(monkeypatch):
    monkeypatch.setattr(translation, "MOST_PRODUCTS", 100)
    assert check(hamlets.load("qft:8")) == PROVED | {
        "equal to the circuit": "not checked, the circuit is too large to compare"
    }


@pytest.mark.parametrize("rewrite", ["standardize", "shift_signals", "remove_pauli_measurements"])
def test_a_users_pattern_is_proved_deterministic_in_any_form(rewrite):
    circuit = graphix.Circuit(3)
    circuit.rx(0, 0.3)
    circuit.ccx(0, 1, 2)
    circuit.ry(1, 0.2)
    pattern = circuit.transpile().pattern.infer_pauli_measurements()
    pattern.standardize()
    getattr(pattern, rewrite)()
    assert check(hamlets.load(pattern)) == PROVED | {
        "equal to the circuit": "not checked, this plan does not hold its circuit"
    }


def test_feed_forward_that_a_pauli_measurement_ignores_may_be_left_out():
    circuit = QuantumCircuit(1)
    circuit.rx(0.3, 0)
    circuit.h([0, 0])
    program = hamlets.load(circuit, translation="plain")
    lean = {v: m._replace(adapt=()) if m.angle == 0 else m for v, m in program.measurements.items()}
    assert lean != program.measurements
    assert check(replace(program, measurements=lean)) == PROVED


def test_a_pattern_that_is_not_deterministic_is_legal_and_said_to_be_so():
    commands = [graphix.command.N(1), graphix.command.E((0, 1)), graphix.command.M(0, graphix.Measurement.XY(0.3))]
    plan = protocols.distribute(graphix.Pattern(input_nodes=[0], cmds=commands), 2, method="bury")
    assert plan.verified
    assert plan.verdict.scope["feed-forward"].startswith("not deterministic")
