import importlib.metadata
import json
import re
import tomllib
from pathlib import Path

import pytest
import tree_sitter
import tree_sitter_julia
from juliapkg.compat import Compat, Version

from julia_bridge import recordings, worker

ROOT = Path(__file__).parents[2]
EXAMPLE = (ROOT / "examples/partition_from_julia.jl").read_text("utf-8")
PROJECT = tomllib.loads((ROOT / "examples/Project.toml").read_text("utf-8"))


@pytest.mark.parametrize("path", ["julia_bridge/bridge.jl", "examples/partition_from_julia.jl"])
def test_the_julia_files_parse(path):
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_julia.language()))
    code = (ROOT / path).read_bytes()
    assert not parser.parse(code).root_node.has_error
    assert parser.parse(code.replace(b"\nend", b"", 1)).root_node.has_error


def test_the_worker_calls_only_functions_that_the_bridge_defines():
    defined = re.findall(r"(?m)^function (\w+)", (ROOT / "julia_bridge/bridge.jl").read_text("utf-8"))
    called = re.findall(r"\bjulia\.(\w+)\(", Path(worker.__file__).read_text("utf-8"))
    assert set(called) - set(defined) == {"seval"}


def test_the_examples_project_holds_what_the_example_loads():
    loaded = set(re.findall(r"(?m)^(?:using|import) (.*)$", EXAMPLE))
    assert set(PROJECT["deps"]) == loaded
    assert set(PROJECT["compat"]) == loaded | {"julia"}


def test_the_examples_project_agrees_with_juliacall_and_the_recordings():
    juliacall = importlib.metadata.distribution("juliacall")
    python_call = json.loads(juliacall.locate_file("juliacall/juliapkg.json").read_text())["packages"]["PythonCall"]
    assert PROJECT["deps"] == {"PythonCall": python_call["uuid"], "Graphs": worker._PACKAGES["Graphs"]["uuid"]}
    source = recordings.read_recordings()["source"]
    used = {"PythonCall": juliacall.version, "Graphs": source["graphs_jl_version"], "julia": source["julia_version"]}
    for name, version in used.items():
        assert Version.parse(version) in Compat.parse(PROJECT["compat"][name]), name


def test_the_manual_gives_the_examples_own_commands():
    commands = re.findall(r"(?m)^#   (.*)$", EXAMPLE)
    assert commands[-1] == "julia --project=examples examples/partition_from_julia.jl"
    assert "\n".join(commands) in (ROOT / "docs/julia.md").read_text("utf-8")
