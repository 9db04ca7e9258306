import networkx as nx
import pandas as pd
import pytest

import hamlets
import protocols
from hamlets import InputError, InputWarning, Link, Network, VerificationError

LAB = Network([6, 6], links={(0, 1): Link(rate=100, fidelity=0.9)})


def test_objects_give_rows_for_pandas_that_are_the_same_when_resumed(tmp_path):
    graphs = {"=ring": nx.cycle_graph(8), "edges": [(0, 1), (1, 2)], "neither": 3.5}
    options = {"network": {"lab": LAB}, "mayors": [1, [1, 2]], "method": "bury", "output": tmp_path / "s.csv"}
    shares = []
    rows = protocols.sweep(graphs, progress=shares.append, **options)
    assert shares == [done / 9 for done in range(10)]
    assert protocols.sweep(graphs, progress=pytest.fail, **options) == rows

    frame = pd.DataFrame(rows)
    assert all(frame[name].dtype.kind in "if" for name in ("k", "bell_pairs", "rounds", "run_time", "fidelity"))
    assert list(frame[frame.error.notna()].input) == ["neither"] * 3
    (on_lab,) = frame[(frame.input == "=ring") & (frame.network == "lab")].itertuples()
    assert (on_lab.bell_pairs, on_lab.run_time, on_lab.verified) == (2, 0.02, True)
    assert on_lab.fidelity == pytest.approx(0.81, abs=0.02)


def test_another_object_of_the_same_name_is_run_again(tmp_path):
    options = {"method": "bury", "plans": False, "output": tmp_path / "s.csv"}
    assert protocols.sweep(nx.path_graph(6), 2, **options)[0]["edges"] == 5
    with pytest.warns(InputWarning, match="has changed"):
        (row,) = protocols.sweep(nx.cycle_graph(6), 2, **options)
    assert (row["edges"], row["kind"], row["verified"]) == (6, "costs", None)


def test_a_circuit_may_be_translated_anew_and_a_program_is_taken_as_it_is():
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(3)
    for a, b in [(0, 1), (1, 2), (2, 0)]:
        circuit.t(a)
        circuit.h(a)
        circuit.cx(a, b)
    inputs = [circuit, hamlets.load(circuit, translation="plain")]
    for source, row in zip(inputs, protocols.sweep(inputs, 2, dynamic="eager", effort="fast"), strict=True):
        plan = protocols.distribute(source, 2, dynamic="eager", effort="fast")
        assert (row["bell_pairs"], row["vertices"]) == (plan.bell_pairs, len(plan.partition.graph))


def test_a_plan_that_fails_its_check_is_a_row_without_figures(monkeypatch):
    def reject(protocol, partition):
        raise VerificationError("a wrong sign")

    monkeypatch.setattr("protocols.distributing.prove", reject)
    (row,) = protocols.sweep("grid:2x2", 2, method="bury")
    assert (row["error"], row["bell_pairs"], row["verified"]) == ("VerificationError: a wrong sign", None, None)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"inputs": [(0, 1), (1, 2)]}, "give a list of edges a name"),
        ({"inputs": []}, "there is no input"),
        ({"k": []}, "k is empty"),
        ({"k": 2.5}, "whole number"),
        ({"capacity": [4, 4, 2]}, r"capacity=\[\[4, 4, 2\]\]"),
        ({"network": 3}, "a Network or a file"),
        ({"inputs": "g.csv", "output": "g.csv"}, "already reads"),
    ],
)
def test_a_bad_argument_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        protocols.sweep(**{"inputs": "grid:3x3", "k": 3} | arguments)
