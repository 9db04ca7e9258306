"""Each library's gates and each modifier, against matrices. A control shows whether a global phase is right."""

import numpy as np
import pytest
from qasm_reading import HEADER, assert_same_up_to_phase, read, unitary
from qiskit import qasm2, qasm3
from qiskit.circuit.library import ECRGate, get_standard_gate_name_mapping, iSwapGate
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator, Pauli, random_unitary
from scipy.linalg import expm, schur

from hamlets.model.source import LIBRARY

A, B, C, D = ANGLES = 0.7, -4.1, 7.3, 1.9
STANDARD = get_standard_gate_name_mapping()


def rotation(angle, **paulis):
    """exp(-i angle / 2 * sum), where the last letter of each Pauli string is on the first qubit."""
    return expm(-0.5j * angle * sum(weight * Pauli(letters).to_matrix() for letters, weight in paulis.items()))


def phases(*radians):
    return np.diag(np.exp(1j * np.array(radians)))


def qiskit_matrix(name):
    return STANDARD[name].base_class(*ANGLES[: len(STANDARD[name].params)]).to_matrix()


def qiskit_call(name):
    return f"{name}({', '.join(map(str, ANGLES[: len(STANDARD[name].params)]))})"


def applied(header, call, matrix):
    qubits = len(matrix).bit_length() - 1
    return read(f"{header} qreg q[{qubits}]; {call} {', '.join(f'q[{i}]' for i in range(qubits))};")


def with_control(matrix, state=1):
    """The control is the first qubit."""
    return np.kron(matrix, np.diag([1 - state, state])) + np.kron(np.eye(len(matrix)), np.diag([state, 1 - state]))


def principal_power(matrix, exponent):
    triangle, basis = schur(matrix, output="complex")
    radians = np.angle(np.diag(triangle) * np.exp(-1e-9j)) + 1e-9
    return basis @ phases(*exponent * radians) @ basis.conj().T


NAMES = [*sorted(LIBRARY.keys() - {"j"}), "cy", "cs", "csdg", "csx", "crx", "cry", "cu3", "cu", "rxx", "ryy", "rccx"]
MATRICES = {qiskit_call(name): qiskit_matrix(name) for name in NAMES} | {f"gphase({B})": phases(B)}
MODIFIERS = {
    "ctrl @": with_control,
    "negctrl @ ctrl @ inv @": lambda matrix: with_control(with_control(matrix.conj().T), 0),
    "pow(-2) @ ctrl @": lambda matrix: with_control(np.linalg.matrix_power(matrix, -2)),
    "ctrl @ pow(0.3) @ inv @": lambda matrix: with_control(principal_power(matrix.conj().T, 0.3)),
}


@pytest.mark.parametrize("call", MATRICES)
def test_modifiers_are_exact_on_every_standard_gate(call):
    for modifiers, modify in MODIFIERS.items():
        wanted = modify(MATRICES[call])
        assert_same_up_to_phase(unitary(applied(HEADER, f"{modifiers} {call}", wanted)), wanted)


def test_modifiers_are_exact_on_a_definition_with_a_phase_and_modifiers_of_its_own():
    header = HEADER + "gate g(t) a, b { gphase(t); negctrl @ rz(t) a, b; ctrl @ gphase(2) b; inv @ sx a; }"
    matrix = np.exp(1j * A) * with_control(rotation(A, Z=1), 0)
    matrix = np.kron(phases(0, 2), qiskit_matrix("sxdg")) @ matrix
    for modifiers, modify in MODIFIERS.items():
        wanted = modify(matrix)
        assert_same_up_to_phase(unitary(applied(header, f"{modifiers} g({A})", wanted)), wanted)


@pytest.mark.parametrize("name", ["p", "rx", "ry", "rz", "rzz"])
def test_modifiers_keep_an_input(name):
    wanted = with_control(with_control(with_control(STANDARD[name].base_class(-0.5 * A).to_matrix())))
    source = applied(HEADER + "input float t;", f"ctrl(3) @ pow(0.5) @ inv @ {name}(t)", wanted)
    assert_same_up_to_phase(unitary(source, t=A), wanted)


