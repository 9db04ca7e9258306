import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import makes_graph_state, split_graphs

import hamlets
import protocols
from protocols.checks.state import check_state
from protocols.operations import Op
from protocols.verification import check_protocol


def check_plan(plan):
    check_protocol(plan.protocol, plan.partition)


def with_rows(plan, rows):
    return replace(plan, protocol=replace(plan.protocol, rows=np.reshape(rows, (-1, 3))))


def passes(check, *arguments):
    try:
        check(*arguments)
    except hamlets.VerificationError:
        return False
    return True


@settings(max_examples=250)
@given(split_graphs(most=7), st.sampled_from(["vcg", "cut-rank"]), st.integers(0, 10**6))
def test_the_checker_agrees_with_the_tableau_simulator_on_edited_protocols(case, protocol, seed):
    graph, homes = case
    plan = protocols.distribute(graph, assignment=homes, capacity=len(graph), protocol=protocol)
    rows, rng = plan.protocol.rows.tolist(), random.Random(seed)
    at, v = rng.randrange(len(graph), len(rows) + 1), rng.randrange(len(graph))
    if seed % 3 == 0 and at < len(rows) and rows[at][0] in (Op.CZ, Op.Z, Op.S_DAG, Op.IF_Z):
        del rows[at]
    elif seed % 3 == 1 and at < len(rows) and rows[at][0] in (Op.MX, Op.MY):
        rows[at][0] = rng.choice([Op.MX, Op.MY, Op.MZ])
    else:  # short words in these gates are often the identity, so both verdicts come up
        rows[at:at] = [[rng.choice([Op.H, Op.S_DAG, Op.Z]), v, -1] for _ in range(rng.randrange(1, 4))] * 2
    edited = with_rows(plan, rows)
    assert passes(check_plan, edited) == makes_graph_state(edited.to_stim(), graph, shots=24)


@given(st.integers(0, 10**6))
def test_the_checker_follows_random_clifford_circuits_to_the_sign(seed):
    graph, rng = nx.gnp_random_graph(5, 0.5, seed=seed), random.Random(seed)
    plan = protocols.distribute(graph, 1)
    word = [(rng.choice([Op.H, Op.S_DAG, Op.CX, Op.CZ]), *rng.sample(range(5), 2)) for _ in range(60)]
    rows = plan.protocol.rows.tolist() + word
    tableau = stim.Tableau(5)
    for op, a, b in word:
        tableau.append(stim.Tableau.from_named_gate(op.name), [a, b] if op in (Op.CX, Op.CZ) else [a])
    for gate in tableau.inverse().to_circuit():  # Stim's own way back, in other gates than the way there
        for a, *b in ([t.value for t in group] for group in gate.target_groups()):
            rows += [(Op.S_DAG, a, -1)] * 3 if gate.name == "S" else [(Op[gate.name], a, *(b or [-1]))]
    assert passes(check_plan, with_rows(plan, rows))
    with pytest.raises(hamlets.VerificationError, match="vertex 3 has the wrong sign"):
        check_plan(with_rows(plan, [*rows, (Op.Z, 3, -1)]))


@pytest.mark.parametrize("protocol", ["edges", "vcg", "cut-rank"])
def test_dropping_any_one_operation_is_caught(protocol):
    plan = protocols.distribute(nx.petersen_graph(), 3, method="bury", protocol=protocol)
    rows = plan.protocol.rows
    assert not any(passes(check_plan, with_rows(plan, np.delete(rows, i, axis=0))) for i in range(len(rows)))


def test_a_dense_cut_is_proved_after_the_checker_grows_its_memory():
    plan = protocols.distribute(nx.gnp_random_graph(200, 0.5, seed=0), 2, method="bury")
    assert makes_graph_state(plan.to_stim(), plan.partition.graph.to_networkx(), shots=1)
    assert not passes(check_state, plan.protocol, hamlets.load(nx.gnp_random_graph(200, 0.5, seed=1)))


@pytest.fixture
def plan():
    """Vertices 0 and 1 in hamlet 0, 2 and 3 in hamlet 1; mayors 4 and 5."""
    return protocols.distribute(nx.path_graph(4), assignment=[0, 0, 1, 1])


@pytest.mark.parametrize(
    ("extra", "fault"),
    [
        ([(Op.CZ, 0, 2), (Op.CZ, 0, 2)], "spans two hamlets"),
        ([(Op.BELL, 0, 5)], "must join two hamlets' mayors"),
        ([(Op.BELL, 4, 5), (Op.BELL, 4, 5), (Op.MX, 4, -1), (Op.MX, 5, -1)], "qubit 4 still holds"),
        ([(Op.BELL, 4, 5), (Op.MX, 4, -1)], "qubit 5 is never measured"),
        ([(Op.H, 4, -1)], "not prepared"),
        ([(Op.MZ, 1, -1)], "vertex 1 is not there"),
        ([(Op.IF_Z, 0, 2)], "not yet measured"),
        ([(Op.CZ, 0, 0)], "one qubit twice"),
        ([(Op.CZ, 0, 6)], "does not exist"),
        ([(99, 0, 0)], "no known kind"),
    ],
)
def test_an_operation_that_the_machine_cannot_do_is_rejected(plan, extra, fault):
    with pytest.raises(hamlets.VerificationError, match=fault):
        protocols.verify(with_rows(plan, [*plan.protocol.rows.tolist(), *extra]))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"slots": [0, 0, 0, 1, 2, 2]}, "qubit 0 still holds"),
        ({"slots": [0, 2, 0, 1, 2, 2]}, "not on a villager"),
        ({"slots": [0, 1, 0, 1, 3, 2]}, "has no slot 3"),
        ({"hamlets": [0, 1, 1, 1, 0, 1]}, "assigned to hamlet 0 but made in 1"),
        ({"hamlets": [0, 0, 1, 1, 0, 2]}, "in no hamlet"),
    ],
)
def test_a_qubit_in_the_wrong_place_is_rejected(plan, change, fault):
    with pytest.raises(hamlets.VerificationError, match=fault):
        protocols.verify(replace(plan, protocol=replace(plan.protocol, **change)))
