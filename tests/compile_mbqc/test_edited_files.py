"""Every edit of a saved layout or lattice is rejected with a cause, or is of a key that the verdict names."""

import json
import random
from functools import cache

import networkx as nx
import pytest
from oracles import DATA
from photonics import makes_its_graph

import compile_mbqc
import hamlets
from compile_mbqc.loading import result_from_json
from compile_mbqc.results.json_format import ARRAYS, result_text
from hamlets.cli.photonic_report import photonic_report, photonic_summary


def biclique_plan():
    return hamlets.partition(nx.complete_bipartite_graph(3, 3), assignment=[0, 0, 0, 1, 1, 1])


COMPILED = {
    "layout": lambda: compile_mbqc.compile("qft:3", max_link=5),
    "distributed": lambda: compile_mbqc.compile("qft:3", "dc-mbqc", qpus=2),
    "mayors": lambda: compile_mbqc.compile(None, "dc-mbqc", mapper="oneadapt", plan=biclique_plan()),
    "lattice": lambda: compile_mbqc.compile("qft:3", "oneadapt", skew=False, fusion_success=0.95),
    "tile": lambda: compile_mbqc.compile("qft:3", "stmc", copies=3, time_limit=0),
    "state": lambda: compile_mbqc.compile("toric:2"),
    "share": lambda: compile_mbqc.compile(None, plan=hamlets.partition("qft:3", 2, method="bury"), hamlet=0),
}
KINDS = [*COMPILED, "fusion-layout-1", "fusion-layout-1-tile", "lattice-1"]
JUNK = [None, -1, 2**31 - 1, 10**400, 1e308, float("nan"), "x", [], [[]], {"x": {}}]
ENTRIES_EDITED = 2  # of each list, to keep the test short


@cache
def text_of(kind):
    if kind not in COMPILED:
        return (DATA / f"{kind}.json").read_text()
    result = COMPILED[kind]()
    return result_text(result, result.figures, result.verdict)


def saved(kind):
    return json.loads(text_of(kind))


def edits(value, rng, path=()):
    """Pairs of a path and a new value for it: near misses, junk, and an added key in each object."""
    if isinstance(value, dict):
        yield (*path, "optimal!"), True
        for key, inner in value.items():
            yield from edits(inner, rng, (*path, key))
    elif isinstance(value, list) and value:
        yield path, value[:-1]
        for i in rng.sample(range(len(value)), min(len(value), ENTRIES_EDITED)):
            yield from edits(value[i], rng, (*path, i))
    elif isinstance(value, bool):
        yield path, not value
    elif isinstance(value, int | float):
        yield path, value + 1
        yield path, value - 1
    if path:
        is_in_list = any(isinstance(key, int) for key in path)
        yield from ((path, junk) for junk in (rng.sample(JUNK, 2) if is_in_list else JUNK))


def edited(kind, path, value):
    inner = document = saved(kind)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return document


def is_still_right(result):
    """Some edits of the arrays, such as moving a state to another free site, give another right result."""
    if isinstance(result, compile_mbqc.Layout):
        return makes_its_graph(result)
    vertex = result.cells[:, 4].tolist()
    links = nx.Graph(result.links.tolist() + result.remote[:, :2].tolist())
    trees = [links.subgraph(c for c in links if vertex[c] == v) for v in range(len(result.graph))]
    edges = sorted(sorted((vertex[a], vertex[b])) for a, b in links.edges if vertex[a] != vertex[b])
    return all(map(nx.is_tree, trees)) and edges == result.graph.edges.tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_each_edit_is_rejected_or_named(kind):
    original = result_from_json(saved(kind))
    causes = []
    for path, value in edits(saved(kind), random.Random(0)):
        document = edited(kind, path, value)
        if document == saved(kind):
            continue
        try:
            result = result_from_json(document)
        except (hamlets.InputError, hamlets.VerificationError) as error:
            causes.append(str(error))
            continue
        photonic_report(photonic_summary(result), "file")
        name = ".".join(map(str, path))
        if value == {"x": {}} and f"{name}.x" in result.verdict.unchecked:
            continue
        is_named = any(f"{name}.".startswith(f"{key}.") for key in result.verdict.unchecked)
        assert is_named or (path[0] in ARRAYS[document["format"]] and is_still_right(result)), (path, value)
    assert len(causes) > 200
    assert all(cause and cause.isprintable() for cause in causes)
    assert not {"scope", "unchecked", "figures", "details", "graph"} & set(original.verdict.unchecked)


