import csv
import multiprocessing
import os
import signal
from pathlib import Path

import pytest

import hamlets
from hamlets.base.workers import cluster
from hamlets.sweep.entry import sweep
from hamlets.sweep.table import Case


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


def test_a_local_worker_that_dies_costs_only_the_cases_then_running(tmp_path):
    def kill_once(done):
        if done == 1 / 40:
            multiprocessing.active_children()[0].kill()

    cases = [Case("grid:60x60", 4, "bury", "vcg", "fast", seed) for seed in range(40)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hamlets.sweep.running.usable_cores", lambda: 2)
        tally = sweep(cases, tmp_path / "out.csv", progress=kill_once)
    assert tally.failed <= 3
    assert sorted(int(row["seed"]) for row in rows(tmp_path / "out.csv")) == list(range(40))


def test_dask_gives_the_local_results_though_a_worker_is_killed(cli):
    from distributed import LocalCluster

    cases = [Case("regular:4,100", 3, "auto", "vcg", "fast", seed) for seed in range(12)]
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as local:
        victims = [local.workers[0].pid]

        def kill_once(done):
            while victims:
                os.kill(victims.pop(), signal.SIGKILL)

        with cluster(local.scheduler_address) as executor:
            assert sweep(cases, Path("sweep.csv"), executor=executor, progress=kill_once).failed == 0
        search = "distribute qaoa:12 -k 3 --effort fast --json"
        assert cli(search, "--scheduler", local.scheduler_address).json["assignment"] == cli(search).json["assignment"]
    assert not victims
    on_dask = {int(row["seed"]): int(row["vcg"]) for row in rows()}
    here = {
        seed: hamlets.partition("regular:4,100", 3, protocol="vcg", effort="fast", seed=seed).costs.vcg
        for seed in range(12)
    }
    assert on_dask == here


def test_a_sweep_refuses_the_protocol_that_it_cannot_count(cli):
    assert "builds no protocols" in cli("sweep grid:3x3 -k 2 --protocol disentangle").err
