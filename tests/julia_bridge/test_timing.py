"""Each reported time is that of the second of two identical calls."""

import json
from types import SimpleNamespace

import hamlets
import julia_bridge
from julia_bridge import crosschecking

# Notes each call and each conversion of a result. The time that it reports is the number of notes so far.
JULIACALL = """
import json, os, numpy

notes = []

def note(*what):
    notes.append(what)
    with open(os.environ["NOTES"], "w") as file:
        json.dump(notes, file)

class Vector:
    def __array__(self, dtype=None, copy=None):
        note("convert")
        return numpy.array([0, 0, 0, 1, 1, 1])

class newmodule:
    def __init__(self, name): pass
    def seval(self, code): return "1.10.8"
    def build_graph(self, n, edges): return n
    def count_cut_edges(self, graph, homes, k): return 1
    def count_matchings(self, graph, homes, k): return 1
    def time_bury(self, graph, k, seeded):
        note("time_bury", graph, k, seeded)
        return Vector(), len(notes)
"""


def test_julia_times_itself_after_the_same_call_and_conversion(fake_package, monkeypatch, tmp_path):
    fake_package("juliacall", JULIACALL)
    monkeypatch.setenv("NOTES", str(tmp_path / "notes.json"))
    report = julia_bridge.crosscheck("grid:6", 2, effort="fast")
    plain = [["time_bury", 6, 2, False], ["convert"]]
    seeded = [["time_bury", 6, 2, True], ["convert"]]
    assert json.loads((tmp_path / "notes.json").read_text()) == plain + plain + seeded + seeded
    assert [found.julia.seconds for found in report.methods.values()] == [3, 7, None]
    assert report.agree


def test_our_times_leave_out_each_methods_first_call(monkeypatch):
    calls = []
    clock = SimpleNamespace(seconds=0)
    real_partition = hamlets.partition

    def partition(graph, k, **options):
        call = (graph, k, options)
        clock.seconds += 1 if call in calls else 100
        calls.append(call)
        return real_partition(graph, k, **options)

    def ask(request, timeout):
        return {"version": "1.10.8", "methods": {method: {} for method in request["homes"]}}

    monkeypatch.setattr(hamlets, "partition", partition)
    monkeypatch.setattr(crosschecking, "time", SimpleNamespace(perf_counter=lambda: clock.seconds))
    monkeypatch.setattr(crosschecking, "ask", ask)
    report = julia_bridge.crosscheck("grid:6", 2, effort="fast", seed=3)
    assert [options["method"] for _, _, options in calls[::2]] == ["bury", "bury-seeded", "auto"]
    assert calls[::2] == calls[1::2]
    assert [found.ours.seconds for found in report.methods.values()] == [1, 1, 1]
