import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracles import graphs, makes_graph_state
from qiskit.quantum_info import random_statevector
from simulation import circuits, distance, run_pattern

import hamlets
import protocols
from protocols.operations import Op

MODES = ["rigid", "eager"]


@pytest.mark.parametrize("dynamic", [None, *MODES])
@given(
    circuit=circuits(most_qubits=6, most_gates=12),
    k=st.integers(2, 3),
    method=st.sampled_from(["auto", "bury"]),
    protocol=st.sampled_from(["auto", "vcg"]),
    translation=st.sampled_from(["plain", "simplified"]),
    seed=st.integers(0, 999),
)
def test_the_distributed_pattern_equals_qiskits_state_vector(dynamic, circuit, seed, **options):
    plan = protocols.distribute(circuit, dynamic=dynamic, effort="fast", **options)
    pattern, state = plan.to_pattern(), random_statevector(2**circuit.num_qubits, seed=seed)
    assume(pattern.max_space() <= 17)
    assert distance(run_pattern(pattern, state, seed, optimized=seed % 2), state.evolve(circuit)) < 1e-9
    edges = [command.nodes for command in pattern if command.kind.name == "E"]
    assert sum(pattern.hamlets[a] != pattern.hamlets[b] for a, b in edges) == plan.bell_pairs


@pytest.mark.parametrize("dynamic", MODES)
@settings(max_examples=80)
@given(graph=graphs(most=18), data=st.data())
def test_any_layered_graph_is_made_within_its_capacity(dynamic, graph, data):
    layers = data.draw(st.lists(st.integers(0, 9), min_size=len(graph), max_size=len(graph)))
    k = data.draw(st.integers(1, 4))
    pinned = data.draw(st.dictionaries(st.sampled_from(list(graph)), st.integers(0, k - 1), max_size=2))
    method = "auto" if pinned else data.draw(st.sampled_from(["auto", "bury", "bury-seeded", "metis", "random"]))
    plan = protocols.distribute(graph, k, dynamic=dynamic, layers=layers, method=method, pinned=pinned, effort="fast")
    assert makes_graph_state(plan.to_stim(), graph, shots=3)
    assert pinned.items() <= plan.partition.assignment.items()
    capacities, alive, peak = plan.partition.network.capacities, set(), [0] * k
    for name, qubit, *_ in plan.protocol:
        hamlet = plan.protocol.hamlets[qubit]
        if name == "PREPARE" and plan.protocol.slots[qubit] < capacities[hamlet]:
            alive.add(qubit)
            peak[hamlet] = max(peak[hamlet], sum(plan.protocol.hamlets[q] == hamlet for q in alive))
        elif name.startswith("M"):
            alive.discard(qubit)
    assert tuple(peak) == plan.peak
    assert max(peak) <= capacities[0]


@given(circuits(most_qubits=6, most_gates=30), st.sampled_from(["plain", "simplified"]))
def test_eager_never_needs_more_capacity_than_rigid(circuit, translation):
    rigid, eager = (hamlets.partition(circuit, 1, dynamic=d, method="bury", translation=translation) for d in MODES)
    assert eager.network.capacities <= rigid.network.capacities <= (len(rigid.graph),)


def test_a_cluster_state_needs_two_columns_or_one_and_a_vertex(cli):
    Path("columns.csv").write_text("vertex,layer\n" + "".join(f"{v},{v // 6}\n" for v in range(60)))
    rigid, eager = (cli(f"distribute grid:10x6 -k 1 --dynamic {d} --layers columns.csv --json").json for d in MODES)
    assert (rigid["peak"], eager["peak"]) == ([12], [7])
    run = cli("distribute grid:10x6 -k 2 --dynamic rigid --layers columns.csv --capacity 5")
    assert run.status == 2
    assert "the smallest equal capacity that can be scheduled on 2 hamlets is 6" in run.err


def test_a_long_lived_vertex_pays_once_and_not_in_every_layer():
    fan = nx.star_graph(12)
    nx.add_path(fan, range(1, 13))
    options = {"dynamic": "rigid", "layers": [12, *range(12)], "capacity": [1, 3], "pinned": {0: 0}}
    assert protocols.distribute(fan, method="bury", **options).bell_pairs == 11
    assert protocols.distribute(fan, **options).bell_pairs == 1


