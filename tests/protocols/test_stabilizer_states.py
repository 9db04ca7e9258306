"""A stabilizer state goes through every protocol, export and back end, and ends as exactly that state."""

import json
import random
from pathlib import Path

import pytest
import stim
from exported import final_state, from_nodes, from_qasm, nodes_of, qasm_of
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit.quantum_info import Statevector, random_clifford, state_fidelity
from simulation import run_pattern
from states import clifford_circuits, has_stabilizers, run, stabilizers_of

import hamlets
import protocols

CLAIM = "equal to the stabilizer state"


@pytest.mark.parametrize("protocol", ["auto", "edges", "vcg", "cut-rank", "relay"])
@settings(max_examples=10)
@given(clifford_circuits(least_qubits=3), st.integers(2, 3))
def test_the_stim_export_ends_in_the_state(protocol, circuit, k):
    plan = protocols.distribute(circuit, k, method="bury", protocol=protocol, mayors=2 if protocol == "relay" else 1)
    assert plan.verdict.scope[CLAIM] == "proved"
    assert all(has_stabilizers(run(plan.to_stim(), seed), stabilizers_of(circuit)) for seed in range(4))


def test_the_other_exports_end_in_the_state():
    clifford = random_clifford(4, seed=1)
    wanted = Statevector(clifford.to_circuit())
    plan = protocols.distribute(clifford, 2, method="bury")
    assert plan.bell_pairs
    for circuit, outputs in (from_qasm(qasm_of(plan)), from_nodes(nodes_of(plan), random.Random(0))):
        assert state_fidelity(final_state(circuit, outputs, 0), wanted) == pytest.approx(1)
    assert state_fidelity(run_pattern(plan.to_pattern(), None), wanted) == pytest.approx(1)


@pytest.mark.parametrize("fidelity", [1, 0.8])
def test_a_bell_state_has_the_fidelity_of_its_link(fidelity):
    network = hamlets.Network([1, 1], links={(0, 1): hamlets.Link(fidelity=fidelity)})
    plan = protocols.distribute(stim.Circuit("H 0\nCY 0 1\nX 1"), network=network, method="bury")
    assert plan.fidelity(shots=20_000).estimate == pytest.approx(fidelity, abs=0.02)


@pytest.mark.parametrize(
    "command",
    [
        "distribute toric:2 -k 2 --method bury",
        "compile toric:2",
        "compile toric:2 --backend oneadapt",
        "compile toric:2 --backend dc-mbqc --qpus 2",
        "compile toric:2 --backend stmc --time-limit 0",
    ],
)
def test_a_saved_result_proves_its_state_again_and_rejects_edits(cli, command):
    assert cli(f"{command} -o out.json --json").json["scope"][CLAIM] == "proved"
    verdict = cli("verify out.json --json").json
    assert verdict["scope"][CLAIM] == "proved"
    assert not {"feed-forward", "equal to the circuit"} & verdict["scope"].keys()
    assert not [key for key in verdict["unchecked"] if key.startswith("graph")]

    document = json.loads(Path("out.json").read_text())
    graph = document["graph"]
    first, *others = graph["stabilizers"]
    edited_graphs = [
        graph | {"stabilizers": [first.replace("+", "-"), *others]},
        graph | {"outputs": [[v, x, z, word + "H" * (v == 0)] for v, x, z, word in graph["outputs"]]},
        {key: value for key, value in graph.items() if key != "stabilizers"},
    ]
    for edited in edited_graphs:
        rejected = cli("verify -", stdin=json.dumps(document | {"graph": edited}))
        assert rejected.status == 1
        assert "stabilizer" in rejected.err


@pytest.mark.parametrize("mode", ["rigid", "eager"])
def test_a_dynamic_plan_is_refused_with_the_reason(cli, mode):
    refused = cli(f"distribute toric:2 -k 2 --dynamic {mode}")
    assert refused.status == 2
    assert "a stabilizer state keeps all" in refused.err
