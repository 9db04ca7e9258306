from dataclasses import replace
from functools import cache

import pytest
from qiskit import QuantumCircuit

import compile_mbqc
import hamlets
from compile_mbqc.results.rules import Parity


@cache
def compiled(backend, is_circuit=True):
    circuit = QuantumCircuit(3, 2)
    circuit.ry(0.8, range(3))
    circuit.cx(0, 1)
    circuit.rzz(0.7, 1, 2)
    circuit.rx(2.6, range(3))
    circuit.measure([0, 2], [0, 1])
    return compile_mbqc.compile(circuit if is_circuit else "complete:5", backend)


def assert_rejected(result, cause=None, **changes):
    with pytest.raises(hamlets.VerificationError, match=cause):
        compile_mbqc.verify(replace(result, rules=replace(result.rules, **changes)))


def with_row(rows, i, **changes):
    return (*rows[:i], rows[i]._replace(**changes), *rows[i + 1 :])


@pytest.mark.parametrize("backend", ["oneq", "oneadapt"])
def test_a_parity_that_lacks_any_outcome_or_has_the_wrong_sign_is_rejected(backend):
    result = compiled(backend, is_circuit=False)
    parities = result.rules.parities
    assert sum(len(parity.photons) for parity in parities) > 5
    for i, (constant, photons, _) in enumerate(parities):
        if not any(i in other.parities for other in parities):  # one that is read twice may cancel
            assert_rejected(result, "correct vertex", parities=with_row(parities, i, constant=1 - constant))
            for j in range(len(photons)):
                assert_rejected(result, parities=with_row(parities, i, photons=photons[:j] + photons[j + 1 :]))


@pytest.mark.parametrize("backend", ["oneq", "dc-mbqc", "oneadapt"])
def test_each_part_of_a_measurement_is_held_to_the_program(backend):
    result = compiled(backend)
    rows = result.rules.measured
    i = next(i for i, row in enumerate(rows) if row.negate)
    row = rows[i]
    flipped = with_row(result.rules.parities, row.negate, constant=1 - result.rules.parities[row.negate].constant)
    assert_rejected(result, "wrong", parities=flipped)
    assert_rejected(result, "another basis", measured=with_row(rows, i, angle=-row.angle))
    assert_rejected(result, "another basis", measured=with_row(rows, i, plane="XZ"))
    assert_rejected(result, "wrong result", measured=with_row(rows, i, result=0))
    assert_rejected(result, "the layer in which", measured=with_row(rows, i, layer=row.layer - 1))
    assert_rejected(result, "the layer in which", measured=with_row(rows, i, negate=row.result))
    assert_rejected(result, "does not exist", measured=with_row(rows, i, photon=10**6))
    assert_rejected(result, "does not exist", measured=with_row(rows, i, result=10**6))
    assert_rejected(result, "not in order", measured=rows[::-1])
    assert_rejected(result, "one row for each", measured=(*rows, rows[-1]))


def test_the_users_results_are_held_to_the_circuit():
    result = compiled("oneq")
    rules = result.rules
    assert_rejected(result, "classical registers", registers={"c": rules.registers["c"][::-1]})
    assert_rejected(result, "classical registers", registers={"d": rules.registers["c"]})
    assert_rejected(result, "classical bits", bits=rules.bits[::-1])
    assert_rejected(result, "final measurements", qubits={**rules.qubits, "q[1]": rules.qubits["q[0]"]})
    assert_rejected(result, "the answer cycle", answer_cycle=rules.answer_cycle - 1)
    assert_rejected(result, inputs="|+>")


def test_a_parity_reads_only_outcomes_and_earlier_parities():
    result = compiled("oneq", is_circuit=False)
    parities = result.rules.parities
    assert_rejected(result, "no outcome", parities=(*parities, Parity(0, (result.rules.kept[0].photon,))))
    assert_rejected(result, "does not come before", parities=(*parities, Parity(0, (), (len(parities),))))
