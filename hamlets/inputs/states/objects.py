"""The stabilizers of the states that Stim's and Qiskit's objects hold."""

from collections.abc import Collection
from itertools import islice
from typing import Any

import numpy as np

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.states.validity import check_qubit_count
from hamlets.model.stabilizers import Stabilizers


def pauli_string_stabilizers(strings: Collection[Any]) -> Stabilizers:
    """As in Stim, a short string acts on no later qubit."""
    import stim

    for i, string in enumerate(strings):
        if not isinstance(string, stim.PauliString):
            raise InputError(f"row {i} is {excerpt(string)}, but each must be a stim.PauliString")
        if string.sign.imag:
            raise InputError(f"the stabilizer in row {i} is not Hermitian: its sign must be + or -, without an i")
    qubits = max(map(len, strings))
    check_qubit_count(qubits)
    rows = list(islice(strings, qubits + 1))  # one too many is enough to find the fault in
    x, z = np.zeros((2, len(rows), qubits), np.bool_)
    for i, string in enumerate(rows):
        x[i, : len(string)], z[i, : len(string)] = string.to_numpy()
    return Stabilizers(x, z, np.array([string.sign == -1 for string in rows]))


def qiskit_stabilizers(clifford: Any) -> Stabilizers:
    """Column i of a `Clifford`'s arrays is qubit i, although its labels are written with qubit 0 on the right."""
    check_qubit_count(clifford.num_qubits or 0)
    return Stabilizers(clifford.stab_x, clifford.stab_z, clifford.stab_phase)
