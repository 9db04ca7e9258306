"""Which of the caller's environment variables reach Julia."""

import json
import os

import pytest

import julia_bridge
from julia_bridge import worker
from julia_bridge.process import ask

# Gives the variables that it was imported with in place of Julia's version.
JULIACALL = """
import json, os, types
seen = json.dumps({name: value for name, value in os.environ.items() if "JULIA" in name})
def newmodule(name): return types.SimpleNamespace(seval=lambda code: seen)
"""
HARMFUL = {
    "PYTHON_JULIACALL_INIT": "no",
    "PYTHON_JULIACALL_HANDLE_SIGNALS": "no",
    "PYTHON_JULIACALL_THREADS": "auto",
    "PYTHON_JULIACALL_COMPILE": "min",
    "PYTHON_JULIACALL_OPTIMIZE": "0",
    "PYTHON_JULIACALL_CHECK_BOUNDS": "yes",
    "PYTHON_JULIACALL_DEPWARN": "error",
    "PYTHON_JULIACALL_SYSIMAGE": "/another/julia/sys.so",
    "PYTHON_JULIACALL_EXE": "",
    "PYTHON_JULIAPKG_OFFLINE": "no",
    "JULIA_PYTHONCALL_EXE": "/another/python",
    "__JULIA_PYTHONCALL_EMBEDDED_LIBPTR__": "0x1",
    "JULIA_BINDIR": "/another/julia/bin",
    "JULIA_DEPOT_PATH": "",
}


def test_the_worker_sets_what_it_needs_and_drops_what_would_harm_it(fake_package, monkeypatch, tmp_path):
    fake_package("juliacall", JULIACALL)
    for name, value in HARMFUL.items():
        monkeypatch.setenv(name, value)
    assert json.loads(ask({}, 60)["version"]) == {
        "PYTHON_JULIACALL_INIT": "yes",
        "PYTHON_JULIACALL_HANDLE_SIGNALS": "yes",
        "PYTHON_JULIACALL_THREADS": "1",
        "PYTHON_JULIAPKG_OFFLINE": "yes",
        "PYTHON_JULIAPKG_PROJECT": str(tmp_path),
        "JULIA_PKG_OFFLINE": "true",
    }
    assert os.environ["PYTHON_JULIACALL_INIT"] == "no"


def test_the_real_juliacall_looks_for_julia_though_the_caller_has_turned_it_off(no_julia, monkeypatch):
    monkeypatch.setenv("PYTHON_JULIACALL_INIT", "no")
    with pytest.raises(julia_bridge.JuliaError, match="could not find Julia"):
        ask({}, 60)


def test_an_installation_is_not_left_offline(fake_package, monkeypatch):
    fake_package("juliacall", JULIACALL)
    fake_package("juliapkg", "require_julia = add = resolve = lambda *arguments, **options: None")
    monkeypatch.setenv("PYTHON_JULIAPKG_OFFLINE", "yes")
    monkeypatch.setenv("JULIA_PKG_OFFLINE", "true")
    seen = json.loads(ask({"install": True}, 60)["version"])
    assert (seen["PYTHON_JULIAPKG_OFFLINE"], seen["JULIA_PKG_OFFLINE"]) == ("no", "false")


@pytest.mark.parametrize("choice", [worker.OWN_JULIA, ("PYTHON_JULIAPKG_EXE", "PYTHON_JULIAPKG_PROJECT")])
def test_what_says_where_a_users_julia_is_passes(choice):
    names = (*choice, "PYTHON_JULIACALL_LIB", "PYTHON_JULIACALL_SYSIMAGE", "JULIA_DEPOT_PATH", "JULIA_PKG_SERVER")
    inherited = {name: name.lower() for name in names} | {"UNRELATED": ""}
    assert inherited.items() <= worker.environment(inherited, installing=False).items()


def test_a_load_path_cannot_hide_the_project_or_the_standard_library():
    variables = worker.environment({"JULIA_LOAD_PATH": "mine"}, installing=False)
    assert variables["JULIA_LOAD_PATH"].split(os.pathsep) == ["@", "mine", "@stdlib"]
