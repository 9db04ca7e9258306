"""Assignments, layers and networks, with a few characters cut out or put in."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("option", "text"),
    [
        ("--assignment", "vertex,hamlet\n0,0\n1,0\n2,1\n3,1\n"),
        ("--dynamic rigid --layers", '{"0": 0, "1": 1, "2": 2, "3": 3}'),
        (
            "--network",
            '{"hamlets": [{"capacity": 2, "mayors": 1}, {"capacity": 2}], "links": [{"between": [0, 1], "cost": 2}]}',
        ),
    ],
)
@settings(max_examples=80)
@given(at=st.integers(0, 999), cut=st.integers(0, 6), junk=st.text('0129-.e \n,;"[]{}', max_size=4))
def test_a_damaged_side_file_gives_a_plan_or_exit_2(cli, option, text, at, cut, junk):
    at %= len(text)
    damaged = text[:at] + junk + text[at + cut :]
    run = cli(f"distribute grid:4 -k 2 --effort fast {option} -", stdin=damaged)
    assert run.status in (0, 2)
