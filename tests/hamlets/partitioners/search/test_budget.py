import itertools
import time

from hamlets.partitioners.search.budget import Budget


def test_a_late_run_cools_faster_and_still_ends_cold(monkeypatch):
    monkeypatch.setattr(time, "time", itertools.count().__next__)  # a second passes at each look at the clock
    progress = [stage.progress for stage in Budget(10**12, seconds=40).stages()]
    assert len(progress) < 40
    assert progress == sorted(progress)
    assert progress[-1] == 1
