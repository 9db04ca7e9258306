from collections import Counter

import numpy as np
import pytest
from hypothesis import assume, given, settings
from qiskit import QuantumCircuit
from qiskit.quantum_info import Statevector
from simulation import exact_distribution, measured_circuits

import hamlets
from hamlets.inputs.loading import load_circuit


def assert_gives_the_same_bits(deferred, circuit):
    unitary = QuantumCircuit(deferred.wires)
    for wire in range(deferred.inputs, deferred.wires):
        unitary.h(wire)
    for name, wires, angle in deferred.gates:
        angles = [np.pi * angle] if name == "p" else []
        getattr(unitary, name)(*angles, *wires)
    found = Counter()
    for index, chance in enumerate(Statevector(unitary).probabilities()):
        bits = (index >> deferred.readout[bit] & 1 if bit in deferred.readout else 0 for bit in range(3))
        found[tuple(bits)] += chance
    wanted = exact_distribution(circuit)
    assert [found[bits] for bits in found] == pytest.approx([wanted[bits] for bits in found], abs=1e-9)


@settings(max_examples=150)
@given(measured_circuits())
def test_the_deferred_circuit_gives_the_bits_of_the_circuit(circuit):
    deferred = load_circuit(circuit)
    assume(deferred.wires <= 11)
    assert_gives_the_same_bits(deferred, circuit)


def test_a_program_says_which_output_fills_each_bit():
    circuit = QuantumCircuit(2, 3)
    circuit.measure(0, 0)
    circuit.swap(0, 1)
    circuit.measure(1, 2)
    program = hamlets.load(circuit)
    first, second, record = program.outputs
    assert program.registers == {"c": (record, None, second)}
    assert program.qubits == {"q[0]": (program.inputs[0], first), "q[1]": (program.inputs[1], second)}


def test_a_bit_may_be_measured_again_on_the_condition_of_its_own_value():
    circuit = QuantumCircuit(2, 3)
    circuit.ry(1.0, [0, 1])
    circuit.measure(0, 0)
    with circuit.if_test((0, 1)):
        circuit.measure(1, 0)
    assert_gives_the_same_bits(load_circuit(circuit), circuit)
