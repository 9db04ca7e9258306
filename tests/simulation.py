"""Random circuits, and Graphix's simulator in Qiskit's qubit order."""

import math
import random
from collections import Counter

import numpy as np
from hypothesis import strategies as st
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Clbit, IfElseOp, Measure, Reset
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator, Statevector

GATES = {name: gate for name, gate in get_standard_gate_name_mapping().items() if hasattr(gate, "to_matrix")}
GATE_SETS = [
    sorted(set(GATES) - {"delay", "global_phase", "c3sx", "rcccx"}),
    ["h", "h", "s", "sdg", "x", "z", "t", "cz", "cx"],
    ["cx", "cx", "cx", "x", "rz", "cz", "swap", "h"],
    ["h", "rx", "rz", "sx", "y", "cp"],
]


def random_angle(rng):
    return rng.choice([rng.uniform(-7, 7), rng.randrange(-4, 5) * math.pi / 2])


@st.composite
def circuits(draw, most_qubits, most_gates):
    """Small gate sets and round angles make the simplifier's rules fire often."""
    rng = random.Random(draw(st.integers(0, 10**9)))
    circuit, names = QuantumCircuit(rng.randint(1, most_qubits)), rng.choice(GATE_SETS)
    for gate in (GATES[rng.choice(names)] for _ in range(rng.randint(1, most_gates))):
        if gate.num_qubits <= circuit.num_qubits:
            angles = [random_angle(rng) for _ in gate.params]
            circuit.append(gate.base_class(*angles), rng.sample(range(circuit.num_qubits), gate.num_qubits))
    return circuit


def run_pattern(pattern, state, seed=0, optimized=False):
    """The output for one random set of outcomes, with the commands in the order given."""
    assert pattern.max_space() <= 22
    inputs = {"input_state": state.reverse_qargs().data} if pattern.input_nodes else {}
    output = pattern.simulate(rng=np.random.default_rng(seed), optimized=optimized, **inputs)
    return Statevector(output.flatten()).reverse_qargs()


def distance(first, second):
    """The largest difference in amplitude, once the global phase is taken out."""
    overlap = np.vdot(first.data, second.data)
    return np.abs(first.data * np.exp(1j * np.angle(overlap)) - second.data).max()


@st.composite
def measured_circuits(draw, most_qubits=3, most_steps=10):
    """Two classical registers, with measurements, resets and nested conditions anywhere."""
    rng = random.Random(draw(st.integers(0, 10**9)))
    registers = [ClassicalRegister(2, "low"), ClassicalRegister(1, "high")]
    circuit = QuantumCircuit(QuantumRegister(rng.randint(1, most_qubits), "data"), *registers)
    gates = [GATES[name] for name in rng.choice(GATE_SETS) if GATES[name].num_qubits <= circuit.num_qubits]

    def add_step(depth):
        kind = rng.choice(["gate", "gate", "gate", "measure", "measure", "reset", "if" if depth < 2 else "gate"])
        if kind == "gate":
            gate = rng.choice(gates)
            qubits = rng.sample(circuit.qubits, gate.num_qubits)
            circuit.append(gate.base_class(*(random_angle(rng) for _ in gate.params)), qubits)
        elif kind == "measure":
            circuit.measure(rng.choice(circuit.qubits), rng.choice(circuit.clbits))
        elif kind == "reset":
            circuit.reset(rng.choice(circuit.qubits))
        else:
            on_register = (registers[0], rng.randrange(4))
            on_bit = (rng.choice(circuit.clbits), rng.randrange(2))
            with circuit.if_test(rng.choice([on_register, on_bit])) as otherwise:
                add_step(depth + 1)
            if rng.random() < 0.3:
                with otherwise:
                    add_step(depth + 1)

    for qubit in circuit.qubits:
        circuit.ry(rng.uniform(0, 3), qubit)
    for _ in range(rng.randint(1, most_steps)):
        add_step(0)
    circuit.measure(rng.choice(circuit.qubits), rng.choice(circuit.clbits))
    return circuit


def exact_distribution(circuit):
    """The chance of each tuple of classical bits, by following every branch of a state vector."""

    def run(block, qubits, bits, branches):
        for instruction in block.data:
            on = [qubits[block.find_bit(qubit).index] for qubit in instruction.qubits]
            into = [bits[block.find_bit(bit).index] for bit in instruction.clbits]
            number = dict(zip(block.clbits, bits, strict=True))
            branches = [new for branch in branches for new in step(instruction.operation, on, into, number, *branch)]
        return branches

    def step(operation, on, into, number, state, values):
        if isinstance(operation, IfElseOp):
            target, wanted = operation.condition
            read = [target] if isinstance(target, Clbit) else target
            holds = sum(values[number[bit]] << i for i, bit in enumerate(read)) == wanted
            block = operation.params[0 if holds else 1]
            return run(block, on, into, [(state, values)]) if block else [(state, values)]
        if not isinstance(operation, Measure | Reset):
            return [(state.evolve(operation, on), values)]
        branches = []
        for outcome in (0, 1):
            collapse = np.zeros((2, 2))
            collapse[outcome if into else 0, outcome] = 1
            after = state.evolve(Operator(collapse), on)
            if np.linalg.norm(after.data) > 1e-9:
                branches.append((after, tuple(outcome if bit in into else old for bit, old in enumerate(values))))
        return branches

    start = (Statevector.from_int(0, 2**circuit.num_qubits), (0,) * circuit.num_clbits)
    chances = Counter()
    for state, values in run(circuit, range(circuit.num_qubits), range(circuit.num_clbits), [start]):
        chances[values] += np.linalg.norm(state.data) ** 2
    return chances
