"""Read OpenQASM text, and give what was read a meaning with Qiskit's matrices."""

import math

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator

from hamlets.inputs.readers import qasm
from hamlets.model.angles import Symbolic
from hamlets.model.expressions import substitute
from hamlets.model.source import Branch, LibraryGate

HEADER = 'OPENQASM 3.0; include "stdgates.inc";'
_STANDARD = get_standard_gate_name_mapping()


def read(text):
    return qasm.read(text)[0]().source


def unitary(source, **inputs):
    """The matrix of a circuit of gates, with qubit 0 as the lowest bit."""

    def radians(angle):
        if isinstance(angle, Symbolic):
            value = substitute(source.parameters.expressions.get(angle.parameter, angle.parameter), inputs)
            angle = angle.scale * value + angle.offset
        return math.pi * angle

    circuit = QuantumCircuit(len(source.qubits))
    for gate in source.instructions:
        circuit.append(_STANDARD[gate.name].base_class(*map(radians, gate.angles)), gate.qubits)
    return Operator(circuit).data


def assert_same_up_to_phase(found, wanted):
    overlap = np.vdot(found, wanted)
    assert np.allclose(found * overlap / abs(overlap), wanted, atol=1e-7)


def gates_run(instructions, outcomes):
    """The names of the gates that run where bit i is bit i of `outcomes`."""
    names = []
    for instruction in instructions:
        if isinstance(instruction, LibraryGate):
            names.append(instruction.name)
        elif isinstance(instruction, Branch):
            value = sum((outcomes >> bit & 1) << i for i, bit in enumerate(instruction.bits))
            names += gates_run(instruction.then if value == instruction.value else instruction.otherwise, outcomes)
    return names