SWAP = qiskit_matrix("swap")
ON_FIRST, ON_SECOND = {"X": np.cos(A), "Y": np.sin(A)}, {"X": np.cos(B), "Y": np.sin(B)}
BRAKET = {
    **{theirs: qiskit_matrix(ours) for theirs, ours in [("i", "id"), ("si", "sdg"), ("ti", "tdg"), ("v", "sx")]},
    **{theirs: qiskit_matrix(ours) for theirs, ours in [("vi", "sxdg"), ("cnot", "cx"), ("ccnot", "ccx")]},
    "cv": qiskit_matrix("csx"),
    "iswap": iSwapGate().to_matrix(),
    "ecr": ECRGate().to_matrix(),
    f"phaseshift({A})": phases(0, A),
    f"cphaseshift({A})": phases(0, 0, 0, A),
    f"cphaseshift00({A})": phases(A, 0, 0, 0),
    f"cphaseshift01({A})": phases(0, 0, A, 0),
    f"cphaseshift10({A})": phases(0, A, 0, 0),
    f"pswap({A})": SWAP @ phases(0, A, A, 0),
    f"xx({A})": rotation(A, XX=1),
    f"yy({A})": rotation(A, YY=1),
    f"zz({A})": rotation(A, ZZ=1),
    f"xy({A})": rotation(-A / 2, XX=1, YY=1),
    f"gpi({A})": 1j * rotation(np.pi, **ON_FIRST),
    f"gpi2({A})": rotation(np.pi / 2, **ON_FIRST),
    f"prx({B}, {A})": rotation(B, **ON_FIRST),
    f"ms({A}, {B}, {C})": rotation(C, **{b + a: x * y for a, x in ON_FIRST.items() for b, y in ON_SECOND.items()}),
}
QUANTINUUM = {
    f"Rz({A})": rotation(A, Z=1),
    f"U1q({B}, {A})": rotation(B, **ON_FIRST),
    "ZZ()": rotation(np.pi / 2, ZZ=1),
    f"RZZ({A})": rotation(A, ZZ=1),
    f"Rxxyyzz({A}, {B}, {C})": rotation(1, XX=A, YY=B, ZZ=C),
}


@pytest.mark.parametrize("call", BRAKET)
def test_brakets_gates_need_no_include(call):
    wanted = with_control(BRAKET[call])
    assert_same_up_to_phase(unitary(applied("OPENQASM 3.0;", f"ctrl @ {call}", wanted)), wanted)


@pytest.mark.parametrize("call", QUANTINUUM)
def test_quantinuums_gates_come_with_their_include(call):
    source = applied('OPENQASM 2.0; include "hqslib1.inc";', call, QUANTINUUM[call])
    assert_same_up_to_phase(unitary(source), QUANTINUUM[call])


def test_brakets_matrix_has_its_first_qubit_highest():
    matrix = random_unitary(4, seed=1).data
    rows = ", ".join("[" + ", ".join(f"{z.real} {z.imag:+}im" for z in row) + "]" for row in matrix)
    source = read(f"OPENQASM 3.0;\nqubit[2] q;\n#pragma braket unitary([{rows}]) q[1], q[0]\n#pragma braket result all")
    assert_same_up_to_phase(unitary(source), matrix)


@pytest.mark.parametrize("gate", qasm2.LEGACY_CUSTOM_INSTRUCTIONS, ids=lambda gate: gate.name)
def test_every_gate_that_qiskit_takes_to_be_in_qelib1(gate):
    angles = ", ".join(["2", "-4.1", "7.3", "1.9"][: gate.num_params])
    qubits = ", ".join(f"q[{i}]" for i in range(gate.num_qubits))
    text = f'include "qelib1.inc"; opaque delay(t) a; qreg q[{gate.num_qubits}]; {gate.name}({angles}) {qubits};'
    theirs = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    assert_same_up_to_phase(unitary(read(text)), Operator(theirs).data)


@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps])
@pytest.mark.parametrize("seed", range(5))
def test_what_qiskit_writes_comes_back(dumps, seed):
    circuit = random_circuit(4, 6, seed=seed)
    assert_same_up_to_phase(unitary(read(dumps(circuit))), Operator(circuit).data)
