"""An edit to a saved plan is rejected with its cause, or the verdict names the key as unchecked."""

import json
from functools import cache, reduce
from operator import getitem

import networkx as nx
import pytest
from oracles import DATA

import hamlets
import protocols
from hamlets.cli.plan_report import plan_report
from protocols.plan import plan_summary, plan_text
from protocols.plan_file import verified_plan

JUNK = [None, -1, 10**400, float("nan"), "\x1b[2J", [[]], {"a": {}}]


def circuit():
    from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
    from qiskit.circuit import Parameter

    made = QuantumCircuit(QuantumRegister(2, "data"), ClassicalRegister(1, "left"), ClassicalRegister(1, "right"))
    made.rx(Parameter("a") * Parameter("b"), 0)
    made.cx(0, 1)
    made.ry(0.3, 1)
    made.measure([1, 0], [0, 1])
    return made


def pattern():
    from graphix import Circuit

    made = Circuit(2)
    made.rx(0, 0.3)
    made.cnot(0, 1)
    return made.transpile().pattern


def line():
    link = hamlets.Link(cost=2, rate=10, fidelity=0.9)
    return hamlets.Network([3, 3, 3], mayors=2, links={(0, 1): link, (1, 2): link}, names="abc")


PLANS = {
    "graph": lambda: protocols.distribute(nx.grid_2d_graph(2, 3), 2, method="bury", protocol="vcg"),
    "circuit": lambda: protocols.distribute(circuit(), 2, method="bury"),
    "pattern": lambda: protocols.distribute(pattern(), 2, method="bury"),
    "eager": lambda: protocols.distribute("qft:3", 2, dynamic="eager", effort="fast"),
    "rigid": lambda: protocols.distribute(
        "grid:4x2", 2, dynamic="rigid", layers=sorted([0, 1, 2, 3] * 2), method="bury"
    ),
    "network": lambda: protocols.distribute("grid:3x3", network=line(), method="bury", protocol="relay"),
    "exact": lambda: protocols.distribute("grid:2x3", 2, method="exact", effort="fast"),
    "state": lambda: protocols.distribute("toric:2", 2, method="bury"),
    "qft": lambda: protocols.distribute("qft:4", 2, effort="fast"),
}
SAMPLES = ["plan-1-static", "plan-1-dynamic"]


@cache
def text_of(kind):
    if kind in SAMPLES:
        return (DATA / f"{kind}.json").read_text()
    plan = PLANS[kind]()
    return plan_text(plan, plan.fidelity(shots=10))


def saved(kind):
    return json.loads(text_of(kind))


def places(value, path=()):
    """The path to every key at any depth, and to each list's first and last entry."""
    if isinstance(value, dict):
        keys = list(value)
    else:
        keys = sorted({0, len(value) - 1}) if isinstance(value, list) and value else []
    for key in keys:
        yield (*path, key)
        yield from places(value[key], (*path, key))


def near_miss(value):
    """Another value of the same kind."""
    match value:
        case bool():
            return not value
        case int():
            return value + 1
        case float():
            return value + 0.3
        case str():
            return value + "H"
        case dict():
            return {**value, "added": 1}
        case list() if value:
            return value[:-1]
    return [0]


def verdict_after(kind, path, value):
    """None if the edit is rejected."""
    document = saved(kind)
    reduce(getitem, path[:-1], document)[path[-1]] = value
    try:
        plan = verified_plan(document)
    except (hamlets.InputError, hamlets.VerificationError) as fault:
        (_cause,) = str(fault).splitlines()  # exactly one line
        return None
    json.dumps(plan_summary(plan))
    assert "\x1b" not in "".join(map(str, plan_report(plan, "plan.json", None).values()))
    return plan.verdict


@pytest.mark.parametrize("kind", [*(kind for kind in PLANS if kind != "qft"), *SAMPLES])
def test_an_edit_to_any_key_is_rejected_or_named_as_unchecked(kind):
    document = saved(kind)
    unnoticed = []
    for number, path in enumerate(places(document)):
        old = reduce(getitem, path, document)
        for new in (near_miss(old), JUNK[number % len(JUNK)]):
            verdict = None if new == old else verdict_after(kind, path, new)
            edited = ".".join(map(str, path)) + (".added." if isinstance(old, dict) else ".")
            if verdict and not any(edited.startswith(f"{key}.") for key in verdict.unchecked):
                unnoticed.append((path, new))
    # A file with no scope that says it is not verified claims nothing.
    assert unnoticed == ([] if "scope" in document else [(("verified",), False)])


