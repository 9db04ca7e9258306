import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit.quantum_info import Statevector, state_fidelity

import hamlets
import protocols
from hamlets.transfers.disentangling.planning import EFFORTS, disentangle
from protocols.builders.local_states import graph_form
from protocols.operations import Op
from tests.exported import final_state, from_nodes, from_qasm, nodes_of, qasm_of
from tests.oracles import makes_graph_state, members, rank, split_graphs
from tests.simulation import distance, run_pattern

SEEDS = st.integers(0, 2**16)


def random_split(n, k, seed, density=0.5, **options):
    graph = nx.gnp_random_graph(n, density, seed=seed)
    return graph, hamlets.partition(graph, assignment=[v % k for v in graph], seed=seed, **options)


def disentangled(split):
    return protocols.distribute(split, protocol="disentangle")


@settings(max_examples=25)
@given(n=st.integers(6, 24), k=st.integers(3, 6), density=st.sampled_from([0.15, 0.5, 0.9]), seed=SEEDS)
def test_it_makes_the_state_for_a_cost_between_the_bound_and_the_pairwise_sum(n, k, density, seed):
    graph, split = random_split(n, k, seed, density, effort="fast")
    plan = disentangled(split)
    assert plan.verified
    assert makes_graph_state(plan.to_stim(), graph, shots=4)
    ranks = [rank(graph, members(split.homes, h), [v for v in graph if split.homes[v] != h]) for h in range(k)]
    assert max(*ranks, sum(ranks) / 2) <= plan.bell_pairs <= split.costs.cut_rank
    assert protocols.distribute(split).bell_pairs == plan.bell_pairs


@given(case=split_graphs(hamlets=2))
def test_two_hamlets_pay_exactly_their_cut_rank(case):
    graph, homes = case
    plan = disentangled(hamlets.partition(graph, 2, assignment=homes, capacity=len(graph)))
    assert plan.bell_pairs == rank(graph, members(homes, 0), members(homes, 1))
    assert makes_graph_state(plan.to_stim(), graph, shots=2)


def test_hamlets_whose_paulis_take_several_words():
    graph, split = random_split(120, 3, seed=1, effort="fast")
    plan = disentangled(split)
    assert min(split.costs.hamlet_ranks) > 32
    assert plan.bell_pairs <= split.costs.lower_bound + 2
    assert makes_graph_state(plan.to_stim(), graph, shots=1)


def test_a_complete_graph_takes_a_tree_of_pairs_and_auto_finds_it():
    plan = protocols.distribute("complete:64", 8, method="bury")
    assert (plan.protocol.name, plan.bell_pairs, plan.partition.costs.cut_rank) == ("disentangle", 7, 28)


def test_auto_keeps_the_pairwise_plan_unless_disentangling_is_cheaper():
    assert protocols.distribute(nx.path_graph(3), assignment=[0, 1, 2]).protocol.name == "cut-rank"


def test_a_pair_that_is_independent_of_the_dense_part_stays_a_biclique():
    graph = nx.disjoint_union(nx.complete_graph(4), nx.path_graph(2))
    split = hamlets.partition(graph, assignment=[0, 1, 2, 3, 0, 1], capacity=2)
    plan = disentangle(split.graph, split.homes, None, "compare", 0)
    assert (plan.cost, len(plan.gates), plan.bicliques) == (4, 3, [([4], [5])])


def test_more_effort_is_never_dearer_and_the_builder_spends_what_was_costed():
    _, split = random_split(25, 5, seed=3)
    costs = {effort: disentangle(split.graph, split.homes, None, effort, split.seed).cost for effort in EFFORTS}
    assert list(costs.values()) == sorted(costs.values(), reverse=True)
    assert costs["max"] < costs["compare"]
    assert disentangled(split).bell_pairs == costs["default"]
    assert list(disentangled(split).protocol) == list(disentangled(split).protocol)


@settings(max_examples=20)
@given(topology=st.sampled_from(["line", "ring", "star", "grid"]), seed=SEEDS)
def test_a_gate_costs_its_route(topology, seed):
    graph, split = random_split(12, 6, seed, topology=topology, mayors=2, effort="fast")
    plan = disentangled(split)
    assert plan.bell_pairs == disentangle(split.graph, split.homes, split.network.routes, "fast", seed).cost
    assert plan.bell_pairs <= protocols.distribute(split, protocol="cut-rank").bell_pairs
    assert makes_graph_state(plan.to_stim(), graph, shots=2)


