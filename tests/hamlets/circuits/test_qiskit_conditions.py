import pytest
from qasm_reading import gates_run, read
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3
from qiskit.circuit.classical import expr

from hamlets import InputError
from hamlets.circuits.from_qiskit import from_qiskit

C = ClassicalRegister(3, "c")
CONDITIONS = [
    ((C, 5), lambda c: c == 5),
    (expr.lift(C[1]), lambda c: c & 2),
    (expr.logic_not(C[0]), lambda c: c % 2 == 0),
    (expr.logic_not(C), lambda c: c == 0),
    (expr.equal(C, 6), lambda c: c == 6),
    (expr.equal(C[2], False), lambda c: c < 4),
    (expr.not_equal(0, C), lambda c: c != 0),
    (expr.less(2, C), lambda c: c > 2),
    (expr.logic_and(C[0], expr.less_equal(C, 5)), lambda c: c in (1, 3, 5)),
    (expr.logic_or(C[0], expr.index(C, 2)), lambda c: c & 5),
    (expr.bit_xor(C[0], C[1]), lambda c: c % 4 in (1, 2)),
]


def empty():
    return QuantumCircuit(QuantumRegister(1, "q"), C)


@pytest.mark.parametrize(("condition", "holds"), CONDITIONS)
def test_a_condition_has_its_truth_table_in_python_and_as_text(condition, holds):
    circuit = empty()
    with circuit.if_test(condition) as otherwise:
        circuit.x(0)
    with otherwise:
        circuit.z(0)
    for source in (from_qiskit(circuit).source, read(qasm3.dumps(circuit))):
        assert [gates_run(source.instructions, c) for c in range(8)] == [["x" if holds(c) else "z"] for c in range(8)]


def test_a_switch_runs_one_case():
    circuit = empty()
    with circuit.switch(C) as case:
        with case(1, 2):
            circuit.x(0)
        with case(3):
            circuit.h(0)
        with case(case.DEFAULT):
            circuit.z(0)
    for source in (from_qiskit(circuit).source, read(qasm3.dumps(circuit))):
        assert [gates_run(source.instructions, c) for c in range(5)] == [["z"], ["x"], ["x"], ["h"], ["z"]]


def test_arithmetic_on_a_register_is_refused():
    circuit = empty()
    with circuit.if_test(expr.equal(expr.bit_and(C, 3), 1)):
        circuit.x(0)
    with pytest.raises(InputError, match="a condition must compare"):
        from_qiskit(circuit)
