"""The cluster-state baseline that OneQ compares itself with (section 7.1). It is an estimate, not a layout.

The circuit's qubits sit on every other row and column of a cluster, and each gate is a measurement pattern of fixed
length along the time axis. The depth is the longest chain of patterns, and every site of every layer counts one fusion.
"""

import math
from typing import NamedTuple

from hamlets.inputs.loading import load_circuit

_COLUMNS = {"u": 4, "cx": 6}  # the lengths of Raussendorf's patterns for a rotation and for CNOT
_STATES_PER_NODE = 5  # three-photon states for a cluster's node of degree six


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
    side = math.isqrt(source.wires - 1) + 1
    gates = QuantumCircuit(source.wires)
    for name, wires, angle in source.gates:
        if name == "p":
            # An angle without a value gets one that Qiskit cannot simplify away.
            radians = math.pi * angle if isinstance(angle, int | float) else 1.0
            gates.p(radians, *wires)
        else:
            getattr(gates, name)(*wires)
    coupling = CouplingMap.from_grid(side, side) if side > 1 else None
    routed = transpile(
        gates, basis_gates=list(_COLUMNS), coupling_map=coupling, optimization_level=1, seed_transpiler=seed
    )

    reached = dict.fromkeys(routed.qubits, 1)  # the column at which each qubit's last pattern ends
    for instruction in routed.data:
        start = max(reached[qubit] for qubit in instruction.qubits)
        for qubit in instruction.qubits:
            reached[qubit] = start + _COLUMNS[instruction.name]
    depth = max(reached.values())
    cluster_side = 2 * side - 1
    grid_side = math.ceil(cluster_side * math.sqrt(_STATES_PER_NODE))
    return Baseline(depth, depth * grid_side**2, cluster_side, grid_side)
