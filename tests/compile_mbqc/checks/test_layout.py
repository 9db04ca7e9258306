import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from photonics import makes_its_graph

import compile_mbqc
import hamlets


@pytest.fixture(scope="module")
def layout():
    return compile_mbqc.compile("qft:4", "dc-mbqc", qpus=2, grid=3, k_max=1)


def accepted(result):
    try:
        compile_mbqc.verify(result)
    except hamlets.VerificationError:
        return False
    return True


def test_dropping_any_fusion_is_rejected(layout):
    for name in ("fusions", "remote"):
        rows = getattr(layout, name)
        assert len(rows) > 1
        assert not any(accepted(replace(layout, **{name: np.delete(rows, i, axis=0)})) for i in range(len(rows)))


@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_the_checker_agrees_with_stim_when_two_photons_of_a_state_trade_places(layout, seed):
    rng = random.Random(seed)
    state = rng.randrange(len(layout.states))
    p, q = rng.sample(range(5), 2)
    arrays = {}
    for name, state_columns in {"vertices": [0], "fusions": [0, 2], "remote": [0, 2]}.items():
        arrays[name] = getattr(layout, name).copy()
        for column in state_columns:
            states = arrays[name][:, column]
            photons = arrays[name][:, column + 1]  # a view, so the swap below edits the copy
            is_p = (states == state) & (photons == p)
            is_q = (states == state) & (photons == q)
            photons[is_p] = q
            photons[is_q] = p
    edited = replace(layout, rules=None, **arrays)
    assert accepted(edited) == makes_its_graph(edited, seed)


def changed(rows, at, value):
    rows = rows.copy()
    rows[at] = value
    return rows


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda good: {"states": changed(good.states, 1, good.states[0])}, "used twice"),
        (lambda good: {"states": changed(good.states, (0, 2), 3)}, "off the grid"),
        (lambda good: {"states": changed(good.states, 0, (0, 99, 9, 9)), "grid": (10, 10)}, "cannot fuse"),
        (lambda good: {"vertices": changed(good.vertices, 0, good.fusions[0, :2])}, "a photon is used twice"),
        (lambda good: {"vertices": changed(good.vertices, (0, 1), 5)}, "no photon"),
        (lambda good: {"remote": changed(good.remote, (0, 4), good.states[0, 1])}, "both computes and connects"),
        (lambda good: {"remote": changed(good.remote, (0, 4), good.remote[1, 4])}, "over k_max"),
        (lambda good: {"held": np.array([[0, 99]])}, "used twice|both computes"),
        (lambda good: {"max_link": 0}, "over the limit"),
    ],
)
def test_a_layout_that_the_hardware_cannot_make_is_rejected(layout, change, fault):
    with pytest.raises(hamlets.VerificationError, match=fault):
        compile_mbqc.verify(replace(layout, **change(layout)))


@pytest.mark.parametrize(
    ("change", "status", "cause"),
    [
        (lambda saved: {"figures": {"depth": 1}}, 1, "depth is"),
        (lambda saved: {"graph": saved["graph"] | {"dependencies": []}}, 1, "a dependency"),
        (lambda saved: {"graph": saved["graph"] | {"dependencies": [[0, 1], [1, 0]]}}, 1, "a cycle"),
        (lambda saved: {"format": "fusion-layout/2"}, 2, "upgrade"),
        (lambda saved: {"states": [[0, 0]]}, 2, "rows of 4"),
        (lambda saved: {"graph": saved["graph"] | {"dependencies": saved["graph"]["dependencies"][::-1]}}, 0, ""),
    ],
)
def test_an_edited_file(cli, layout, change, status, cause):
    layout.save("layout.json")
    document = json.loads(Path("layout.json").read_text())
    Path("layout.json").write_text(json.dumps(document | change(document)))
    run = cli("verify layout.json")
    assert run.status == status
    assert cause in run.err
