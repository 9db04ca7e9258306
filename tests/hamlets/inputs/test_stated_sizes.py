"""A graph that is too large for its job is refused by the size that it states, before it is built."""

from pathlib import Path

import pytest

import compile_mbqc
import hamlets
import protocols
from hamlets.base.limits import size_check

# Each would fail in another way if it were read to its end.
FILES = {
    "g.graph": "2000000 5\n",
    "g.col": "p edge 2000000 5\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real general\n2000000 2000000 5\n",
    "g.net": "*Vertices 2000000\nx\n",
    "g.hgr": "5 2000000\n",
    "g.g6": "~~??F???\n",
    "g.graphml": "<graphml><graph>" + "<node " * 200_000 + "</graph>",
    "g.gml": "graph [" + "node\n[" * 200_000,
    "g.json": '{"id":' * 200_000,
}


@pytest.fixture
def nothing_is_built(monkeypatch):
    monkeypatch.setattr("hamlets.inputs.generators.from_edges", lambda *_: pytest.fail("the graph was built"))


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_refused_by_its_stated_size(cli, name):
    Path(name).write_text(FILES[name])
    assert "limit is 200 vertices" in cli(f"distribute {name} -k 2 --method exact").err


@pytest.mark.parametrize(
    ("command", "limit"),
    [
        ("compile grid:600x600", "limit of 1,000,000"),
        ("distribute grid:600x600 -k 2 --method saran-vazirani", "4,000,000"),
        ("distribute grid:600x600 -k 4097", "limit of 4,096"),
    ],
)
def test_a_generator_is_refused_by_its_size(cli, nothing_is_built, command, limit):
    assert limit in cli(command).err


def test_the_python_entry_points_refuse_as_early(nothing_is_built):
    for split in (hamlets.partition, protocols.distribute):
        with pytest.raises(hamlets.InputError, match="200 vertices"):
            split("grid:600x600", 2, method="exact")
    with pytest.raises(hamlets.InputError, match="to compile"):
        compile_mbqc.compile("grid:600x600")
    with pytest.raises(hamlets.InputError, match="photons"):
        compile_mbqc.compile([(0, 1)], resource_state="grid:600x600")


@pytest.mark.parametrize("name", ["grid:40x40x40", "rhg:20", "qaoa:230", "complete:500"])
def test_a_generator_states_its_true_size_within_the_block_only(name):
    stated = []
    with size_check(lambda *size: stated.append(size)):
        graph = hamlets.load(name)
    hamlets.load(name)
    assert stated == [(len(graph), len(graph.edges))]


def test_an_edge_is_not_taken_for_a_stated_size(read):
    with size_check(lambda *_: pytest.fail("a size was stated")):
        assert len(read("g.txt", "500000 600000\n600000 7\n")) == 3


def test_an_error_that_comes_of_a_memory_error_says_so(cli, monkeypatch):
    def pass_on(*_):
        try:
            raise MemoryError
        except MemoryError as error:
            raise hamlets.InputError(str(error)) from None

    monkeypatch.setattr("hamlets.inputs.loading.generate", pass_on)
    result = cli("distribute grid:2x2 -k 2")
    assert (result.status, "more memory" in result.err) == (2, True)
