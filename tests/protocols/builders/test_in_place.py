from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import makes_graph_state
from qiskit import QuantumCircuit, qasm3
from qiskit.quantum_info import random_statevector, state_fidelity
from qiskit_aer import AerSimulator
from simulation import circuits

import compile_mbqc
import hamlets
import protocols
from hamlets.dynamic.wires import planning, search
from hamlets.dynamic.wires.form import wires_of
from protocols.exports.gates import Gates
from protocols.exports.node_programs import node_programs
from protocols.exports.options import Options

NETWORKS = [{"mayors": 1}, {"mayors": 2}, {"mayors": 3}, {"mayors": 2, "topology": "line"}]


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setitem(search.STEPS, "fast", 2e7)
    monkeypatch.setattr(planning, "_TRIAL_STEPS", 1e6)


@pytest.fixture
def _only_in_place(monkeypatch):
    monkeypatch.setattr("hamlets.partitioning.dynamic._may_be_cheaper_along_a_timeline", lambda *_: False)


def eager(source, k, **options):
    return protocols.distribute(source, k, dynamic="eager", effort="fast", **options)


def ports(plan, role, circuit):
    """The export's qubit for each input or output, in order."""
    registers = {register.name: register for register in circuit.qregs}
    nodes = node_programs(Gates(plan.protocol, plan.partition, Options()), plan.partition)
    found = {port["index"]: registers[f"hamlet{n['hamlet']}"][port["qubit"]] for n in nodes for port in n[role]}
    return [circuit.find_bit(found[i]).index for i in range(len(found))]


@pytest.mark.usefixtures("_only_in_place")
@settings(max_examples=50)
@given(
    circuit=circuits(most_qubits=5, most_gates=30),
    k=st.integers(2, 3),
    network=st.sampled_from(NETWORKS),
    searches=st.sampled_from([True, True, True, False]),
    seed=st.integers(0, 999),
)
def test_resident_inputs_in_an_entangled_state_give_the_circuits_state_at_a_tight_capacity(
    circuit, k, network, searches, seed
):
    capacity = circuit.num_qubits // k + 1
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "MOST_HAMLETS", 62 if searches else 0)
        plan = eager(circuit, k, capacity=capacity, inputs="resident", **network)
    export = plan.to_qiskit()
    assert all(len(register) <= capacity + network["mayors"] for register in export.qregs)
    state = random_statevector(2**circuit.num_qubits, seed=seed)
    run = export.copy_empty_like()
    run.initialize(state, ports(plan, "inputs", export))
    run.compose(export, inplace=True)
    run.save_density_matrix(ports(plan, "outputs", export))
    found = AerSimulator(method="statevector").run(run, shots=2, seed_simulator=seed).result().data()["density_matrix"]
    assert state_fidelity(found, state.evolve(circuit)) == pytest.approx(1)


@pytest.mark.usefixtures("_only_in_place")
@pytest.mark.parametrize("network", NETWORKS, ids=str)
@pytest.mark.parametrize("source", ["qft:10", "qaoa-circuit:11", "rca:10", "grover:6", "xxz:9,2"])
def test_the_operations_spend_what_the_search_counted_and_make_the_graph_state(source, network):
    plan = eager(source, 3, **network)
    assert plan.link_cost == plan.partition.itinerary.cost > 0
    assert makes_graph_state(plan.to_stim(), plan.partition.graph.to_networkx(), shots=2)


def blocks_on(pairs, qubits):
    """A general gate on each pair, which takes three CX."""
    circuit, rng = QuantumCircuit(qubits), np.random.default_rng(0)
    for a, b in pairs:
        for _ in range(3):
            circuit.u(*rng.random(3), [a, b])
            circuit.cx(a, b)
    return circuit


def test_a_wire_is_teleported_once_for_all_the_gates_that_it_then_meets():
    plan = eager(blocks_on([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)], 5), 2, capacity=3)
    assert plan.bell_pairs == 1


def test_the_export_measures_only_for_bell_pairs_and_uses_one_qubit_for_a_wire():
    export = eager("qft:6", 1).to_qiskit()
    assert export.num_qubits == 6
    assert "measure" not in export.count_ops()


def test_more_mayors_buy_fewer_pairs():
    one, many = (eager("qaoa-circuit:20", 4, mayors=mayors).bell_pairs for mayors in (1, 8))
    assert many < 0.9 * one


