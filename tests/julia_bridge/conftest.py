import os

import pytest


@pytest.fixture
def no_julia(tmp_path, monkeypatch):
    for name in [name for name in os.environ if "JULIA" in name]:
        monkeypatch.delenv(name)
    for name in ("PATH", "HOME", "PYTHON_JULIAPKG_PROJECT"):
        monkeypatch.setenv(name, str(tmp_path))


@pytest.fixture
def fake_package(no_julia, tmp_path, monkeypatch):
    """A function that gives the real worker a module of this name and code, in place of the installed one."""
    folder = tmp_path / "fakes"
    folder.mkdir()
    monkeypatch.setenv("PYTHONPATH", str(folder))
    return lambda name, code: (folder / f"{name}.py").write_text(code)
