import math
from dataclasses import replace

import numpy as np
import pytest

import compile_mbqc
import hamlets
from compile_mbqc.feed_forward.rules import rules_for
from compile_mbqc.feed_forward.shots import Noise, log10_shot_success
from compile_mbqc.hardware.machine import resource_state_of
from compile_mbqc.results.records import rows

BACK_ENDS = {"oneq": {}, "dc-mbqc": {"qpus": 2}, "oneadapt": {}, "stmc": {"time_limit": 0}}


def test_the_chance_of_a_layout_that_can_be_counted_by_hand():
    """Two lines of three photons, four layers apart on one site, make an edge. One leaf of each is measured in Z."""
    layout = compile_mbqc.Layout(
        graph=hamlets.load("grid:2"),
        dependencies=rows([], 2),
        grid=(1, 1),
        resource_state=resource_state_of("line3"),
        states=np.array([[0, 0, 0, 0], [0, 4, 0, 0]]),
        vertices=np.array([[0, 1], [1, 1]]),
        fusions=np.array([[0, 0, 1, 0]]),
        remote=rows([], 5),
        held=rows([], 2),
    )
    layout = replace(layout, rules=rules_for(layout))
    compile_mbqc.verify(layout)
    assert layout.answer_cycle == 5
    assert 10 ** log10_shot_success(layout, Noise(0.8, 0.1), 1) == pytest.approx(0.8 * 0.9 ** (6 + 4))


@pytest.mark.parametrize("backend", BACK_ENDS)
def test_every_back_end_reports_a_chance_that_the_checker_holds(cli, backend):
    result = compile_mbqc.compile("qft:3", backend, fusion_success=0.9, photon_loss=0.001, **BACK_ENDS[backend])
    details = result.details
    assert 0 < details["shot_success"] < 0.9 ** result.figures.get("fusions", 0)
    assert details["shot_success_log10"] == pytest.approx(math.log10(details["shot_success"]))
    assert result.verdict.scope["shot success"].startswith("recomputed")
    for key in ("shot_success", "shot_success_log10", "photon_loss"):
        with pytest.raises(hamlets.VerificationError):
            compile_mbqc.verify(replace(result, details={**details, key: details[key] * 1.01}))


def test_without_loss_only_fusions_count_and_without_chances_there_is_no_figure(cli):
    printed = cli("compile qft:3 --fusion-success 0.5 --photon-loss 0 --json").json
    assert printed["shot_success"] == pytest.approx(0.5 ** printed["fusions"])
    assert "shot_success" not in cli("compile qft:3 --json").json


@pytest.mark.parametrize("option", ["--photon-loss 1", "--photon-loss -0.1", "--photon-loss nan", "--fusion-success 0"])
def test_a_chance_out_of_range_is_refused(cli, option):
    run = cli(f"compile qft:3 {option}")
    assert run.status == 2
    assert option.split()[0][2:].replace("-", " ") in run.err
