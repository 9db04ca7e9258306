import networkx as nx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracles import graphs, makes_graph_state
from qiskit.quantum_info import random_statevector
from simulation import circuits, distance, run_pattern

import hamlets
import protocols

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
    pattern = plan.to_pattern()
    state = random_statevector(2**circuit.num_qubits, seed=seed)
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
    capacities = plan.partition.network.capacities
    alive = set()
    peak = [0] * k
    for name, qubit, *_ in plan.protocol:
        hamlet = plan.protocol.hamlets[qubit]
        if name == "PREPARE" and plan.protocol.slots[qubit] < capacities[hamlet]:
            alive.add(qubit)
            peak[hamlet] = max(peak[hamlet], sum(plan.protocol.hamlets[q] == hamlet for q in alive))
        elif name.startswith("M"):
            alive.discard(qubit)
    assert tuple(peak) == plan.peak
    assert max(peak) <= capacities[0]


def test_a_long_lived_vertex_pays_once_and_not_in_every_layer():
    fan = nx.star_graph(12)
    nx.add_path(fan, range(1, 13))
    options = {"dynamic": "rigid", "layers": [12, *range(12)], "capacity": [1, 3], "pinned": {0: 0}}
    assert protocols.distribute(fan, method="bury", **options).bell_pairs == 11
    assert protocols.distribute(fan, **options).bell_pairs == 1


@pytest.mark.parametrize("source", ["qft:12", "qaoa-circuit:12", "rca:12"])
def test_looking_ahead_beats_layer_by_layer_bury(source):
    auto = protocols.distribute(source, 3, dynamic="rigid", method="auto", effort="fast")
    bury = protocols.distribute(source, 3, dynamic="rigid", method="bury", effort="fast")
    assert auto.partition.network == bury.partition.network
    assert auto.bell_pairs < 0.8 * bury.bell_pairs


@pytest.mark.parametrize("dynamic", ["rigid", "eager"])
@pytest.mark.parametrize("topology", ["complete", "line"])
def test_dynamic_plans_are_routed_too(dynamic, topology):
    plan = protocols.distribute("qaoa-circuit:10", 4, dynamic=dynamic, topology=topology, mayors=2, effort="fast")
    assert makes_graph_state(plan.to_stim(), plan.partition.graph.to_networkx(), shots=2)


@pytest.mark.parametrize("method", ["bury", "auto"])
@pytest.mark.parametrize("topology", ["line", "ring"])
def test_a_dynamic_plan_relays_on_a_sparse_network(method, topology):
    graph = nx.complete_graph(12)
    options = {"dynamic": "rigid", "layers": [0] * 6 + [1] * 6, "topology": topology, "mayors": 2, "effort": "fast"}
    split = hamlets.partition(graph, 6, method=method, **options)
    relayed, swapped, cheapest = (protocols.distribute(split, protocol=name) for name in ("relay", "cut-rank", "auto"))
    assert cheapest.bell_pairs == relayed.bell_pairs == 5 < swapped.bell_pairs
    assert makes_graph_state(relayed.to_stim(), graph, shots=3)


def test_a_copy_is_sent_on_from_the_nearest_hamlet_that_has_one():
    star = nx.star_graph(6)
    options = {"dynamic": "eager", "layers": [6, *range(6)], "topology": "line", "mayors": 2, "capacity": [1, 2, 2, 2]}
    split = hamlets.partition(star, assignment=[0, 1, 2, 3, 1, 2, 3], **options)
    assert [protocols.distribute(split, protocol=name).bell_pairs for name in ("relay", "cut-rank")] == [3, 6]