@pytest.mark.parametrize("protocol", ["auto", "disentangle"])
@pytest.mark.parametrize("mayors", [1, [2, 1, 1, 1]])
def test_it_does_without_the_routes_that_one_mayor_cannot_offer(protocol, mayors):
    split = hamlets.partition("complete:8", assignment=[0, 1, 2, 3] * 2, topology="line", mayors=mayors)
    assert protocols.distribute(split, protocol=protocol).bell_pairs == 3


def test_a_route_that_cannot_be_avoided_is_named():
    split = hamlets.partition(nx.path_graph(2), assignment=[0, 2], capacity=[1, 1, 1], topology="line")
    with pytest.raises(hamlets.InputError, match="too few mayors"):
        disentangled(split)


@pytest.mark.parametrize(
    ("source", "options", "reason"),
    [
        ("qft:4", {}, "inputs that may be in any state"),
        ("qft:4", {"dynamic": "eager"}, "no dynamic plan"),
        ("grid:2000x2000", {}, "at most 10,000 vertices"),
        (nx.path_graph(10_001), {}, "at most 10,000 vertices"),
        ("grid:50x50", {"assignment": [v % 3 for v in range(2500)]}, "the limit of the protocol disentangle is 2,048"),
    ],
)
def test_it_refuses_what_it_cannot_do_with_the_reason(source, options, reason):
    with pytest.raises(hamlets.InputError, match=reason):
        protocols.distribute(source, 3, protocol="disentangle", **options)


def test_a_partition_with_open_inputs_is_never_disentangled():
    split = hamlets.partition("qft:6", 4, method="random")
    assert protocols.distribute(split).protocol.name == "cut-rank"
    with pytest.raises(hamlets.InputError, match="inputs"):
        disentangled(split)


@pytest.mark.parametrize("op", [Op.H, Op.S_DAG, Op.Z, Op.CX, Op.IF_X, Op.IF_Z])
def test_the_checker_misses_no_dropped_operation_that_changes_the_state(op):
    graph, split = random_split(16, 4, seed=2)
    plan = disentangled(split)
    rows = plan.protocol.rows
    rejected = 0
    for step in np.flatnonzero(rows[:, 0] == op)[:8]:
        damaged = replace(plan, protocol=replace(plan.protocol, rows=np.delete(rows, step, axis=0)))
        try:
            protocols.verify(damaged)
        except hamlets.VerificationError:
            rejected += 1
        else:
            assert makes_graph_state(damaged.to_stim(), graph)
    assert rejected


def test_the_other_exports_make_the_graph_state():
    graph, split = random_split(6, 3, seed=4, density=0.8)
    plan = disentangled(split)
    assert plan.bell_pairs < split.costs.cut_rank
    bits = np.array(list(np.ndindex(*[2] * len(graph))))[:, ::-1]  # Qiskit's first qubit is the lowest bit
    expected = Statevector((-1.0) ** sum(bits[:, u] * bits[:, v] for u, v in graph.edges) / 8)
    for seed in range(2):
        assert distance(run_pattern(plan.to_pattern(), None, seed), expected) < 1e-9
        for circuit, outputs in (from_qasm(qasm_of(plan)), from_nodes(nodes_of(plan), random.Random(seed))):
            assert state_fidelity(final_state(circuit, outputs, seed), expected) == pytest.approx(1)


@given(n=st.integers(1, 10), seed=SEEDS)
def test_a_local_state_is_made_up_to_signs(n, seed):
    rng = np.random.default_rng(seed)
    wanted = stim.Tableau(n)
    for _ in range(n * n):
        wanted.append(stim.Tableau.from_named_gate(rng.choice(["H", "S"])), [rng.integers(n)])
        if n > 1:
            wanted.append(stim.Tableau.from_named_gate("CX"), rng.choice(n, 2, replace=False))
    stabilizers = wanted.to_stabilizers()
    form = graph_form([sum((0, 1, 3, 2)[pauli] << 2 * q for q, pauli in enumerate(s)) for s in stabilizers])
    simulator = stim.TableauSimulator()
    simulator.h(*range(n))
    simulator.cz(*(q for edge in form.edges for q in edge))
    simulator.cx(*(q for addition in form.additions for q in addition))
    for op, qubit in form.gates:
        simulator.do(stim.Circuit(f"{op.name} {qubit}"))
    assert all(simulator.peek_observable_expectation(stabilizer) for stabilizer in stabilizers)


def test_a_local_state_takes_fewer_gates_than_its_graph_has_edges():
    n = 20
    all_z = sum(2 << 2 * q for q in range(n))
    form = graph_form([all_z ^ 3 << 2 * q for q in range(n)])
    assert len(form.edges) + len(form.additions) <= 2 * n
