"""How a worker fails. The stand-in workers here only die or hang; none gives Julia's answers."""

import shutil
import subprocess
import sys

import pytest

import julia_bridge
from julia_bridge import process, worker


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
    message = process.explain_failure("package", "Package QuantumHamlets not found in current path")
    assert "crosscheck --install" in message
