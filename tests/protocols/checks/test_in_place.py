import json
import random
from dataclasses import replace

import graphix
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import DATA, makes_graph_state
from qiskit import QuantumCircuit

import hamlets
import protocols
from hamlets import VerificationError
from protocols.checks.mayors import check_mayors
from protocols.checks.state import check_state
from protocols.operations import Op, Protocol
from protocols.verification import check_protocol


@pytest.fixture(scope="module")
def plan():
    plan = protocols.load_plan(DATA / "plan-2.json")
    assert {"ADVANCE", "ROTATE", "INPUT", "RENAME"} <= {name for name, *_ in plan.protocol}
    return plan


def with_rows(plan, rows):
    return replace(plan, protocol=replace(plan.protocol, rows=np.array(rows)))


def test_dropping_any_one_operation_is_caught(plan):
    rows = plan.protocol.rows
    for i in range(len(rows)):
        with pytest.raises(VerificationError):
            check_protocol(with_rows(plan, np.delete(rows, i, axis=0)).protocol, plan.partition)


@given(st.integers(0, 10**6))
def test_an_edit_that_the_checker_accepts_still_makes_the_graph_state(plan, seed):
    rng, rows = random.Random(seed), plan.protocol.rows.tolist()
    i = rng.randrange(len(rows))
    rows.insert(max(0, i - rng.randint(1, 6)), rows.pop(i))
    edited = with_rows(plan, rows)
    try:
        check_protocol(edited.protocol, plan.partition)
    except VerificationError:
        return
    assert makes_graph_state(edited.to_stim(), plan.partition.graph.to_networkx(), shots=4)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda saved: saved["network"]["hamlets"][0].update(capacity=1), "has no slot|not on a villager"),
        (lambda saved: saved.update(dynamic="rigid"), "earlier layer|belong to an eager plan"),
        (lambda saved: saved.update(protocol="edges"), "belong to the protocol cut-rank or relay"),
        (lambda saved: saved.update(format="hamlets-plan/1"), "format is"),
        (lambda saved: saved.update(inputs="resident"), "not resident"),
    ],
)
def test_a_false_claim_is_rejected(tmp_path, change, fault):
    saved = json.loads((DATA / "plan-2.json").read_text())
    change(saved)
    (tmp_path / "plan.json").write_text(json.dumps(saved))
    with pytest.raises(VerificationError, match=fault):
        protocols.load_plan(tmp_path / "plan.json")


@pytest.mark.parametrize("op", [Op.ADVANCE, Op.ROTATE])
def test_a_measurement_in_another_plane_cannot_be_done_in_place(plan, op):
    program = plan.partition.graph
    v = next(row[1] for row in plan.protocol.rows.tolist() if row[0] == op)
    measurements = {**program.measurements, v: program.measurements[v]._replace(plane="XZ")}
    with pytest.raises(VerificationError, match="in the plane"):
        check_protocol(plan.protocol, replace(plan.partition, graph=replace(program, measurements=measurements)))


def test_a_pattern_that_is_not_deterministic_is_neither_planned_nor_accepted_in_place():
    command = graphix.command
    uncorrected = [command.N(1), command.E((0, 1)), command.M(0, graphix.Measurement.XY(0.3))]
    random_plan, plan = (
        protocols.distribute(graphix.Pattern(input_nodes=[0], cmds=commands), 1, dynamic="eager", effort="fast")
        for commands in (uncorrected, [*uncorrected, command.X(1, {0})])
    )
    assert [name for name, *_ in plan.protocol] == ["PREPARE", "ADVANCE"]
    assert "MEASURE" in [name for name, *_ in random_plan.protocol]
    with pytest.raises(VerificationError, match="need a deterministic program"):
        protocols.verify(
            replace(
                random_plan,
                protocol=plan.protocol,
                partition=replace(plan.partition, graph=random_plan.partition.graph),
            )
        )


def test_a_plan_that_parks_a_wire_in_a_mayor_is_rejected_though_its_state_is_right():
    circuit = QuantumCircuit(2)
    circuit.rx(0.3, 1)
    plan = protocols.distribute(circuit, 1, dynamic="eager", effort="fast", inputs="resident")
    parked = plan.partition.graph.inputs[0]
    mayor = len(plan.protocol.slots)
    starts, work = plan.protocol.rows.tolist()[:2], plan.protocol.rows.tolist()[2:]
    swap = [(Op.CX, parked, mayor), (Op.CX, mayor, parked), (Op.CX, parked, mayor)]

    def with_mayor(rows):
        rows = [*starts, (Op.PREPARE, mayor, -1), *rows, (Op.MX, mayor, -1)]
        return Protocol("relay", [*plan.protocol.hamlets, 0], [*plan.protocol.slots, 3], rows)

    check_protocol(with_mayor(work), plan.partition)
    check_state(with_mayor(swap + work + swap), plan.partition.graph)
    with pytest.raises(VerificationError, match="a wire rests in a mayor"):
        check_protocol(with_mayor(swap + work + swap), plan.partition)


@pytest.mark.parametrize(("keeps_original", "moves_in"), [(True, False), (False, True), (False, False)])
def test_a_teleported_wire_must_reach_a_villager_before_the_next_step(keeps_original, moves_in):
    wire, near, far, villager, other = range(5)
    rows = [(Op.PREPARE, wire, -1), (Op.PREPARE, other, -1), (Op.BELL, near, far)]
    rows += [(Op.CZ, wire, near), (Op.MX, near, -1), (Op.IF_X, far, 0)]
    if moves_in:
        rows += [(Op.PREPARE, villager, -1), (Op.CZ, far, villager), (Op.H, villager, -1)]
    if not keeps_original:
        rows += [(Op.MX, wire, -1), (Op.IF_Z, far, 1)]
    protocol = Protocol("relay", [0, 0, 1, 1, 0], [0, 2, 2, 0, 1], [*rows, (Op.MEASURE, other, -1)])
    if keeps_original or moves_in:
        check_mayors(protocol, hamlets.Network([2, 2]))
    else:
        with pytest.raises(VerificationError, match="qubit 2 holds what no villager does"):
            check_mayors(protocol, hamlets.Network([2, 2]))
