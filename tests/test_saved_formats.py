"""A sample of each format version, as a release wrote it. These files are never regenerated."""

import json
import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import DATA

PHOTONIC = ["fusion-layout-1", "fusion-layout-1-tile", "fusion-layout-1-rules", "lattice-1", "lattice-2"]
RESULTS = ["plan-1-static", "plan-1-dynamic", "plan-2", *PHOTONIC]


@pytest.mark.parametrize("name", RESULTS)
def test_a_saved_result_opens_whole(cli, name):
    saved, found = json.loads((DATA / f"{name}.json").read_text()), cli("verify --json", DATA / f"{name}.json").json
    assert found["verified"] is True
    assert saved.get("figures", {}).items() <= found.items()
    repeated = ("format",) if name in PHOTONIC else ("format", "assignment", "bell_pairs", "network", "peak")
    assert all(found[key] == saved[key] for key in repeated if key in saved)


@pytest.mark.parametrize("name", PHOTONIC)
def test_a_photonic_result_saves_as_it_was_loaded(tmp_path, name):
    import compile_mbqc

    compile_mbqc.load(DATA / f"{name}.json").save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads((DATA / f"{name}.json").read_text())


@pytest.mark.parametrize("name", RESULTS)
def test_a_truncated_or_newer_file_says_so(cli, name):
    text = (DATA / f"{name}.json").read_text()
    assert "cut short" in cli("verify -", stdin=text[: len(text) // 2]).err
    assert "upgrade hamlets" in cli("verify -", stdin=re.sub(r'/\d"', '/9"', text, count=1)).err


@pytest.mark.parametrize("name", RESULTS)
@settings(max_examples=40)
@given(data=st.data(), junk=st.sampled_from([None, -1, 0, 3, 10**9, 10**30, 1.5, "x", [], [[]], {}, True]))
def test_no_single_edit_crashes_verify(cli, name, data, junk):
    inner = document = json.loads((DATA / f"{name}.json").read_text())
    while True:
        key = data.draw(st.sampled_from(list(inner) if isinstance(inner, dict) else range(len(inner))))
        if not (isinstance(inner[key], dict | list) and inner[key] and data.draw(st.integers(0, 5))):
            break
        inner = inner[key]
    inner[key] = junk
    run = cli("verify -", stdin=json.dumps(document))
    assert run.err.count("\n") == (run.status != 0)


def test_a_saved_sweep_resumes_and_a_saved_network_loads(cli):
    shutil.copy(DATA / "sweep-1.csv", "sweep.csv")
    assert cli("sweep grid:3x3 -k 2,3 --method bury --json").json["resumed"] == 2
    assert cli("distribute grid:2x3 --json --network", DATA / "network-1.toml").json["hamlets"] == 3
