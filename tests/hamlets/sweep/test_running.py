"""Sweeps on real processes, of which one is killed."""

import csv
import multiprocessing
import os
import shutil
import signal
from pathlib import Path

from oracles import DATA

import protocols
from hamlets.base.workers import cluster
from hamlets.inputs.readers.builder import FileOptions
from hamlets.sweep.case import Case
from hamlets.sweep.costs import measure_costs
from hamlets.sweep.entry import sweep
from hamlets.sweep.sources import Sources


def timeless_rows(path):
    with open(path, newline="") as file:
        return sorted((row | {"seconds": ""} for row in csv.DictReader(file)), key=str)


def test_a_local_worker_that_dies_costs_only_the_cases_then_running(tmp_path, monkeypatch):
    def kill_once(done):
        if done == 1 / 40:
            multiprocessing.active_children()[0].kill()

    monkeypatch.setattr("hamlets.sweep.running.usable_cores", lambda: 2)
    cases = [Case("grid:60x60", 4, "bury", "vcg", "fast", seed) for seed in range(40)]
    sources = Sources({"grid:60x60": "grid:60x60"}, {}, FileOptions(), None)
    assert sweep(cases, sources, measure_costs, tmp_path / "out.csv", progress=kill_once).failed <= 3
    assert sorted(int(row["seed"]) for row in timeless_rows(tmp_path / "out.csv")) == list(range(40))


def test_dask_gives_the_local_rows_though_a_worker_is_killed_and_none_sees_the_files(cli):
    from distributed import LocalCluster

    def run(output, **options):
        machines = {"topology": ["complete", "line", "ring"], "mayors": [1, 2], "network": "lab.toml"}
        protocols.sweep(
            ["grid:3x4", "regular:3,12", "g.csv"], [2, 3, 4], method="bury", output=output, **machines, **options
        )
        return timeless_rows(output)

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as local:
        os.mkdir("client")
        os.chdir("client")  # the workers stay where they started, so the files' names lead nowhere for them
        shutil.copy(DATA / "network-1.toml", "lab.toml")
        Path("g.csv").write_text("a,b\nb,c\nc,d\nd,e\ne,a\n")
        victims = [local.workers[0].pid]

        def kill_once(done):
            if done > 0 and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        with cluster(local.scheduler_address) as executor:
            on_dask = run("dask.csv", executor=executor, progress=kill_once)
        search = "distribute qaoa:12 -k 3 --effort fast --json"
        assert cli(search, "--scheduler", local.scheduler_address).json["assignment"] == cli(search).json["assignment"]
    assert not victims
    assert len(on_dask) == 3 * (3 * 3 * 2 + 1)
    assert on_dask == run("local.csv")
    assert all(row["verified"] == "True" for row in on_dask if row["mayors"] != "1")
