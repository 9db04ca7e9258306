import json
import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import graphix
import numpy as np
import pytest
import qiskit.qasm3
from exported import final_state, from_nodes, from_qasm, nodes_of, qasm_of
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Clbit, Parameter
from qiskit.quantum_info import Statevector, state_fidelity
from qiskit_aer import AerSimulator
from simulation import exact_distribution, measured_circuits

import hamlets
import protocols


def chances(circuit, places, seed=0):
    """The exact chances of the user's bits after one run of the protocol. Bit b reads `places[b]`, or is 0 if None."""
    read = sorted(set(places) - {None})
    circuit.save_probabilities(read)
    data = AerSimulator(method="statevector").run(circuit, shots=1, seed_simulator=seed).result().data()
    found = Counter()
    for index, chance in enumerate(data["probabilities"]):
        found[tuple(0 if q is None else index >> read.index(q) & 1 for q in places)] += chance
    return found


def without_readout(circuit, bits):
    """Take off the last measurements, if they fill these bits, and say which qubit each read."""
    places = {}
    while circuit.data[-1].name == "measure" and circuit.data[-1].clbits[0] in bits:
        last = circuit.data.pop()
        places[last.clbits[0]] = circuit.find_bit(last.qubits[0]).index
    return circuit, [places.get(bit) for bit in bits]


def register_bits(circuit, names):
    registers = {register.name: register for register in circuit.cregs}
    return [bit for name in names for bit in registers[name]]


def one_shot(circuit):
    """Each register's bits, highest first, as Aer reports them."""
    (key,) = AerSimulator().run(circuit, shots=1).result().get_counts()
    return dict(zip((register.name for register in circuit.cregs), key.split()[::-1], strict=True))


@pytest.mark.parametrize("dynamic", [None, "eager"])
@settings(max_examples=12)
@given(source=measured_circuits(most_qubits=2, most_steps=6), seed=st.integers(0, 999))
def test_every_export_gives_the_circuits_distribution(dynamic, source, seed):
    plan = protocols.distribute(source, 2, dynamic=dynamic, method="random", samples=1, seed=seed)
    assume(sum(plan.peak) <= 12 and len(plan.partition.graph) <= 30)
    loaded, built = qiskit.qasm3.loads(qasm_of(plan)), plan.to_qiskit()
    played, outputs = from_nodes(nodes_of(plan), random.Random(seed))
    document = json.loads(nodes_of(plan))
    fills = document["registers"]["low"] + document["registers"]["high"]
    by_name = {name: output for node in document["hamlets"] for name, output in node.get("bits", {}).items()}
    assert by_name == dict(zip(["low[0]", "low[1]", "high[0]"], fills, strict=True))
    expected = exact_distribution(source)
    for circuit, places in (
        without_readout(loaded, register_bits(loaded, ["low", "high"])),
        without_readout(built, source.clbits),
        (played, [None if output is None else outputs[output] for output in fills]),
    ):
        found = chances(circuit, places, seed)
        assert max(abs(found[bits] - expected[bits]) for bits in {*found, *expected}) < 1e-9


@pytest.fixture(scope="module")
def tangled():
    """Bits that are crossed, repeated, never written, in no register and in two, under names that clash with ours."""
    outcome, hamlet = ClassicalRegister(3, "outcome"), ClassicalRegister(1, "hamlet0")
    loose = Clbit()
    circuit = QuantumCircuit(QuantumRegister(2, "data"), outcome, [loose], hamlet, ClassicalRegister(0, "none"))
    circuit.add_register(ClassicalRegister(name="both", bits=[hamlet[0], outcome[2]]))
    circuit.rx(np.pi, 1)
    circuit.cz(0, 1)
    circuit.measure([1, 0, 1, 1], [outcome[0], outcome[1], loose, hamlet[0]])
    return circuit, protocols.distribute(circuit, 2, translation="plain")


def test_qasm_fills_tangled_bits_and_says_what_it_renamed(tangled):
    text = qasm_of(tangled[1])
    found = one_shot(qiskit.qasm3.loads(text))
    assert list(found) == ["outcome", "clbit3", "hamlet0_", "both", "outcome_"]
    assert list(found.values())[:4] == ["001", "1", "1", "01"]
    assert 'bit[1] hamlet0_;  // renamed from "hamlet0"' in text
    assert '// the register "none" is empty' in text


