import json

import graphix
import openqasm3
import pytest
import qiskit.qasm3
from exported import final_state, from_qasm, nodes_of, qasm_of
from graphix.parameter import Placeholder
from hypothesis import example, given, settings
from hypothesis import strategies as st
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Parameter, ParameterVector
from qiskit.quantum_info import Statevector, state_fidelity

import protocols
from protocols.exports.qasm_names import identifiers

A, B, GONE = Parameter("a"), Parameter("b"), Parameter("gone")
VALUES = {A: 0.3, B: -0.8, GONE: 2.0}


def with_angle(angle):
    circuit = QuantumCircuit(2)
    circuit.h([0, 1])
    circuit.rz(GONE, 0)
    circuit.rz(-GONE, 0)
    circuit.rzz(angle, 0, 1)
    circuit.rx(A - 2 * B, 1)
    return circuit


def assert_makes(circuit, outputs, source):
    assert state_fidelity(final_state(circuit, outputs, 0), Statevector(source)) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("angle", [A + B, -A * B / (1 - B), (A - B) ** 3, B**-2], ids=str)
def test_qiskit_loads_arithmetic_under_the_users_names(angle):
    source = with_angle(angle)
    text = qasm_of(protocols.distribute(source, 2))
    assert [line for line in text.splitlines() if line.startswith("input")] == [
        f"input float[64] {name};" for name in ("a", "b", "gone")
    ]
    circuit, outputs = from_qasm(text)
    values = {parameter.name: value for parameter, value in VALUES.items()}
    assert_makes(circuit.assign_parameters(values, strict=False), outputs, source.assign_parameters(VALUES))


@pytest.mark.parametrize(
    ("angle", "code"),
    [
        (A.arcsin(), "arcsin(a)"),
        (A**B, "(a ** b)"),
        (B.abs(), "sqrt(b ** 2.0)"),
        (B.sign(), "(float[64](b > 0.0) - float[64](b < 0.0))"),
    ],
    ids=str,
)
def test_functions_are_written_out_and_built(angle, code):
    source = with_angle(angle)
    plan = protocols.distribute(source, 2)
    assert code in qasm_of(plan)
    openqasm3.parse(qasm_of(plan))
    circuit = plan.to_qiskit()
    assert_makes(circuit.assign_parameters(VALUES), circuit.metadata["outputs"], source.assign_parameters(VALUES))


def test_some_parameters_are_bound_and_the_rest_stay(tmp_path):
    source = with_angle(A * B)
    plan = protocols.distribute(source, 2)
    circuit = plan.to_qiskit({A: 0.3})
    assert list(circuit.parameters) == [B, GONE]
    expected = source.assign_parameters(VALUES)
    assert_makes(circuit.assign_parameters([-0.8, 2]), circuit.metadata["outputs"], expected)
    plan.export(tmp_path / "out.qasm", VALUES)
    assert_makes(*from_qasm((tmp_path / "out.qasm").read_text()), expected)
    document = json.loads(nodes_of(plan))
    assert document["parameters"] == ["a", "b", "gone"]
    assert document["expressions"]["a*b"] == ["*", "a", "b"]


def test_a_long_vector_keeps_its_order_in_qasm_and_after_saving(tmp_path):
    source = QuantumCircuit(1)
    for i, parameter in enumerate(ParameterVector("θ", 11)):
        (source.rx if i % 2 else source.rz)(parameter, 0)
    values = [0.2 * i for i in range(11)]
    protocols.distribute(source, 1, dynamic="eager").save(tmp_path / "plan.json")
    plan = protocols.load_plan(tmp_path / "plan.json")
    assert 'input float[64] θ_02;  // renamed from "\\u03b8[2]"' in qasm_of(plan)
    built = plan.to_qiskit()
    assert [p.name for p in built.parameters] == [p.name for p in source.parameters]
    for circuit, outputs in (from_qasm(qasm_of(plan)), (built, built.metadata["outputs"])):
        assert_makes(circuit.assign_parameters(values), outputs, source.assign_parameters(values))


def test_two_placeholders_of_one_name_stay_apart():
    source = graphix.Circuit(1)
    source.rz(0, Placeholder("a"))
    source.rx(0, Placeholder("a"))
    plan = protocols.distribute(source.transpile().pattern, 1)
    for circuit in (plan.to_qiskit(), qiskit.qasm3.loads(qasm_of(plan))):
        assert [parameter.name for parameter in circuit.parameters] == ["a", "a_"]


def test_valid_names_stay_and_others_make_way():
    names = ["crz", "crz_", "θ[0]", "θ", "pi", "2x", "hamlet1", "hamlet", "c", "c", "Big"]
    assert identifiers(names) == ["crz_2", "crz_", "θ_0", "θ", "pi_", "name_2x", "hamlet1_", "hamlet", "c", "c_", "Big"]


@settings(max_examples=15)
@given(st.lists(st.text(max_size=4) | st.sampled_from(["if", "im", "true", "U", "π", "t", "a b", "a_b"]), max_size=6))
@example(["", "x²", "٣", "$0", "pragma", "hamlet0", "hamlet0_"])
def test_any_names_become_different_identifiers(names):
    declarations = "".join(f"input float {name}; rz({name}) hamlet0[0];" for name in identifiers(names))
    circuit = qiskit.qasm3.loads(f'include "stdgates.inc"; qubit[1] hamlet0; {declarations}')
    assert circuit.num_parameters == len(circuit.data) == len(names)


def test_names_are_never_code():
    text = "c;\nx hamlet0[0]; //\u2028"
    source = QuantumCircuit(QuantumRegister(1, f"q{text}"), ClassicalRegister(1, text))
    source.rx(Parameter(text), 0)
    circuit, outputs = from_qasm(qasm_of(protocols.distribute(source, 1)))
    assert_makes(circuit.assign_parameters([0.4]), outputs, source.assign_parameters([0.4]))
