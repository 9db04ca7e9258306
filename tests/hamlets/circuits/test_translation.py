import copy
import math

import graphix
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.circuit.library import CDKMRippleCarryAdder
from qiskit.quantum_info import Clifford, DensityMatrix, Statevector, partial_trace, random_statevector, random_unitary
from qiskit.synthesis import synth_qft_full
from simulation import circuits, distance, run_pattern

import hamlets
import protocols


def pattern_of(source, parameters=None, **options):
    return protocols.distribute(hamlets.load(source, **options), 1).to_pattern(parameters)


def assert_computes(source, circuit, seed=0, **options):
    state = random_statevector(2**circuit.num_qubits, seed=seed)
    assert distance(run_pattern(pattern_of(source, **options), state, seed), state.evolve(circuit)) < 1e-9


@pytest.mark.parametrize("translation", ["plain", "simplified"])
@settings(max_examples=120)
@given(circuit=circuits(most_qubits=4, most_gates=25), seed=st.integers(0, 999))
def test_a_translation_computes_its_circuit(translation, circuit, seed):
    before = circuit.copy()
    assert_computes(circuit, circuit, seed, translation=translation)
    assert circuit == before


def test_operations_without_a_plain_definition():
    circuit = QuantumCircuit(4)
    circuit.unitary(random_unitary(4, seed=1), [0, 2])
    circuit.mcx([0, 1, 2], 3, ctrl_state="010")
    bell = QuantumCircuit(2)
    bell.h(0)
    bell.cx(0, 1)
    circuit.append(Clifford(bell), [3, 1])
    assert_computes(circuit, circuit)


def test_plain_is_one_vertex_a_j_and_one_edge_a_cz():
    circuit = QuantumCircuit(2)
    circuit.h([0, 0, 1])
    circuit.cx([0, 0], [1, 1])
    circuit.cx(0, 1)
    plain, simplified = (hamlets.load(circuit, translation=name) for name in ("plain", "simplified"))
    assert (len(plain), len(plain.edges)) == (2 + 9, 9 + 3)
    assert (len(simplified), len(simplified.edges)) == (2, 1)


def test_qft_is_small_and_keeps_its_tiniest_angle():
    assert len(hamlets.load("qft:36", translation="plain")) < 3000
    gadgets = [m.angle for m in hamlets.load("qft:70").measurements.values() if m.plane == "YZ"]
    assert len(gadgets) >= 70 * 69 // 2
    assert min(map(abs, gadgets)) == 2.0**-70


def test_a_pattern_loses_pauli_measurements_only_on_request_and_where_that_is_smaller():
    path, star = (graphix.Circuit(1), graphix.Circuit(9))
    for _ in range(5):
        path.h(0)
    for q in range(8):
        star.cnot(q, 8)
        star.rx(q, 0.1)
    path, star = path.transpile().pattern, star.transpile().pattern
    assert len(hamlets.load(path)) == 6
    assert len(hamlets.load(path, translation="simplified")) == 2
    kept, tried = hamlets.load(star), hamlets.load(star, translation="simplified")
    assert len(tried) + len(tried.edges) <= len(kept) + len(kept.edges)


def test_generated_qft_and_adder_match_qiskits():
    assert_computes("qft:4", synth_qft_full(4, do_swaps=False).reverse_bits())
    adder = QuantumCircuit(6)
    with pytest.warns((DeprecationWarning, PendingDeprecationWarning), match="CDKM|Adder"):
        adder.append(CDKMRippleCarryAdder(2, kind="full"), [0, 2, 4, 1, 3, 5])
    assert_computes("rca:6", adder)


def test_generated_searches_find_their_answers():
    def probabilities(name, n):
        return run_pattern(pattern_of(name), Statevector.from_int(0, 2**n)).probabilities(range(n))

    assert probabilities("bv:5", 5)[[0b01010, 0b11010]].sum() == pytest.approx(1)
    assert probabilities("grover:3,2", 3)[0b111] == pytest.approx(121 / 128)


def test_generated_xxz_is_the_chains_evolution():
    circuit = QuantumCircuit(3)
    for a in (0, 1) * 2:
        circuit.rxx(0.1 * math.pi, a, a + 1)
        circuit.ryy(0.1 * math.pi, a, a + 1)
        circuit.rzz(0.05 * math.pi, a, a + 1)
    assert_computes("xxz:3,2", circuit)


