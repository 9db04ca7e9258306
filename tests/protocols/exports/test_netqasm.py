import contextlib
import json
import os
import runpy
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Parameter

import hamlets
import protocols

PYTHON = os.environ.get("HAMLETS_SIMULAQRON_PYTHON")
needs_simulaqron = pytest.mark.skipif(
    not PYTHON, reason="set HAMLETS_SIMULAQRON_PYTHON to a Python with tests/simulaqron-requirements.txt"
)


def simulate(plan, folder, formalism, *bases):
    plan.export(folder / "app.netqasm")
    command = [PYTHON, Path(__file__).parents[2] / "run_simulaqron.py", "app.netqasm", formalism, *bases]
    options = {"cwd": folder, "env": os.environ | {"HOME": str(folder)}, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **options) as run:
        try:
            return json.loads(run.communicate(timeout=120)[0].splitlines()[-1])
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)  # its nodes outlive a failed run


@pytest.mark.simulaqron
@needs_simulaqron
def test_simulaqron_makes_the_graph_state_over_a_line(tmp_path):
    graph = nx.cycle_graph(6)
    plan = protocols.distribute(graph, assignment=[0, 0, 1, 1, 2, 2], topology="line", mayors=2, protocol="vcg")
    for parity, bits in enumerate(simulate(plan, tmp_path, "stab", "XZ" * 3, "ZX" * 3)):
        assert [(bits[v] + sum(bits[u] for u in graph[v])) % 2 for v in range(parity, 6, 2)] == [0, 0, 0]


@pytest.mark.simulaqron
@needs_simulaqron
def test_a_late_hamlet_loses_no_caller_and_its_pairs_are_not_taken_for_anothers(tmp_path, monkeypatch):
    monkeypatch.setenv("HAMLET_0_DELAY", "0.5")
    graph = nx.empty_graph(8)
    graph.add_edges_from((v, v + 4) for v in range(4))
    plan = protocols.distribute(graph, assignment=[0, 1, 0, 1, 2, 2, 2, 2], capacity=4, protocol="vcg")
    (bits,) = simulate(plan, tmp_path, "stab", "XXXXZZZZ")
    assert bits[:4] == bits[4:]


@pytest.mark.simulaqron
@needs_simulaqron
def test_simulaqron_runs_a_dynamic_plan_with_other_angles(tmp_path):
    circuit = QuantumCircuit(2)  # turns that add up to X on both qubits
    circuit.rx(1.0, 0)
    circuit.cz(0, 1)
    circuit.rx(3.141592653589793 - 1.0, 0)
    circuit.cx(0, 1)
    plan = protocols.distribute(circuit, 3, capacity=1, dynamic="eager", translation="plain")
    assert plan.bell_pairs > 0
    assert simulate(plan, tmp_path, "dm", "ZZ") == [[1, 1]]


@pytest.mark.simulaqron
@needs_simulaqron
def test_a_clifford_circuit_returns_the_users_bits_on_the_stabilizer_back_end(tmp_path):
    result, flag = ClassicalRegister(3, "result"), ClassicalRegister(1, "flag")
    circuit = QuantumCircuit(QuantumRegister(2), result, flag)
    circuit.sx(0)
    circuit.cz(0, 1)
    circuit.sx(0)
    circuit.measure(0, flag[0])
    circuit.cx(0, 1)
    circuit.cx(1, 0)
    circuit.measure([0, 1], [result[1], result[0]])
    plan = protocols.distribute(circuit, 2, dynamic="eager", translation="plain")
    assert plan.bell_pairs > 0
    assert any(m.angle % 1 == 0.5 for m in plan.partition.graph.measurements.values())
    assert simulate(plan, tmp_path, "stab", "") == [{"result[0]": 1, "result[1]": 0, "result[2]": 0, "flag[0]": 1}]


def test_an_app_adds_the_bits_that_its_bases_leave_in_z(tmp_path, monkeypatch):
    name = "c'\n{k}\"\u03b8"
    circuit = QuantumCircuit(QuantumRegister(2), ClassicalRegister(3, name))
    circuit.measure([0, 1], [1, 0])
    plan = protocols.distribute(circuit, 1)
    monkeypatch.setitem(sys.modules, "netqasm_runtime", SimpleNamespace(run=lambda *_: {0: 1, 1: 0}))

    def returned(bases, **options):
        plan.export(tmp_path / "app.netqasm", **options)
        return runpy.run_path(str(tmp_path / "app.netqasm" / "app_hamlet0.py"))["main"](bases=bases)

    assert returned("") == returned("ZZ") == {0: 1, 1: 0, f"{name}[0]": 0, f"{name}[1]": 1, f"{name}[2]": 0}
    assert returned("X") == {0: 1, 1: 0, f"{name}[0]": 0, f"{name}[2]": 0}
    assert returned("", unmeasured=True) == {0: 1, 1: 0}


def test_exporting_again_replaces_our_files_and_keeps_the_users(tmp_path):
    folder = tmp_path / "app.netqasm"
    protocols.distribute("grid:2x3", 3).export(folder)
    (folder / "notes.txt").write_text("mine")
    protocols.distribute("grid:2x3", 2).export(folder)
    assert [path.name for path in tmp_path.iterdir()] == ["app.netqasm"]
    assert {p.name for p in folder.iterdir()} == {"app_hamlet0.py", "app_hamlet1.py", "netqasm_runtime.py", "notes.txt"}


def test_an_unbound_parameter_is_refused(tmp_path):
    circuit = QuantumCircuit(1)
    circuit.rx(Parameter("theta") * Parameter("z"), 0)
    plan = protocols.distribute(circuit, 1)
    with pytest.raises(hamlets.InputError, match="bind 'theta'"):
        plan.export(tmp_path / "app.netqasm")
    plan.export(tmp_path / "app.netqasm", {"theta": 0.3, "z": 2})
    assert "'angle'" in (tmp_path / "app.netqasm" / "app_hamlet0.py").read_text()
