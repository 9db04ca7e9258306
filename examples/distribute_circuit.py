"""Spread a Qiskit circuit over two QPUs, and get back a circuit with the same registers and parameters."""

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Parameter

import protocols

theta = Parameter("theta")
data, result = QuantumRegister(3, "data"), ClassicalRegister(3, "result")
circuit = QuantumCircuit(data, result)
circuit.ry(theta, data[0])
circuit.cx(data[0], data[1:])
circuit.measure(data, result)

plan = protocols.distribute(circuit, 2, dynamic="eager")
print(f"{plan}\n{plan.verdict}")
for name, ends in plan.partition.graph.qubits.items():
    print(f"{name} ends in hamlet {plan.partition.homes[ends.output]}")

runnable = plan.to_qiskit().assign_parameters({theta: 1.2})  # for any back end that takes dynamic circuits
print("Registers:", [register.name for register in runnable.qregs + runnable.cregs])
