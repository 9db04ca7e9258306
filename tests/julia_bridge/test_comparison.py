"""Cross-checks against the recordings, which need no Julia."""

import copy

import pytest

import hamlets
from julia_bridge import recordings
from julia_bridge.comparison import TimedPartition, compare


def test_every_recording_agrees_and_is_never_called_live(cli):
    found = cli("crosscheck --recorded --json").json
    assert (found["agree"], found["source"], found["cases"]) == (True, "recorded", 52)
    run = cli("crosscheck grid:6x6 -k 3 --recorded")
    assert "Julia was not run" in run.out
    assert "live" not in run.out
    assert "Julia's seconds were measured on another machine" in run.out
    assert cli("crosscheck grid:6x6 -k 3 --recorded --json").json["methods"]["bury"]["julia"]["vcg"] == 9


def test_what_was_not_recorded_or_cannot_be_answered_is_said(cli):
    assert "recorded for k = 2, 3" in cli("crosscheck grid:6x6 -k 4 --recorded").err
    found = cli("crosscheck grid:12 -k 1 --recorded --json").json
    assert found["methods"]["bury"]["julia"]["vcg"] is None
    assert "Julia's matching cost fails for k = 1" in found["unanswered"]
    uneven = {"bury": TimedPartition(hamlets.partition("grid:5", 2, method="bury"), 0.0)}
    report = compare(uneven, {"version": "1", "methods": {"bury": {"cut_edges": 1, "vcg": 1}}}, "recorded")
    assert report.methods["bury"].same_assignment is None
    assert "2 does not divide 5" in report.unanswered[0]


def move_two_vertices(recording):
    recording["bury_seeded"][7] = 2
    recording["bury_seeded"][20] = 2


def raise_the_matching_cost(recording):
    recording["matching_cost_bury"] += 1


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (move_two_vertices, "bury-seeded: the first differing vertex is 7"),
        (raise_the_matching_cost, "vcg is 9 here and 10"),
    ],
)
def test_a_planted_disagreement_is_named_and_exits_1(cli, monkeypatch, plant, message):
    document = copy.deepcopy(recordings.read_recordings())
    (recording,) = (case for case in document["cases"] if case["name"] == "grid_6x6_k3")
    plant(recording)
    monkeypatch.setattr(recordings, "read_recordings", lambda: document)
    run = cli("crosscheck grid:6x6 -k 3 --recorded --json")
    assert (run.status, run.json["agree"]) == (1, False)
    assert message in run.err
