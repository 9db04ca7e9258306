"""The cluster-state baseline that OneQ compares itself with (section 7.1). It is an estimate, not a layout."""

import math
from typing import NamedTuple

from hamlets.inputs.loading import load_circuit

_COLUMNS = {"u": 4, "cx": 6}  # the lengths of Raussendorf's patterns for a rotation and for CNOT
_STATES_A_NODE = 5  # three-photon states for a cluster's node of degree six


class Baseline(NamedTuple):
    """A circuit run on a 3D cluster state: its layers, its fusions, and the sides of the cluster and of the grid."""

    depth: int
    fusions: int
    cluster_side: int
    grid_side: int


def cluster_baseline(circuit: object, *, seed: int = 0) -> Baseline:
    """Route a circuit on a square of qubits with Qiskit, and join its gates' measurement patterns end to end."""
    from qiskit import QuantumCircuit, transpile
    from qiskit.transpiler import CouplingMap

    source = load_circuit(circuit, seed)
    side, gates = math.isqrt(source.wires - 1) + 1, QuantumCircuit(source.wires)
    for name, wires, angle in source.gates:
        turn = math.pi * angle if isinstance(angle, int | float) else 1.0
        getattr(gates, name)(*[turn] * (name == "p"), *wires)
    coupling = CouplingMap.from_grid(side, side) if side > 1 else None
    routed = transpile(
        gates, basis_gates=list(_COLUMNS), coupling_map=coupling, optimization_level=1, seed_transpiler=seed
    )
    reached = dict.fromkeys(routed.qubits, 1)
    for instruction in routed.data:
        column = max(reached[q] for q in instruction.qubits) + _COLUMNS[instruction.name]
        reached |= dict.fromkeys(instruction.qubits, column)
    depth, grid = max(reached.values()), math.ceil((2 * side - 1) * math.sqrt(_STATES_A_NODE))
    return Baseline(depth, depth * grid**2, 2 * side - 1, grid)
