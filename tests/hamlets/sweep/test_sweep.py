"""`hamlets sweep`, with threads standing in for the processes that test_running.py starts."""

import csv
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
from oracles import DATA

CIRCUIT = """OPENQASM 2.0; include "qelib1.inc"; qreg q[4];
h q[0]; cx q[0],q[3]; t q[3]; h q[3]; cx q[3],q[1]; t q[1]; cx q[1],q[2]; h q[2]; cx q[2],q[0];"""
UNSIZED = 'hamlets = [{mayors = 1}, {mayors = 2}, {mayors = 1}]\nlinks = [["0", "1"], ["1", "2"]]'
SAMPLE_COMMAND = "sweep grid:3x3 --method bury --topology line --mayors 1,1+2+1 --network network-1.toml --json"


@pytest.fixture(autouse=True)
def _threads(monkeypatch):
    monkeypatch.setattr("hamlets.sweep.running._local_pool", lambda: ThreadPoolExecutor(1))


def rows(path="sweep.csv"):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_a_sweep_writes_a_row_for_each_case_and_resumes(cli):
    Path("=g.csv").write_text("a,b\nb,c\n")
    command = "sweep grid:6x6 =g.csv missing.csv -k 2-3 --methods bury,metis --seeds 0,1 --json"
    assert cli(command).json == {"output": "sweep.csv", "cases": 24, "resumed": 0, "failed": 8}
    first = rows()
    assert {row["input"] for row in first} == {"grid:6x6", "'=g.csv", "missing.csv"}
    assert all(("cannot read it" in row["error"]) == (row["input"] == "missing.csv") for row in first)
    by_bury = [row for row in first if (row["input"], row["k"], row["method"]) == ("grid:6x6", "3", "bury")]
    assert {row["bell_pairs"] for row in by_bury} == {"9"}

    Path("sweep.csv").write_bytes(Path("sweep.csv").read_bytes()[:-30])  # killed in the middle of a row
    assert cli(command).json["resumed"] == 23
    assert rows()[:-1] == first[:-1]

    Path("missing.csv").write_text("a,b\n")
    assert cli(command, "--retry").json == {"output": "sweep.csv", "cases": 24, "resumed": 16, "failed": 0}
    assert len(rows()) == 24


def test_a_sweep_does_not_touch_someone_elses_file(cli):
    Path("sweep.csv").write_text("my,notes\n")
    run = cli("sweep grid:3x3 -k 2")
    assert (run.status, Path("sweep.csv").read_text()) == (2, "my,notes\n")


def test_a_sweep_of_costs_writes_the_first_format_as_it_was_released(cli):
    def timeless_lines(path):
        return sorted(re.sub(rb"[\d.]+,,hamlets", b"", path.read_bytes()).split(b"\n"))

    cli("sweep grid:3x3 -k 2,3 --method bury --protocol auto")
    assert timeless_lines(Path("sweep.csv")) == timeless_lines(DATA / "sweep-1.csv")


def test_plans_migrate_a_first_format_file_and_never_pass_for_its_rows(cli):
    shutil.copy(DATA / "sweep-1.csv", "sweep.csv")
    old = rows()
    costs = "sweep grid:3x3 -k 2,3 --method bury --json"
    assert cli(costs, "--plans").json["resumed"] == 0
    assert [row["kind"] for row in rows()] == ["costs", "costs", "plan", "plan"]
    for before, after in zip(old, rows(), strict=False):
        assert (before | {"format": "hamlets-sweep/2"}).items() <= after.items()
    assert cli(costs).json["resumed"] == 2
    assert cli(costs, "--topology", "complete", "--mayors", "1", "--dynamic", "static").json["resumed"] == 2
    assert cli(costs, "-k", "4").json["resumed"] == 2
    assert [row["format"] for row in rows()] == ["hamlets-sweep/2"] * 5


