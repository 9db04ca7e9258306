import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import stim
from oracles import makes_graph_state


def test_the_main_job_prints_a_report_and_writes_a_working_circuit(cli):
    nx.write_graphml(nx.petersen_graph(), "g.graphml")
    run = cli("distribute g.graphml -k 3 --emit out.stim -o plan.json")
    assert run.status == 0
    assert "10 vertices, 15 edges" in run.out
    assert makes_graph_state(stim.Circuit.from_file("out.stim"), nx.petersen_graph())
    assert cli("verify plan.json --json").json["verified"] is True


def test_json_has_the_documented_keys(cli):
    found = cli("distribute grid:6x6 -k 3 --method bury --protocol vcg --json").json
    assert found["costs"] == {"cut_edges": 15, "vcg": 9, "cut_rank": 9, "lower_bound": 9}
    assert list(found["seconds"]) == ["read", "partition", "protocol", "verify"]
    assert (found["vertices"], len(found["assignment"])) == (list(range(36)), 36)
    expected = {"format": "hamlets-plan/1", "hamlets": 3, "method": "bury", "protocol": "vcg", "bell_pairs": 9}
    assert expected.items() <= found.items()
    assert cli("distribute grid:6x6 -k 3 --no-verify --json").json["verified"] is False


def test_standard_input_is_read_and_warnings_stay_off_standard_output(cli):
    run = cli("distribute - --capacity 2,1 --pin a=1 --json", stdin="a b\nb c\nc c\n")
    assert run.json["assignment"] == [1, 0, 0]
    assert "warning: a graph state has a simple undirected graph: dropped 1 self-loop" in run.err


def test_a_saved_plan_serves_as_an_assignment(cli):
    first = cli("distribute grid:5x5 -k 3 --method random -o plan.json --json").json
    again = cli("distribute grid:5x5 --assignment plan.json --json").json
    assert (again["method"], again["assignment"]) == ("given", first["assignment"])


def test_compare_lists_every_method_and_says_why_one_is_skipped(cli):
    rows = {row["method"]: row for row in cli("compare grid:9x9 -k 40 --effort fast --json").json["methods"]}
    assert rows["auto"]["bell_pairs"] <= rows["bury"]["bell_pairs"] < rows["random"]["bell_pairs"]
    assert "its limit is 32 hamlets" in rows["saran-vazirani"]["skipped"]
    assert "kernighan-lin" in cli("compare grid:3x3 -k 2").out


def test_a_wrong_plan_exits_1(cli):
    cli("distribute grid:4x4 -k 2 -o plan.json")
    plan = json.loads(Path("plan.json").read_text())
    Path("plan.json").write_text(json.dumps(plan | {"bell_pairs": 1}))
    run = cli("verify plan.json --json")
    assert (run.status, run.json["verified"]) == (1, False)
    assert "bell_pairs is 4, not 1" in run.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-k 2 --capacity 1", "too few"),
        ("-k 2 --capacity many", "whole number"),
        ("-k 2 --method best", "unknown method"),
        ("-k 2 --pin a", "LABEL=HAMLET"),
        ("-k 2 --emit out.txt", "unknown suffix"),
        ("-k 2 --emit nowhere/out.stim", "no folder"),
        ("-k 2 -o g.csv", "already reads or writes"),
        ("-k 2 --format pickle", "unknown format"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(cli, arguments, cause):
    Path("g.csv").write_text("a,b\nb,c\n")
    run = cli(f"distribute g.csv --emit good.stim --json {arguments}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err
    assert [path.name for path in Path().iterdir()] == ["g.csv"]


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", {"numba", "scipy", "networkx"}),
        ("distribute grid:4x4 -k 2 --method bury", {"graphix", "qiskit", "galois", "matplotlib"}),
    ],
)
def test_heavy_libraries_load_only_when_used(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "hamlets", *arguments.split()]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & unwanted