@pytest.mark.parametrize("source", ["qft:12", "qaoa-circuit:12", "rca:12"])
def test_looking_ahead_beats_layer_by_layer_bury(source):
    auto, bury = (protocols.distribute(source, 3, dynamic="rigid", method=m, effort="fast") for m in ("auto", "bury"))
    assert auto.partition.network == bury.partition.network
    assert auto.bell_pairs < 0.8 * bury.bell_pairs


@pytest.mark.parametrize("dynamic", [None, *MODES])
def test_a_saved_program_comes_back_whole(cli, dynamic):
    saved = cli("distribute qft:4 -k 2 -o plan.json --json", *(["--dynamic", dynamic] if dynamic else [])).json
    assert cli("verify plan.json --json").json == saved
    again, program = protocols.load_plan("plan.json").partition.graph, hamlets.load("qft:4")
    assert (again.inputs, again.measurements, again.outputs) == (program.inputs, program.measurements, program.outputs)
    mine = protocols.distribute("qft:4", assignment="plan.json", dynamic=dynamic)
    assert mine.partition.homes.tolist() == saved["assignment"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dynamic": "rigid"}, "give its layers"),
        ({"layers": [0] * 4}, "for a dynamic plan"),
        ({"dynamic": "lazy"}, "choose from rigid, eager"),
        ({"dynamic": "eager", "layers": [0] * 3}, "3 layers are given for 4"),
    ],
)
def test_a_bad_dynamic_request_names_its_cause(options, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.partition("grid:4", 2, **options)


def edited(plan, rows):
    return replace(plan, protocol=replace(plan.protocol, _rows=np.array(rows)))


@pytest.mark.parametrize(
    ("source", "dynamic", "layers", "fault"),
    [
        ("qft:2", "eager", None, "is measured before"),
        ("grid:4", "eager", [0, 1, 2, 3], "vertex 1 is measured before 0"),
        (nx.empty_graph(3), "rigid", [0, 1, 2], "before an earlier layer is done"),
    ],
)
def test_measuring_out_of_order_is_rejected(source, dynamic, layers, fault):
    plan = protocols.distribute(source, 1, dynamic=dynamic, layers=layers, capacity=99)
    plan = replace(plan, protocol=replace(plan.protocol, slots=np.arange(len(plan.protocol.slots))))
    rows = plan.protocol.rows.tolist()
    rest, measures = ([row for row in rows if (row[0] == Op.MEASURE) == last] for last in (False, True))
    protocols.verify(edited(plan, rest + measures))
    with pytest.raises(hamlets.VerificationError, match=fault):
        protocols.verify(edited(plan, rest + measures[::-1]))
    with pytest.raises(hamlets.VerificationError, match="is never measured"):
        protocols.verify(edited(plan, rest + measures[:-1]))
    with pytest.raises(hamlets.VerificationError, match="not prepared"):
        protocols.verify(edited(plan, measures + rest))


def test_a_plan_over_its_capacity_or_with_a_false_peak_is_rejected(tmp_path):
    protocols.distribute("qft:4", 1, dynamic="eager").save(path := tmp_path / "plan.json")
    document = json.loads(path.read_text())
    smaller = {"hamlets": [{"capacity": 3}]}
    for change, fault in (({"peak": [2]}, "peak is"), ({"network": smaller}, "has no slot")):
        path.write_text(json.dumps(document | change))
        with pytest.raises(hamlets.VerificationError, match=fault):
            protocols.load_plan(path)


def test_a_protocol_that_works_only_on_plus_states_is_rejected_for_a_program():
    def with_swap(plan):  # |++> does not notice it
        rows, n = plan.protocol.rows.tolist(), len(plan.partition.graph)
        return edited(plan, [*rows[:n], (Op.CX, a, b), (Op.CX, b, a), (Op.CX, a, b), *rows[n:]])

    program = hamlets.load("qft:2")
    a, b = program.inputs
    protocols.verify(with_swap(protocols.distribute(program.to_networkx(), 1)))
    with pytest.raises(hamlets.VerificationError, match="stabilizer"):
        protocols.verify(with_swap(protocols.distribute(program, 1)))