def test_a_migration_that_fails_leaves_the_file_as_it_was(cli, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    shutil.copy(DATA / "sweep-1.csv", "sweep.csv")
    monkeypatch.setattr("os.fsync", full_disk)
    assert "No space left" in cli("sweep grid:3x3 -k 2 --plans").err
    assert Path("sweep.csv").read_bytes() == (DATA / "sweep-1.csv").read_bytes()


def test_the_saved_second_format_resumes_also_after_pandas_saved_it(cli):
    shutil.copy(DATA / "sweep-2.csv", "sweep.csv")
    shutil.copy(DATA / "network-1.toml", ".")
    tally = {"output": "sweep.csv", "cases": 3, "resumed": 3, "failed": 1}
    assert cli(SAMPLE_COMMAND).json == tally
    assert Path("sweep.csv").read_bytes() == (DATA / "sweep-2.csv").read_bytes()
    pd.read_csv("sweep.csv", dtype={"k": float}).to_csv("sweep.csv", index=False, sep=";", decimal=",")
    assert cli(SAMPLE_COMMAND, "--plot", "sweep.svg").json == tally
    assert "<svg" in Path("sweep.svg").read_text()


@pytest.mark.parametrize(
    "options",
    [
        "regular:3,12 -k 3 --seed 5 --topology line --mayors 2 --method bury",
        "grid:3x4 --capacity 5 --protocol vcg --method bury",
        "grid:3x4 --capacity 6+4+2 --mayors 1+2+1 --topology line --method bury",
        "complete:6 -k 3 --protocol disentangle --method bury",
        "grid:3x4 --network noisy.toml --method bury --seed 2",
        "grid:3x4 --network unsized.toml --capacity 6 --method bury",
        "c.qasm --network unsized.toml --dynamic rigid --method bury",
        "c.qasm -k 2 --dynamic eager",
        "c.qasm -k 2 --dynamic eager --translation simplified",
        "qft:3 -k 2 --mayors 1 --translation plain --method bury",
        "t.csv -k 2 --mayors 1 --columns 2,3 --no-header --method bury",
    ],
)
def test_a_row_has_the_figures_that_distribute_gives(cli, options):
    Path("c.qasm").write_text(CIRCUIT)
    Path("t.csv").write_text("x,a,b\ny,b,c\nz,c,d\n")
    Path("unsized.toml").write_text(UNSIZED)
    shutil.copy(DATA / "network-1.toml", "noisy.toml")
    cli(f"sweep {options} --effort fast")
    (row,) = rows()
    plan = cli(f"distribute {options.replace('+', ',')} --effort fast --json").json
    expected = {name: plan.get(name, "") for name in ("bell_pairs", "hamlets", "edges", "rounds", "local_gates")}
    expected |= {
        "built_protocol": plan["protocol"],
        "peak_villagers": max(plan.get("peak", plan["sizes"])),
        "lower_bound": "" if plan["format"] == "hamlets-plan/2" else plan["costs"]["lower_bound"],
        "run_time": plan.get("run_time", ""),
        "fidelity": plan.get("fidelity", {}).get("estimate", ""),
        "verified": True,
    }
    assert {name: row[name] for name in expected} == {name: str(value) for name, value in expected.items()}


def test_networks_stand_beside_the_other_machines_and_a_case_that_cannot_run_is_a_row(cli):
    shutil.copy(DATA / "network-1.toml", "lab.toml")
    Path("unsized.toml").write_text(UNSIZED)
    cli("sweep grid:3x3 --method bury -k 3,4 --mayors 2 --capacity 2-3 --network lab.toml,unsized.toml,no.toml")
    errors = {(row["network"] or row["k"], row["capacity"]): row["error"] for row in rows()}
    assert len(rows()) == len(errors) == 8
    assert {case for case, error in errors.items() if not error} == {
        ("3", "3"),
        ("4", "3"),
        ("lab.toml", ""),
        ("unsized.toml", "3"),
    }
    assert "too few for 9 vertices" in errors["unsized.toml", "2"]
    assert "no.toml: cannot read it" in errors["no.toml", ""]
    assert "k = 4 was not used" in cli("sweep grid:3x3 --method bury -k 3,4 --network lab.toml").err
    assert "capacity was not used" in cli("sweep grid:3x3 --method bury --capacity 5 --network lab.toml").err


@pytest.mark.parametrize(("file", "old", "new"), [("lab.toml", "rate = 200", "rate = 20"), ("g.csv", "c,d", "a,d")])
def test_an_edited_file_is_run_again_with_a_warning(cli, file, old, new):
    shutil.copy(DATA / "network-1.toml", "lab.toml")
    Path("g.csv").write_text("a,b\nb,c\nc,d\n")
    command = "sweep g.csv --network lab.toml --method bury --json"
    cli(command)
    Path("lab.toml").write_text(Path("lab.toml").read_text() + "# a comment changes nothing\n")
    assert cli(command).json["resumed"] == 1
    Path(file).write_text(Path(file).read_text().replace(old, new))
    run = cli(command)
    assert (run.json["resumed"], len(rows())) == (0, 2)
    assert "g.csv on lab.toml run again" in run.err


def test_rows_that_were_read_with_other_options_are_not_resumed(cli):
    Path("g.csv").write_text("a,b\nb,c\nc,d\n")
    for option in ("--header", "--no-header"):
        cli("sweep g.csv grid:2x2 -k 2 --method bury", option)
    found = sorted((row["input"], row["read_with"], row["edges"]) for row in rows())
    assert found == [("g.csv", "header=False", "3"), ("g.csv", "header=True", "2"), ("grid:2x2", "", "4")]


def test_a_warning_is_printed_once_and_kept_in_each_row(cli):
    Path("g.csv").write_text("a,b\nb,c\nc,c\n")
    run = cli("sweep g.csv -k 2 --method bury --protocol vcg,edges")
    assert run.err.count("warning: g.csv: a graph state has a simple") == run.err.count("warning") == 1
    assert ["self-loop" in row["warnings"] for row in rows()] == [True, True]


def test_a_list_that_distribute_reads_hamlet_by_hamlet_is_not_misread_in_silence(cli):
    assert "write 1+2" in cli("sweep grid:2x2 --method bury -k 2 --mayors 1,2").err
    assert "write 3+2" in cli("sweep grid:2x2 --method bury --capacity 3,2").err
    assert "warning" not in cli("sweep grid:2x2 --method bury --capacity 3 --capacity 2").err
    assert "warning" not in cli("sweep grid:2x2 --method bury -k 2,3 --mayors 1,2").err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-k 3 --capacity 40,40,20", "write 40+40+20"),
        ("--topology line", "give the numbers of hamlets"),
        ("-k 2 --topology line,mesh", "unknown topology 'mesh'"),
        ("-k 2 --dynamic lazy", "choose from static, rigid, eager"),
        ("-k 2 --mayors 0", "at least 1"),
        ("-k 2 --mayors 1+", "whole number"),
        ("-k 2 --translation short", "unknown translation"),
        ("-k 2 --plot sweep.gif", "picture suffix"),
        ("--network sweep.csv", "already reads"),
        ("-k 1-2000 --capacity 1-2000", "over the limit"),
    ],
)
def test_a_bad_axis_is_refused_before_anything_is_written(cli, options, cause):
    run = cli(f"sweep grid:3x3 {options}")
    assert (run.status, cause in run.err, list(Path().iterdir())) == (2, True, [])
