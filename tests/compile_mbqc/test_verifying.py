import json
from dataclasses import replace
from pathlib import Path

import pytest
from oracles import DATA

import compile_mbqc
import hamlets
from compile_mbqc.results import compiled


@pytest.mark.parametrize("backend", ["oneq", "oneadapt"])
def test_the_report_the_json_and_the_file_have_the_verdict(cli, backend):
    printed = cli(f"compile qft:3 --backend {backend} -o out.json --json").json
    assert printed["scope"] == {
        "graph state": "proved",
        "hardware rules": "proved",
        "dependencies": "proved",
        "feed-forward": "proved",
        "equal to the circuit": "proved",
        "rules": "proved, but for a chance of 2^-128",
        "inputs": "proved to start in |0>",
        "figures": "recounted",
    }
    result = compile_mbqc.load("out.json")
    assert result.verdict == compile_mbqc.verify(result)
    for keys in (printed, json.loads(Path("out.json").read_text()), cli("verify out.json --json").json):
        assert result.verdict.to_json().items() <= keys.items()
    report = cli("verify out.json").out
    assert "equal to the circuit: proved" in report
    assert "details.backend" in report


def test_an_unverified_result_has_no_verdict(cli):
    assert "scope" not in cli("compile qft:3 --no-verify -o out.json --json").json
    assert "scope" not in json.loads(Path("out.json").read_text())
    assert compile_mbqc.load("out.json").verdict.scope["equal to the circuit"] == "proved"


def test_a_file_without_its_circuit_gets_the_narrower_verdict():
    verdict = compile_mbqc.load(DATA / "fusion-layout-1-tile.json").verdict
    assert verdict.scope["feed-forward"] == "proved"
    assert verdict.scope["equal to the circuit"] == "not checked, this layout does not hold its circuit"
    assert {"graph.measurements", "details.sampled", "details.ilp.bound"} <= set(verdict.unchecked)
    assert not {"details.layers", "details.resource_states", "details.ilp.cost"} & set(verdict.unchecked)


def test_a_file_without_rules_is_described_as_a_graph_state_with_inputs_in_plus(cli):
    printed = cli("verify --json", DATA / "fusion-layout-1-tile.json").json
    assert printed["inputs"] == "|+>"
    assert "answer_cycle" not in printed
    assert printed["scope"]["rules"] == "not checked, this layout has none, so it only makes the graph state"


def test_a_hamlets_share_is_a_bare_graph():
    verdict = compile_mbqc.compile(None, plan=hamlets.partition("qft:3", 2, method="bury"), hamlet=1).verdict
    assert verdict.scope["computation"] == "not checked, this layout holds a bare graph"
    assert verdict.scope["dependencies"].startswith("not checked")


def test_a_fault_in_the_counting_of_figures_is_caught(monkeypatch):
    layout = compile_mbqc.compile("qft:3")
    wrong = layout.figures | {"lifetime": 0}
    monkeypatch.setattr(compiled, "figures_of", lambda _: wrong)
    with pytest.raises(hamlets.VerificationError, match="lifetime is"):
        compile_mbqc.verify(replace(layout))
