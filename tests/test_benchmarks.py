"""Each benchmark runs from a clone, on its smallest case."""

import importlib
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SCRIPTS = sorted(path.stem for path in (ROOT / "benchmarks").glob("*.py") if "__main__" in path.read_text("utf-8"))


@pytest.fixture
def quick(monkeypatch, capsys):
    """Run a script with --quick in this process, where the kernels are already loaded, and return what it prints."""
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    monkeypatch.chdir(ROOT)

    def run(script, *arguments):
        monkeypatch.setattr(sys, "argv", [script, "--quick", *arguments])
        importlib.import_module(script).main()
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("script", [script for script in SCRIPTS if script != "figures"])
def test_a_benchmark_prints_whole_tables(script, quick):
    tables = [block.splitlines() for block in quick(script).split("\n\n") if block.startswith("|")]
    assert tables
    for header, _, *rows in tables:
        assert {row.count("|") for row in rows} == {header.count("|")}


def test_the_papers_figures_are_drawn(quick, tmp_path):
    picture = tmp_path / "figures.png"
    quick("figures", str(picture))
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_a_peer_that_is_not_installed_is_skipped_with_a_line(quick, monkeypatch):
    monkeypatch.setitem(sys.modules, "mtkahypar", None)
    printed = quick("bell_pairs")
    assert "Mt-KaHyPar is skipped" in printed
    assert "| `grid:6x6` | 36 | 3 | 9 / 9 | 10 / 10 | 9 / 9 |\n" in printed


@pytest.mark.parametrize("script", SCRIPTS)
def test_the_manual_gives_a_benchmarks_command(script):
    assert f"python benchmarks/{script}.py" in (ROOT / "docs/benchmarks.md").read_text("utf-8")
