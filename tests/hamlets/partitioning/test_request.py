import pytest
from qiskit import QuantumCircuit, QuantumRegister, qasm2

import hamlets


@pytest.fixture
def circuit():
    circuit = QuantumCircuit(QuantumRegister(2, "data"), QuantumRegister(1, "spare"))
    circuit.rx(0.3, range(3))
    circuit.cz(0, [1, 2])
    circuit.rx(0.4, range(3))
    return circuit


def test_a_circuits_qubit_is_pinned_by_its_name(circuit):
    split = hamlets.partition(
        circuit, 3, method="bury", pinned={"data[1]": 2, "spare[0].input": 1, "spare[0].output": 0}
    )
    assert split.homes[list(split.graph.qubits["data[1]"])].tolist() == [2, 2]
    assert split.homes[list(split.graph.qubits["spare[0]"])].tolist() == [1, 0]


@pytest.mark.parametrize(
    ("pinned", "cause"),
    [({"data[2]": 0}, "no such qubit; its first is"), ({"data[0]": 0, "data[0].output": 1}, "hamlets 0 and 1")],
)
def test_a_bad_pin_names_its_cause(circuit, pinned, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.partition(circuit, 2, pinned=pinned)


def test_the_report_and_the_json_give_each_qubits_vertices(circuit, cli):
    qasm2.dump(circuit, "in.qasm")
    command = "distribute in.qasm -k 2 --method bury --pin data[1]=1"
    plan = cli(command, "--json").json
    ends = plan["circuit_qubits"]["data[1]"]
    assert plan["assignment"][ends["input"]] == plan["assignment"][ends["output"]] == 1
    assert (
        f"data[1]: from vertex {ends['input']} in hamlet 1 to vertex {ends['output']} in hamlet 1" in cli(command).out
    )
