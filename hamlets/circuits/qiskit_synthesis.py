"""Gates that Qiskit works out for us: a matrix, a fractional power, and a gate with many controls.

Matrices are in Qiskit's order, with qubit 0 as the lowest bit. Import this module only once Qiskit is needed.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit.circuit.library import MCPhaseGate, MCXGate, UnitaryGate, get_standard_gate_name_mapping
from qiskit.quantum_info import Operator

from hamlets.base.errors import InputError
from hamlets.circuits.from_qiskit import instructions_of
from hamlets.model.source import LibraryGate, library_gates


class Unitary(NamedTuple):
    """Gates with numbers for angles, and their global phase in radians."""

    gates: Sequence[LibraryGate]
    phase: float


class Factor(NamedTuple):
    """A library gate, or `gphase` on no qubit, which acts where all its controls are 1."""

    name: str
    qubits: tuple[int, ...]
    radians: Sequence[float]
    controls: tuple[int, ...]


@cache
def controlled_x(controls: int) -> tuple[LibraryGate, ...]:
    """On the controls and then the target, with no other qubit."""
    return _gates_of(MCXGate(controls))


@cache
def controlled_phase(controls: int) -> tuple[LibraryGate, ...]:
    """Like `controlled_x`. Each angle is a number, or is linear in the phase in radians."""
    return _gates_of(MCPhaseGate(Parameter("phase"), controls))


def from_matrix(matrix: Any) -> Unitary:
    try:
        gate = UnitaryGate(matrix)
    except ValueError:
        raise InputError("the matrix is not unitary") from None
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    lowered = transpile(circuit, basis_gates=["u", "cx"], optimization_level=0, qubits_initially_zero=False)
    return Unitary(tuple(library_gates(instructions_of(lowered))), float(lowered.global_phase))


def power(factors: Sequence[Factor], qubits: int, exponent: float) -> Unitary:
    """The principal power of a product: each eigenvalue's phase is taken above -pi and up to pi."""
    standard = get_standard_gate_name_mapping()
    product = Operator(np.eye(2**qubits))
    for factor in factors:
        name = "global_phase" if factor.name == "gphase" else factor.name
        matrix = standard[name].base_class(*factor.radians).to_matrix()
        all_ones = np.zeros((2 ** len(factor.controls),) * 2)
        all_ones[-1, -1] = 1
        change = np.kron(matrix - np.eye(len(matrix)), all_ones)
        whole = np.eye(len(change)) + change
        acted_on = [*factor.controls, *factor.qubits]
        product = product.compose(whole, acted_on) if acted_on else product * whole[0, 0]
    return from_matrix(product.power(exponent, assume_unitary=True).data)


def _gates_of(gate: Any) -> tuple[LibraryGate, ...]:
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return tuple(library_gates(instructions_of(circuit)))
