import math

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2
from qiskit.circuit import AnnotatedOperation, ControlModifier, Gate, Parameter, ParameterVector
from qiskit.circuit.library import CXGate, PermutationGate
from qiskit.quantum_info import Operator, random_statevector
from simulation import distance, run_pattern

import hamlets
import protocols
from hamlets import InputError
from hamlets.model.source import LibraryGate

NAMES = ["barrier", "delay", "global_phase", "reset", "measure", "box", "if_else", "for_loop", "h", "u", "cx_o0"]


def gates_of(source):
    return hamlets.load(source).origin.circuit.instructions


def own_gate(name):
    body = QuantumCircuit(1, name=name)
    body.x(0)
    return body.to_gate()


def assert_computes(pattern, circuit):
    state = random_statevector(2**circuit.num_qubits, seed=1)
    assert distance(run_pattern(pattern, state), state.evolve(circuit)) < 1e-9


@pytest.mark.parametrize("name", NAMES)
def test_a_users_gate_is_its_definition_whatever_its_name(name):
    circuit = QuantumCircuit(1)
    circuit.append(own_gate(name), [0])
    assert gates_of(circuit) == (LibraryGate("x", (0,)),)


@pytest.mark.parametrize("name", NAMES)
def test_a_gate_without_a_definition_is_refused_whatever_its_name(name):
    circuit = QuantumCircuit(1)
    circuit.append(Gate(name, 1, []), [0])
    with pytest.raises(InputError, match="no definition"):
        hamlets.load(circuit)


def test_an_annotated_gate_a_bare_matrix_and_an_open_control_keep_their_meaning():
    class Matrix(Gate):
        def __array__(self, dtype=None, copy=None):
            return np.array([[0, 1j], [1, 0]], dtype)

    circuit, wanted = QuantumCircuit(3), QuantumCircuit(3)
    circuit.append(AnnotatedOperation(own_gate("h"), ControlModifier(1)), [0, 1])
    wanted.cx(0, 1)
    circuit.append(Matrix("z", 1, []), [2])
    wanted.unitary(Operator([[0, 1j], [1, 0]]), [2])
    for both in (circuit, wanted):
        both.append(CXGate(ctrl_state=0), [2, 0])
        both.append(PermutationGate([1, 2, 0]), [0, 1, 2])
    assert_computes(protocols.distribute(circuit, 1).to_pattern(), wanted)


def test_a_files_own_delay_is_a_gate_and_qiskits_is_not(tmp_path):
    path = tmp_path / "delay.qasm"
    path.write_text('OPENQASM 2.0; include "qelib1.inc"; gate delay a { x a; } qreg q[1]; delay q[0];')
    assert gates_of(path) == (LibraryGate("x", (0,)),)
    waiting = QuantumCircuit(1)
    waiting.delay(100)
    path.write_text(qasm2.dumps(waiting))
    assert gates_of(path) == ()


def test_gates_of_one_name_are_counted_by_their_own_definitions(monkeypatch):
    monkeypatch.setattr("hamlets.circuits.from_qiskit.MAX_GATES", 100)
    large = QuantumCircuit(1, name="block")
    large.t([0] * 50)
    circuit = QuantumCircuit(1)
    for gate in (large.to_gate(), *(own_gate("block") for _ in range(9))):
        circuit.append(gate, [0])
    assert len(gates_of(circuit)) == 59


A, B = Parameter("a"), Parameter("b")


def rotation_by(angle):
    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.rzz(angle, 0, 1)
    circuit.rx(A, 1)
    circuit.rz(B, 0)
    circuit.rz(-B, 0)
    return circuit


EXPRESSIONS = [
    A + B,
    A - (B - A * B),
    (A - B) ** 2,
    2**A / B,
    (A * B).sin().abs() + B.sign(),
    A.arccos() * B.arcsin() - A.arctan().conjugate(),
    (A.exp() + B.cos()).log().tan(),
    A.arcsin().gradient(A) + (A / A).exp() * B + (A / A).arctan(),  # with sqrt, E and pi in Qiskit 2.0
    2 * A + B - B,
    A / 3 + 1,
    0 * B,
]


@pytest.mark.parametrize("angle", EXPRESSIONS, ids=str)
def test_parameters_bind_by_name_or_object_in_any_expression_also_once_saved(angle, tmp_path):
    circuit = rotation_by(angle)
    plan = protocols.distribute(circuit, 1)
    plan.save(tmp_path / "plan.json")
    bound = circuit.assign_parameters({A: 0.3, B: 0.4})
    assert_computes(plan.to_pattern({A: 0.3, "b": 0.4}), bound)
    assert_computes(protocols.load_plan(tmp_path / "plan.json").to_pattern({"a": 0.3, B: 0.4}), bound)


def test_an_expression_still_binds_by_its_text():
    circuit = rotation_by(A + B)
    pattern = protocols.distribute(circuit, 1).to_pattern({"a + b": 0.7, "a": 0.3})
    assert_computes(pattern, circuit.assign_parameters({A: 0.3, B: 0.4}))


def test_a_parameter_may_be_named_like_an_expression():
    odd = Parameter("a + b")
    circuit = rotation_by(A + B)
    circuit.ry(odd, 0)
    values = {A: 0.3, B: 0.4, odd: 2.0}
    assert_computes(protocols.distribute(circuit, 1).to_pattern(values), circuit.assign_parameters(values))


def test_a_vector_takes_a_sequence_and_a_long_sum_is_one_expression():
    vector = ParameterVector("θ", 300)
    circuit = QuantumCircuit(1)
    circuit.rx(sum(vector), 0)
    values = np.linspace(0, 0.01, 300)
    assert_computes(protocols.distribute(circuit, 1).to_pattern({vector: values}), circuit.assign_parameters(values))


def test_what_is_left_of_a_partly_bound_expression_is_the_other_parameter():
    pattern = protocols.distribute(rotation_by(A + B), 1).to_pattern({"a": 0.3})
    angles = [getattr(command.measurement, "angle", 0) for command in pattern if command.kind.name == "M"]
    assert {str(angle.x) for angle in angles if hasattr(angle, "x")} == {"b"}


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"c": 1}, "no parameter 'c'; it has 'a', 'b'"),
        ({"a": "0.3"}, "takes a real number"),
        ({"a": math.inf}, "takes a real number"),
        ({"a": 1, A: 2}, "two values"),
        ({"a": 1, "b": 0}, "has no real value"),
        ({ParameterVector("v", 2): [1]}, "takes 2 values"),
    ],
)
def test_a_bad_binding_names_its_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        protocols.distribute(rotation_by(A / B), 1).to_pattern(values)