@pytest.mark.parametrize("name", ["qaoa-circuit:4", "vqe:4", "hea:4,2"])
def test_random_ansatzes_follow_the_seed_and_both_translations_agree(name):
    state = random_statevector(16, seed=0)
    plain, simplified, other = (
        run_pattern(pattern_of(name, translation=translation, seed=seed), state)
        for translation, seed in (("plain", 0), ("simplified", 0), ("simplified", 1))
    )
    assert distance(plain, simplified) < 1e-9 < distance(plain, other)


@pytest.fixture
def graphix_circuit():
    circuit = graphix.Circuit(3)
    circuit.h(0)
    circuit.i(1)
    circuit.ry(1, 0.3)
    circuit.cp(0, 2, 0.7)
    circuit.ccx(0, 1, 2)
    circuit.u(1, 0.1, 0.2, 0.4)
    circuit.cry(2, 0, 0.9)
    circuit.rzz(0, 1, 0.2)
    circuit.cswap(2, 0, 1)
    circuit.cnot(1, 0)
    circuit.swap(0, 2)
    return circuit


@pytest.mark.filterwarnings("ignore:.*Pauli:UserWarning")
@pytest.mark.parametrize("kind", ["circuit", "pattern", "shifted", "without Paulis", "open graph"])
def test_graphix_objects_keep_their_meaning_and_are_not_changed(graphix_circuit, kind):
    if kind != "circuit":  # Graphix 0.4.1 transpiles nothing after an identity gate
        graphix_circuit = graphix.Circuit(3, [g for g in graphix_circuit.instruction[:7] if g.kind.name != "I"])
    source = graphix_circuit if kind == "circuit" else graphix_circuit.transpile().pattern
    if kind == "shifted":
        source.standardize()
        source.shift_signals()
    elif kind == "without Paulis":
        source = source.infer_pauli_measurements().remove_pauli_measurements()
    elif kind == "open graph":
        source = source.to_opengraph()
    contents = {"circuit": lambda: source.instruction, "open graph": lambda: source.measurements}.get(
        kind, lambda: list(source)
    )
    before, state = copy.deepcopy(contents()), random_statevector(8, seed=3)
    expected = graphix_circuit.simulate(input_state=state.reverse_qargs().data).state.flatten()
    assert distance(run_pattern(pattern_of(source), state), Statevector(expected).reverse_qargs()) < 1e-9
    assert contents() == before


def test_an_open_graph_without_flow_is_refused():
    graph = graphix.OpenGraph(nx.path_graph(3), [0, 2], [1], dict.fromkeys([0, 2], graphix.Measurement.XY(0.1)))
    with pytest.raises(hamlets.InputError, match="flow"):
        hamlets.load(graph)


@pytest.mark.parametrize("translation", ["plain", "simplified"])
def test_unbound_parameters_are_bound_later(translation):
    a, b, circuit = Parameter("a"), Parameter("b"), QuantumCircuit(2)
    circuit.rz(a, 0)
    circuit.rz(2 * b + 1, 0)
    circuit.rzz(a * b, 0, 1)
    circuit.cp(-a, 0, 1)
    circuit.ry(b, 0)
    assert pattern_of(circuit, translation=translation).is_parameterized()
    values = {"a": 0.4, "b": 1.1, str(a * b): 0.44}
    assert_computes(circuit, circuit.assign_parameters({a: 0.4, b: 1.1}), parameters=values, translation=translation)


def test_a_graphix_placeholder_comes_back_as_itself():
    alpha, circuit = graphix.Placeholder("alpha"), graphix.Circuit(1)
    circuit.rx(0, alpha)
    expected, state = QuantumCircuit(1), random_statevector(2, seed=0)
    expected.rx(0.3 * math.pi, 0)
    assert distance(run_pattern(pattern_of(circuit).with_parameter(alpha, 0.3), state), state.evolve(expected)) < 1e-9


@given(circuits(most_qubits=3, most_gates=12), st.sampled_from(["plain", "simplified"]))
def test_dependencies_are_the_reduction_of_graphixs_shifted_signals(circuit, translation):
    program = hamlets.load(circuit, translation=translation)
    pattern = pattern_of(program).perform_pauli_pushing(copy=True, standardize=True)
    pattern.shift_signals()
    order = nx.DiGraph()
    for v, command in pattern.measurement_commands().items():
        order.add_edges_from((u, v) for u in command.s_domain | command.t_domain)
    found = {(program.labels[u], program.labels[v]) for u, v in program.dependencies}
    assert found == set(nx.transitive_reduction(order).edges)


