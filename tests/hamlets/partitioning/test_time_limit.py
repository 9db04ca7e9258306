"""A request that runs several searches gives them one time limit between them, and Ctrl-C ends them all."""

import pytest

import hamlets
import protocols
from hamlets.partitioning import dynamic
from protocols import distributing


@pytest.fixture
def timeline_searches(monkeypatch):
    """The task of each search along a timeline, which follows the search over wires."""
    tasks, place = [], dynamic.place
    monkeypatch.setattr(dynamic, "place", lambda task, *rest: tasks.append(task) or place(task, *rest))
    return tasks


def eager(**options):
    return hamlets.partition("qft:9", 3, dynamic="eager", effort="fast", **options)


def test_a_later_search_has_the_deadline_of_the_first(timeline_searches):
    eager(time_limit=1000)
    assert timeline_searches[0].search_deadline() == timeline_searches[0].deadline.at


def test_no_search_starts_once_the_time_is_up(timeline_searches):
    assert eager(time_limit=1e-9).itinerary is not None
    assert not timeline_searches


def test_no_search_starts_after_ctrl_c(timeline_searches):
    def interrupt(done):
        raise KeyboardInterrupt

    with pytest.warns(hamlets.InputWarning, match="interrupted"):
        eager(progress=interrupt)
    assert not timeline_searches


def test_the_two_searches_for_fidelity_have_half_the_time_each(monkeypatch):
    limits, partition = [], distributing.partition

    def recorded(*arguments, **options):
        limits.append(options["time_limit"])
        return partition(*arguments, **options)

    monkeypatch.setattr(distributing, "partition", recorded)
    network = hamlets.Network([3, 3], gate_error=0.01)
    protocols.distribute("grid:2x3", network=network, objective="fidelity", method="bury", time_limit=8)
    assert limits == [4, 4]