def test_copies_meet_in_a_third_hamlet():
    """Only hamlet 0 can hold copies. It has two of the six wires, and the other four meet there for a pair each."""
    network = hamlets.Network([2, 1, 1, 1, 1, 1], mayors=[6, 1, 1, 1, 1, 1])
    circuit = QuantumCircuit(6)
    for a in range(1, 6):
        circuit.rzz(0.3, a, range(a))
    plan = eager(circuit, None, network=network)
    assert plan.bell_pairs == 4
    assert set(plan.link_loads) <= {(0, h) for h in range(1, 6)}


def test_the_seed_fixes_the_plan_on_any_number_of_threads():
    first, second = (eager("qaoa-circuit:14", 3, executor=ThreadPoolExecutor(threads)) for threads in (1, 3))
    assert list(first.protocol) == list(second.protocol)


def test_a_time_limit_that_has_run_out_still_gives_a_plan():
    assert eager("rca:12", 3, capacity=5, time_limit=1e-9).verified


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(done):
        raise KeyboardInterrupt

    with pytest.warns(hamlets.InputWarning, match="interrupted"):
        assert eager("qft:9", 3, progress=interrupt).verified


def test_a_translation_is_chosen_only_if_the_user_chose_none():
    chains = {name: len(hamlets.load("rca:8", translation=name)) for name in ("plain", "simplified")}
    assert len(eager("rca:8", 2).partition.graph) == chains["simplified"]
    assert len(eager("rca:8", 2, translation="plain").partition.graph) == chains["plain"]
    program = hamlets.load("rca:8", translation="plain")
    assert eager(program, 2).partition.graph is program


@pytest.mark.parametrize("method", ["auto", "bury"])
def test_a_program_that_does_not_fit_gives_way_to_a_translation_that_does(method):
    source = "xxz:8,2"
    with pytest.raises(hamlets.InputError, match="too small"):
        eager(hamlets.load(source), 1, capacity=9, method="bury")
    assert eager(hamlets.load(source) if method == "auto" else source, 1, capacity=9, method=method).verified


def test_too_small_a_capacity_names_the_smallest():
    with pytest.raises(hamlets.InputError, match="scheduled on 4 hamlets is 4"):
        eager("qft:12", 4, capacity=3)
    assert eager("qft:12", 4).partition.network.capacities == (4,) * 4


def test_a_partition_in_place_serves_other_protocols_and_other_tools(tmp_path):
    split = hamlets.partition("qft:6", 2, dynamic="eager", effort="fast")
    assert protocols.distribute(split, protocol="vcg").protocol.name == "vcg"
    protocols.distribute(split).save(tmp_path / "plan.json")
    saved = protocols.load_plan(tmp_path / "plan.json")
    assert protocols.distribute(saved.partition).verified
    plan = eager("xxz:4", 2)
    assert compile_mbqc.compile("xxz:4", "dc-mbqc", plan=plan).graph is plan.partition.graph


@pytest.mark.parametrize("mode", ["", "--dynamic eager", "--dynamic eager --method bury", "--dynamic rigid"])
def test_resident_inputs_are_never_reset_and_the_plan_says_so(cli, tmp_path, mode):
    plan = cli(f"distribute rca:5 -k 2 --effort fast --inputs resident -o plan.json --emit out.qasm --json {mode}").json
    assert plan["inputs"] == "resident"
    assert cli("verify plan.json").status == 0
    export = qasm3.load(tmp_path / "out.qasm")
    for qubit in ports(protocols.load_plan("plan.json"), "inputs", export):
        assert next(step.name for step in export.data if export.qubits[qubit] in step.qubits) != "reset"
    assert "a bare graph has no inputs" in cli("distribute grid:2x2 -k 2 --inputs resident").err


@pytest.mark.parametrize(("capacities", "bound"), [([4, 4, 4], 2), ([2, 9, 2], 1), ([10, 1], 0)])
def test_connected_wires_need_a_pair_for_each_further_hamlet_that_they_fill(capacities, bound):
    chain = QuantumCircuit(11)  # the last wire is apart
    chain.cz(range(9), range(1, 10))
    network = hamlets.Network(capacities)
    assert search.least_cost(wires_of(hamlets.load(chain)), network) == bound
    assert eager(chain, None, network=network).bell_pairs == bound
