import pickle
import random

import networkx as nx
import pytest
import stim
from hypothesis import given, settings
from qiskit.quantum_info import Clifford, StabilizerState, Statevector, random_clifford
from states import clifford_circuits, is_state_of, preparation, stabilizers_of

import hamlets


@settings(max_examples=200)
@given(clifford_circuits())
def test_the_graph_and_its_cliffords_are_the_state_and_the_stabilizers_are_kept(circuit):
    program = hamlets.load(circuit)
    assert is_state_of(program, circuit)
    n = circuit.num_qubits
    assert [stim.PauliString(n) * stim.PauliString(t) for t in program.stabilizers.to_texts()] == stabilizers_of(
        circuit
    )


@given(clifford_circuits())
def test_a_tableau_and_pauli_strings_give_the_same_state(circuit):
    assert is_state_of(hamlets.load(stim.Tableau.from_circuit(circuit)), circuit)
    assert is_state_of(hamlets.load(stabilizers_of(circuit)[::-1]), circuit)


def test_short_pauli_strings_are_padded():
    strings = [stim.PauliString(text) for text in ("-Z0", "X1*X2", "Z1*Z2")]
    assert is_state_of(hamlets.load(strings), stim.Circuit("X 0\nH 1\nCX 1 2"))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", [Clifford, StabilizerState])
def test_qiskits_qubit_i_is_vertex_i(kind, seed):
    clifford = random_clifford(4, seed=seed)
    made = stim.Tableau.from_circuit(preparation(hamlets.load(kind(clifford)))).to_state_vector(endian="little")
    assert abs(Statevector(clifford.to_circuit()).inner(Statevector(made))) == pytest.approx(1, abs=1e-5)


def test_a_graph_state_under_local_gates_keeps_its_sparse_graph():
    grid = hamlets.load("grid:7x7")
    rng = random.Random(0)
    lines = [f"H {v}" for v in range(49)] + [f"CZ {u} {v}" for u, v in grid.edges.tolist()]
    lines += [f"{rng.choice(['H', 'S', 'SQRT_X', 'C_XYZ', 'C_ZYX', 'Y'])} {v}" for v in range(49)]
    assert hamlets.load(stim.Circuit("\n".join(lines))).edges.tolist() == grid.edges.tolist()


def test_a_complete_graph_is_thinned_to_a_star():
    lines = [f"H {v}" for v in range(12)] + [f"CZ {u} {v}" for u, v in nx.complete_graph(12).edges]
    assert len(hamlets.load(stim.Circuit("\n".join(lines))).edges) == 11


def test_a_state_survives_pickling_and_simplifying():
    program = hamlets.load("toric:2")
    again = hamlets.load(pickle.loads(pickle.dumps(program)), translation="simplified")
    assert again.stabilizers.to_texts() == program.stabilizers.to_texts()
    assert again.outputs == program.outputs


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["XX_", "ZZ_", "_ZZ"], "rows 0 and 2 do not commute"),
        (["ZZ_", "_ZZ", "Z_Z"], "row 2 is the product of rows 0, 1"),
        (["XX", "-XX"], "row 1 is row 0"),
        (["XX", "ZZ", "-YY", "XX"], "row 2 is the product of rows 0, 1"),
        (["__", "ZZ"], "row 0 is the identity"),
        (["XXX", "ZZ_"], "too few stabilizers: a state of 3 qubits needs 3, not 2"),
        (["XX", "iZZ"], "row 1 is not Hermitian"),
        ([""], "no qubits"),
        (["Z4096"], "4,097 qubits in a stabilizer state are over the limit"),
    ],
)
def test_stabilizers_that_fix_no_single_state_are_refused_by_row(rows, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.load([stim.PauliString(row) for row in rows])


def test_a_row_of_another_type_is_named():
    with pytest.raises(hamlets.InputError, match="row 1 is 'ZZ'"):
        hamlets.load([stim.PauliString("XX"), "ZZ"])
