"""What can be tested without Julia. The stand-in workers here only die or hang; none gives Julia's answers."""

import copy
import os
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import tree_sitter
import tree_sitter_julia

import hamlets
import julia_bridge
from julia_bridge import process, recordings, worker
from julia_bridge.report import compare

ROOT = Path(__file__).parents[2]


def test_registries_count_from_one_and_are_read_by_key():
    graph = nx.path_graph("abcd")
    split = julia_bridge.from_registry(graph, {3: 2, 1: 1, 4: 2, 2: 1})
    assert split.assignment == {"a": 0, "b": 0, "c": 1, "d": 1}
    assert julia_bridge.to_registry(split) == {1: 1, 2: 1, 3: 2, 4: 2}


@pytest.mark.parametrize(("registry", "cause"), [({0: 1, 1: 2}, "vertices 1 to 2"), ({1: 0, 2: 1}, "at least 1")])
def test_a_registry_counted_from_zero_is_refused(registry, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        julia_bridge.from_registry("grid:2", registry)


def test_every_recording_agrees_and_is_never_called_live(cli):
    assert {"agree": True, "source": "recorded", "cases": 52}.items() <= cli(
        "crosscheck --recorded --json"
    ).json.items()
    run = cli("crosscheck grid:6x6 -k 3 --recorded")
    assert "Julia was not run" in run.out
    assert "live" not in run.out
    assert cli("crosscheck grid:6x6 -k 3 --recorded --json").json["methods"]["bury"]["julia"]["vcg"] == 9


def test_what_was_not_recorded_or_cannot_be_answered_is_said(cli):
    assert "recorded for k = 2, 3" in cli("crosscheck grid:6x6 -k 4 --recorded").err
    found = cli("crosscheck grid:12 -k 1 --recorded --json").json
    assert found["methods"]["bury"]["julia"]["vcg"] is None
    assert "Julia's matching cost fails for k = 1" in found["unanswered"]
    uneven = {"bury": (hamlets.partition("grid:5", 2, method="bury"), 0.0)}
    report = compare(uneven, {"version": "1", "methods": {"bury": {"cut_edges": 1, "vcg": 1}}}, "recorded")
    assert report.methods["bury"].same_assignment is None
    assert "2 does not divide 5" in report.unanswered[0]


@pytest.mark.parametrize(
    ("key", "at", "message"),
    [
        ("bury_seeded", 7, "bury-seeded: the first differing vertex is 7"),
        ("matching_cost_bury", None, "vcg is 9 here and 10"),
    ],
)
def test_a_planted_disagreement_is_named_and_exits_1(cli, monkeypatch, key, at, message):
    document = copy.deepcopy(recordings._document())
    (case,) = (case for case in document["cases"] if case["name"] == "grid_6x6_k3")
    if at is None:
        case[key] += 1
    else:
        case[key][at] = case[key][20] = 2
    monkeypatch.setattr(recordings, "_document", lambda: document)
    run = cli("crosscheck grid:6x6 -k 3 --recorded --json")
    assert (run.status, run.json["agree"]) == (1, False)
    assert message in run.err


@pytest.mark.parametrize(
    ("code", "timeout", "message"),
    [
        ("import os; print('oh no', flush=True); os.kill(os.getpid(), 11)", 60, r"crashed \(Segmentation fault.*oh no"),
        ("raise SystemExit(3)", 60, r"crashed \(exit status 3\)"),
        ("import time; time.sleep(600)", 0.5, "no answer within 0.5 s"),
    ],
)
def test_a_worker_that_crashes_or_hangs(tmp_path, monkeypatch, code, timeout, message):
    (tmp_path / "worker.py").write_text(code)
    monkeypatch.setattr(worker, "__file__", str(tmp_path / "worker.py"))
    with pytest.raises(julia_bridge.JuliaError, match=message):
        julia_bridge.crosscheck("grid:2x2", 2, timeout=timeout)


@pytest.fixture
def no_julia(tmp_path, monkeypatch):
    for name in [name for name in os.environ if "JULIA" in name]:
        monkeypatch.delenv(name)
    for name in ("PATH", "HOME", "PYTHON_JULIAPKG_PROJECT"):
        monkeypatch.setenv(name, str(tmp_path))


def test_the_real_juliacall_fails_offline_with_what_to_install(cli, no_julia):
    run = cli("crosscheck grid:2x2 -k 2 --json")
    assert (run.status, run.out) == (2, "")
    assert "could not find Julia" in run.err
    assert "hamlets crosscheck --install" in run.err


def test_a_users_own_julia_is_honoured_and_left_alone(cli, no_julia, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHON_JULIACALL_EXE", str(tmp_path / "my-julia"))
    monkeypatch.setenv("PYTHON_JULIACALL_PROJECT", str(tmp_path))
    assert "my-julia: executable not found" in cli("crosscheck grid:2x2 -k 2").err
    assert f'rev="{worker.COMMIT}"' in cli("crosscheck --install").err


def test_a_missing_extra_names_the_command_that_installs_it(cli, tmp_path, monkeypatch):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    monkeypatch.setattr(sys, "executable", shutil.which("python", path=tmp_path / "bare/bin"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    assert 'pip install ".[julia]"' in cli("crosscheck grid:2x2 -k 2").err


def test_a_missing_package_names_the_command_that_installs_it(no_julia):
    assert "crosscheck --install" in process._explain("package", "Package QuantumHamlets not found in current path")


@pytest.mark.parametrize("path", ["julia_bridge/bridge.jl", "examples/partition_from_julia.jl"])
def test_the_julia_files_parse(path):
    parser, code = tree_sitter.Parser(tree_sitter.Language(tree_sitter_julia.language())), (ROOT / path).read_bytes()
    assert not parser.parse(code).root_node.has_error
    assert parser.parse(code.replace(b"\nend", b"", 1)).root_node.has_error