@pytest.mark.parametrize(
    ("kind", "path", "value", "cause"),
    [
        ("tile", ("details", "layers"), 1, "the mean of layers for 3 copies"),
        ("tile", ("details", "layers"), None, "the mean of layers"),
        ("tile", ("details", "copies"), 4, "the mean of layers for 4 copies"),
        ("tile", ("details", "copies"), 10**6, "262,144 copies, not 1000000"),
        ("tile", ("details", "failure"), "strict", "the mean of layers"),
        ("tile", ("details", "photon_loss"), 0, "the mean of layers"),
        ("tile", ("details", "ilp", "gap"), 0.9, "ilp.gap"),
        ("tile", ("details",), {"backend": "stmc", "layers": 1}, 'lack "copies"'),
        ("layout", ("details", "mapper"), "oneadapt", "makes no layout"),
        ("layout", ("figures", "remote"), False, "remote is 0, not False"),
        ("layout", ("figures", "optimal"), None, "no figure 'optimal'"),
        ("layout", ("graph", "outputs", 0, 1), [], "do not cancel"),
        ("layout", ("graph", "measurements", 1, 2), 0.3, "not its circuit"),
        ("layout", ("held",), [[0, 0], [0, 0]], "held twice"),
        ("distributed", ("details", "qpus"), 1, "qpus is at least 2"),
        ("distributed", ("details", "backend"), "oneq", "uses one QPU"),
        ("lattice", ("details", "physical_layers"), 1, "physical_layers is"),
        ("lattice-1", ("details", "skew"), False, "skew is off"),
        ("lattice-1", ("scope",), {"equal to the circuit": "proved"}, "does not hold its circuit"),
    ],
)
def test_a_false_claim_is_rejected_with_its_cause(cli, kind, path, value, cause):
    run = cli("verify -", stdin=json.dumps(edited(kind, path, value)))
    assert run.status == 1
    assert cause in run.err


@pytest.mark.parametrize("kind", ["distributed", "lattice", "tile"])
def test_only_an_optional_key_may_be_dropped(kind):
    whole = saved(kind)
    optional = {"figures", "details", "scope", "unchecked", "labels", "max_link", "network"}
    optional |= {key for key in ("remote", "held") if not whole.get(key)}
    if not whole["remote"]:
        optional.add("k_max")
    for key in whole.keys() - optional:
        with pytest.raises((hamlets.InputError, hamlets.VerificationError)):
            result_from_json({name: value for name, value in whole.items() if name != key})
    for key in whole["graph"]:
        rest = {name: value for name, value in whole["graph"].items() if name != key}
        with pytest.raises((hamlets.InputError, hamlets.VerificationError)):
            result_from_json(whole | {"graph": rest})
    assert result_from_json({name: value for name, value in whole.items() if name not in optional}).verified


def test_a_saved_detail_cannot_forge_a_line_of_the_report(cli):
    deep = json.loads('{"a":' * 400 + "1" + "}" * 400)
    details = {"depth": 1, "Depth": 1, "x\nVerified": "\x1b[2J", "scope": {"all": "proved"}, "deep": deep}
    run = cli("verify -", stdin=json.dumps(edited("lattice-1", ("details",), details)))
    lines = [line.split() for line in run.out.splitlines()]
    assert [line for line in lines if line[0] in ("Depth", "Verified")] == [["Depth", "5"], ["Verified", "yes"]]
    assert "\x1b" not in run.out
    assert "all: proved" not in run.out
