"""Random stabilizer states, and Stim as the judge of whether two are the same."""

import random

import stim
from hypothesis import strategies as st

UNITARIES = sorted(name for name, gate in stim.gate_data().items() if gate.is_unitary and not gate.takes_pauli_targets)


@st.composite
def clifford_circuits(draw, least_qubits=2, most_qubits=9):
    """Short ones leave idle qubits and product states."""
    rng = random.Random(draw(st.integers(0, 10**9)))
    n = rng.randint(least_qubits, most_qubits)
    lines = [f"I {n - 1}"]
    for name in rng.choices(UNITARIES, k=rng.choice([2, n, 8 * n])):
        qubits = rng.sample(range(n), 2 if stim.gate_data(name).is_two_qubit_gate else 1)
        lines.append(" ".join(map(str, [name, *qubits])))
    return stim.Circuit("\n".join(lines))


def preparation(program):
    lines = [f"H {v}" for v in range(len(program))]
    lines += [f"CZ {u} {v}" for u, v in program.edges.tolist()]
    lines += [f"{gate} {v}" for v, output in program.outputs.items() for gate in output.clifford]
    return stim.Circuit("\n".join(lines))


def run(circuit, seed=0):
    simulator = stim.TableauSimulator(seed=seed)
    simulator.do(circuit)
    return simulator


def is_state_of(program, circuit):
    return run(preparation(program)).canonical_stabilizers() == run(circuit).canonical_stabilizers()


def stabilizers_of(circuit):
    tableau = stim.Tableau.from_circuit(circuit)
    return [tableau.z_output(q) for q in range(len(tableau))]


def has_stabilizers(simulator, stabilizers):
    return all(simulator.peek_observable_expectation(stim.PauliString(row)) == 1 for row in stabilizers)