def qasm(tmp_path, text):
    (tmp_path / "c.qasm").write_text(text)
    return tmp_path / "c.qasm"


def test_qasm_with_registers_custom_gates_barriers_and_no_header(tmp_path):
    text = """// no header
        include "qelib1.inc"; qreg a[1]; qreg b[2]; creg c[2];
        gate rzz(t) x, y { cx y, x; ry(t) x; }  /* the file's own meaning wins */
        sx b; rzz(pi/3) a[0], b[1]; barrier a, b; swap a[0], b[0]; measure b -> c;"""
    circuit = QuantumCircuit(3)
    circuit.sx([1, 2])
    circuit.cx(2, 0)
    circuit.ry(math.pi / 3, 0)
    circuit.swap(0, 1)
    assert_computes(qasm(tmp_path, text), circuit)


def test_qasm_3_with_a_loop_and_a_modifier(tmp_path):
    text = (
        'OPENQASM 3; include "stdgates.inc"; qubit[2] q; for int i in [1:3] { rx(0.5 * i) q[0]; ctrl @ t q[0], q[1]; }'
    )
    circuit = QuantumCircuit(2)
    for i in (1, 2, 3):
        circuit.rx(0.5 * i, 0)
        circuit.cp(math.pi / 4, 0, 1)
    assert_computes(qasm(tmp_path, text), circuit)


def test_teleportation_with_measure_reset_and_if(tmp_path):
    text = """OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg c[2];
        reset q[1]; reset q[2]; h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0];
        measure q[0] -> c[0]; measure q[1] -> c[1]; reset q[0];
        if (c == 1) z q[2]; if (c == 2) x q[2]; if (c == 3) y q[2]; if (c == 4) h q[2];"""
    message = random_statevector(2, seed=5)
    final = run_pattern(pattern_of(qasm(tmp_path, text)), Statevector.from_label("+1").tensor(message))
    kept = partial_trace(final, [1, *range(3, final.num_qubits)])
    assert np.allclose(kept.data, DensityMatrix(message.tensor(Statevector.from_label("0"))).data, atol=1e-9)


def test_else_and_a_measurement_inside_a_branch():
    circuit = QuantumCircuit(3, 2)
    circuit.ry(1.0, 0)
    circuit.measure(0, 0)
    with circuit.if_test((0, 1)) as otherwise:
        circuit.h(1)
        circuit.measure(1, 1)
    with otherwise:
        circuit.x(1)
    with circuit.if_test((1, 1)):
        circuit.x(2)
    one = math.sin(0.5) ** 2
    found = run_pattern(pattern_of(circuit), Statevector.from_label("000")).probabilities_dict([0, 1, 2], decimals=12)
    assert found == pytest.approx({"010": 1 - one, "001": one / 2, "111": one / 2})


NESTED = "gate g0 a { U(1,2,3) a; }" + "".join(f"gate g{i + 1} a {{ g{i} a; g{i} a; }}" for i in range(60))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg r[1];\nh q[0];', "line 4: 'q' is not defined"),
        ("OPENQASM 3;\nqubit q;\nU(1 q;", "line 3"),
        ("OPENQASM 3;\nqubit q;\nnothing q;", "line 3"),
        ("qreg q[1000000000000];", "over the limit"),
        ("qreg q[100000];" + "U(1,2,3) q;" * 30, "over the limit"),
        ("OPENQASM 3; qubit q; U(" + "(" * 200, "nested brackets"),
        (NESTED + "qreg q[1]; g60 q[0];", "over the limit"),
        ("OPENQASM 3;" + NESTED + "qubit q; g60 q;", "over the limit"),
        ("OPENQASM 3; qubit q; for int i in [0:99999999999] { U(1,2,3) q; }", "over the limit"),
        ("qreg q[1]; opaque magic a; magic q[0];", "'magic' has no definition"),
        ("qreg q[1]; gate g(t) a { U(1/t,0,0) a; } g(0) q[0];", "cannot be evaluated"),
        ('include "/etc/passwd";', "line 1"),
        ("OPENQASM 3; qubit q; bit c; while (c) { c = measure q; }", "unbounded loop .'while'."),
    ],
)
def test_bad_qasm_names_its_cause(tmp_path, text, cause):
    with pytest.raises(hamlets.InputError, match=f"c.qasm: .*{cause}"):
        hamlets.load(qasm(tmp_path, text))