def test_to_qiskit_has_the_users_own_registers_and_bits(tangled):
    source, plan = tangled
    circuit = plan.to_qiskit()
    assert [register.name for register in circuit.qregs] == ["hamlet0_", "hamlet1"]
    assert all(register in circuit.cregs for register in source.cregs)
    memory = AerSimulator().run(circuit, shots=1).result().data()["counts"]
    assert [int(key, 16) % 2**5 for key in memory] == [0b11001]
    assert [register.name for register in plan.to_qiskit(unmeasured=True).cregs] == ["outcome"]


def test_a_pattern_says_which_node_fills_each_bit(tangled):
    pattern = tangled[1].to_pattern()
    first, second = pattern.output_nodes
    assert pattern.registers == {
        "outcome": (second, first, None),
        "clbit3": (second,),
        "hamlet0": (second,),
        "none": (),
        "both": (second, None),
    }


def test_comments_and_node_programs_place_each_named_qubit(tangled):
    plan = tangled[1]
    nodes = json.loads(nodes_of(plan))["hamlets"]
    for name, ends in plan.partition.graph.qubits.items():
        places = [
            (node["hamlet"], port["qubit"], port["vertex"])
            for role in ("inputs", "outputs")
            for node in nodes
            for port in node[role]
            if port["name"] == name
        ]
        assert [(h, v) for h, _, v in places] == [(plan.partition.homes[v], v) for v in ends]
        start, end = (f"hamlet{h}[{q}]" for h, q, _ in places)
        assert f'// "{name}" starts as {start} and ends as {end}' in qasm_of(plan)


def test_a_single_bit_has_no_index():
    circuit = QuantumCircuit(QuantumRegister(1), ClassicalRegister(1, "b"))
    circuit.x(0)
    circuit.measure(0, 0)
    program = hamlets.load(circuit)
    source = program.origin.circuit
    source = replace(source, registers=(source.registers[0]._replace(is_single=True),))
    plan = protocols.distribute(replace(program, origin=replace(program.origin, circuit=source)), 1)
    assert "\nbit b;\n" in qasm_of(plan)
    assert qasm_of(plan).endswith("\nb = measure hamlet0[0];\n")
    assert json.loads(nodes_of(plan))["hamlets"][0]["bits"] == {"b": 0}
    assert one_shot(plan.to_qiskit())["b"] == "1"


@pytest.mark.parametrize("plane", ["XY", "YZ", "XZ"])
@pytest.mark.parametrize("angle", [0.5, 1, 1.5, -2])
def test_quarter_turns_are_clifford_gates_that_measure_along_the_same_axis(plane, angle):
    command = graphix.command
    basis = getattr(graphix.Measurement, plane)
    prepare = [command.N(0), command.N(1), command.N(2), command.E((0, 1)), command.E((1, 2))]
    commands = [*prepare, command.M(0, graphix.Measurement.XY(0.3)), command.M(1, basis(angle))]
    plan = protocols.distribute(graphix.Pattern(cmds=commands), 1)
    circuit = plan.to_qiskit()
    assert sum(circuit.count_ops().get(name, 0) for name in ("rx", "ry", "rz")) == 1
    commands[-1] = command.M(1, basis(angle + 1e-7))
    nearby = protocols.distribute(graphix.Pattern(cmds=commands), 1).to_qiskit()
    states = [final_state(c, c.metadata["outputs"], 3) for c in (circuit, nearby)]
    assert state_fidelity(*states) == pytest.approx(1)


def test_unmeasured_leaves_the_state_and_numbers_the_inputs(tmp_path):
    source = QuantumCircuit(2)
    source.ry(Parameter("theta"), 0)
    source.cx(0, 1)
    plan = protocols.distribute(source.measure_all(inplace=False), 2)
    plan.export(tmp_path / "out.qasm", unmeasured=True)
    circuit, outputs = from_qasm((tmp_path / "out.qasm").read_text())
    assert [register.name for register in circuit.cregs] == ["outcome"]
    found = final_state(circuit.assign_parameters({"parameter0": 0.7}), outputs, 0)
    assert state_fidelity(found, Statevector(source.assign_parameters([0.7]))) == pytest.approx(1)


def test_the_command_line_measures_unless_told_not_to(cli):
    Path("in.qasm").write_text('OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2]; x q[0]; measure q -> c;')
    assert cli("distribute in.qasm -k 2 --emit new.qasm --emit new.json").status == 0
    assert cli("distribute in.qasm -k 2 --emit old.qasm --emit old.json --unmeasured").status == 0
    assert one_shot(qiskit.qasm3.load("new.qasm"))["c"] == "01"
    assert "c[" not in Path("old.qasm").read_text()
    assert list(json.loads(Path("new.json").read_text())) == ["format", "registers", "hamlets"]
    assert list(json.loads(Path("old.json").read_text())) == ["format", "hamlets"]
