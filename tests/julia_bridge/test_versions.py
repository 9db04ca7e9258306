"""PythonCall.jl must have juliacall's version, and the messages say which that is."""

import importlib.metadata
import sys

import pytest

import julia_bridge
from julia_bridge import process

NEEDED = "0.9.99"
ADVICE = f'Pkg.add(name="PythonCall", version="{NEEDED}")'


@pytest.fixture(autouse=True)
def _own_julia(fake_package, tmp_path, monkeypatch):
    """The user's project is `tmp_path`, and the installed juliacall has the version NEEDED."""
    metadata = tmp_path / f"site/juliacall-{NEEDED}.dist-info/METADATA"
    metadata.parent.mkdir(parents=True)
    metadata.write_text(f"Name: juliacall\nVersion: {NEEDED}\n")
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.setenv("PYTHON_JULIACALL_EXE", "julia")
    monkeypatch.setenv("PYTHON_JULIACALL_PROJECT", str(tmp_path))
    fake_package("juliacall", "raise Exception('the worker was started')")


def manifest(version):
    return f'manifest_format = "2.0"\n[[deps.PythonCall]]\nversion = "{version}"\n'


def failure():
    with pytest.raises(julia_bridge.JuliaError) as raised:
        process.ask({}, 60)
    return str(raised.value)


def test_the_advice_names_the_version_without_importing_juliacall(cli):
    assert ADVICE in cli("crosscheck --install").err
    assert ADVICE in process.explain_failure("package", "Package Graphs not found")
    assert "juliacall" not in sys.modules


def test_without_juliacall_the_advice_is_to_install_it(cli, monkeypatch):
    monkeypatch.setattr(importlib.metadata, "version", lambda name: importlib.metadata.distribution("not-installed"))
    assert 'pip install ".[julia]"' in cli("crosscheck --install").err


@pytest.mark.parametrize("name", ["Manifest.toml", "JuliaManifest.toml", "Manifest-v1.11.toml"])
@pytest.mark.parametrize("project", ["", "Project.toml"])
def test_a_mismatch_in_the_manifest_is_explained_before_julia_starts(tmp_path, monkeypatch, name, project):
    (tmp_path / "Project.toml").touch()
    (tmp_path / name).write_text(manifest("0.9.20"))
    monkeypatch.setenv("PYTHON_JULIACALL_PROJECT", str(tmp_path / project))
    message = failure()
    assert message.startswith(f"juliacall {NEEDED} needs PythonCall.jl {NEEDED} exactly")
    assert "has version 0.9.20" in message
    assert ADVICE in message


def test_a_mismatch_in_juliapkgs_project_is_mended_by_installing(tmp_path, monkeypatch, fake_package):
    monkeypatch.delenv("PYTHON_JULIACALL_EXE")
    monkeypatch.delenv("PYTHON_JULIACALL_PROJECT")
    (tmp_path / "Manifest.toml").write_text(manifest("0.9.20"))
    assert failure().endswith("has version 0.9.20; run `hamlets crosscheck --install`")
    fake_package("juliapkg", "raise Exception('the installation was started')")
    with pytest.raises(julia_bridge.JuliaError, match="the installation was started"):
        julia_bridge.install()


@pytest.mark.parametrize("text", [manifest(NEEDED), manifest("0.9.20") + 'path = "mine"', "[deps]", "not TOML"])
def test_julia_decides_if_any_manifest_may_be_right(tmp_path, text):
    (tmp_path / "Manifest.toml").write_text(manifest("0.9.20"))
    (tmp_path / "Manifest-v1.11.toml").write_text(text)
    assert "the worker was started" in failure()


@pytest.mark.parametrize(
    ("printed", "explanation"),
    [
        ("InitError: AssertionError: pystr_asstring(jl.__version__) == string(VERSION)", "loaded another version"),
        ("InitError: 'juliacall' module already exists", "loaded another version"),
        ("ArgumentError: Package PythonCall not found in current path.", "Package PythonCall not found"),
    ],
)
def test_what_julia_prints_on_a_failed_start_is_explained(fake_package, printed, explanation):
    fake_package("juliacall", f"print('ERROR:', {printed!r})\nraise Exception('PythonCall.jl did not start properly')")
    message = failure()
    assert explanation in message
    assert f"PythonCall.jl {NEEDED}" in message
    assert ADVICE in message