@pytest.mark.parametrize(
    ("kind", "more"),
    [
        ("graph", ""),
        ("eager", "graph.circuit.qubits"),
        ("circuit", "graph.circuit.qubits graph.circuit.registers graph.circuit.parameters graph.circuit.expressions"),
        ("pattern", "graph.inputs graph.measurements graph.outputs"),
        ("rigid", "layers"),
        ("network", "fidelity"),
        ("exact", "vcg_bound optimal"),
        ("plan-1-dynamic", "graph.inputs graph.measurements graph.outputs"),
    ],
)
def test_only_what_cannot_be_checked_is_named_as_unchecked(kind, more):
    unchecked = verified_plan(saved(kind)).verdict.unchecked
    assert unchecked == ("method", "seconds", "network", "vertices", *more.split())
    assert tuple(saved(kind).get("unchecked", unchecked)) == unchecked


def without_feed_forward(plan):
    for measurement in plan["graph"]["measurements"]:
        measurement[3:] = [], []


def without_corrections(plan):
    for output in plan["graph"]["outputs"]:
        output[1:3] = [], []


def with_another_angle(plan):
    plan["graph"]["measurements"][-1][2] += 0.125


def with_another_plane(plan):
    measurement = plan["graph"]["measurements"][-1]
    measurement[1] = "YZ" if measurement[1] == "XY" else "XY"


def with_another_clifford(plan):
    plan["graph"]["outputs"][0][3] += "S"


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (without_feed_forward, "do not cancel the outcome"),
        (without_corrections, "do not cancel the outcome"),
        (with_another_angle, "is not its circuit"),
        (with_another_plane, "do not cancel the outcome"),
        (with_another_clifford, "is not its circuit"),
        (lambda plan: plan["graph"]["outputs"].reverse(), "is not its circuit"),
        (lambda plan: plan["graph"]["inputs"].reverse(), "is not its circuit"),
        (lambda plan: plan["graph"].pop("circuit"), "the plan has no circuit"),
        (lambda plan: plan.update(protocol="magic"), "there is no protocol 'magic'"),
        (lambda plan: plan.update(protocol="edges"), "not the edges protocol's"),
        (lambda plan: plan.update(protocol="vcg"), "not the vcg protocol's"),
        (lambda plan: plan.update(optimal=True), 'no "vcg_bound" to show it'),
        (lambda plan: plan.update(optimal=True, vcg_bound=0), "optimal is False, not True"),
    ],
)
def test_verify_rejects_an_edited_circuit_plan_with_the_cause(cli, edit, cause):
    plan = saved("qft")
    edit(plan)
    run = cli("verify - --json", stdin=json.dumps(plan))
    assert (run.status, run.json["verified"]) == (1, False)
    assert cause in run.err


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("eager", {"dynamic": "rigid"}, "not rigid|earlier layer"),
        ("rigid", {"dynamic": "eager"}, "not eager"),
        ("exact", {"vcg_bound": -1, "optimal": False}, "vcg_bound is -1"),
        ("exact", {"scope": {"optimal": "proved"}}, 'states "optimal: proved"'),
        ("plan-1-dynamic", {"scope": {"equal to the circuit": "proved"}}, "does not hold its circuit"),
        ("graph", {"sizes": [3, 4]}, r"sizes\[1\] is 3, not 4"),
    ],
)
def test_a_well_formed_but_false_claim_is_rejected(kind, change, cause):
    with pytest.raises(hamlets.VerificationError, match=cause):
        verified_plan(saved(kind) | change)


def test_the_report_names_added_keys_and_an_unproved_bound(cli):
    report = cli("verify -", stdin=json.dumps(saved("exact") | {"layers": 1, "best\never": True})).out
    assert "optimal: not checked" in report
    assert "vertices, vcg_bound, optimal, layers, 'best\\never'\n" in report


def test_distribute_gives_the_verdict_that_verify_does(cli):
    made = cli("distribute grid:3x3 -k 2 --method bury -o plan.json --json").json
    assert made["scope"] == {"graph state": "proved", "protocol": "proved", "costs": "proved"}
    assert cli("verify plan.json --json").json == made
    assert "scope" not in cli("distribute grid:3x3 -k 2 --method bury -o plan.json --json --no-verify").json
    assert cli("verify plan.json --json").json["unchecked"] == made["unchecked"]


def test_figures_may_be_written_as_other_programs_write_them():
    plan = saved("network")
    reworded = plan | {"link_cost": float(plan["link_cost"]), "run_time": plan["run_time"] * (1 + 1e-15)}
    assert verified_plan(json.loads(json.dumps(reworded, sort_keys=True))).verdict == verified_plan(plan).verdict
