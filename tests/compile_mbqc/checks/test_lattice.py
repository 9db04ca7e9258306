from dataclasses import replace

import numpy as np
import pytest
from oracles import DATA

import compile_mbqc
import hamlets


@pytest.fixture(scope="module")
def lattice():
    return compile_mbqc.compile("qft:5", "dc-mbqc", mapper="oneadapt", qpus=2, grid=3, max_link=3)


def test_dropping_or_doubling_any_link_is_rejected(lattice):
    for name in ("links", "remote"):
        rows = getattr(lattice, name)
        assert len(rows) > 1
        for i in range(len(rows)):
            for edited in (np.delete(rows, i, axis=0), np.vstack((rows, rows[i]))):
                with pytest.raises(hamlets.VerificationError):
                    compile_mbqc.verify(replace(lattice, **{name: edited}))


@pytest.mark.parametrize(
    ("cells", "links", "fault"),
    [
        ([(0, 0, 0), (0, 1, 0), (0, 1, 1)], [(0, 1), (1, 2)], None),
        ([(0, 0, 0), (0, 1, 0), (0, 0, 0)], [(0, 1), (1, 2)], "used twice"),
        ([(0, 0, 0), (0, 1, 0), (1, 2, 1)], [(0, 1), (1, 2)], "cannot link"),
        ([(1, 0, 0), (0, 1, 0), (1, 1, 0)], [(0, 1), (1, 2)], "two links in one direction"),
        ([(0, 0, 0), (0, 1, 0), (4, 1, 0)], [(0, 1), (1, 2)], "over the limit"),
        ([(0, 0, 0), (0, 1, 0), (0, 1, 1)], [(0, 1), (1, 3)], "does not exist"),
        ([(0, 0, 0), (0, 1, 0)], [(0, 1)], "exactly the program's vertices"),
    ],
)
def test_each_rule_of_a_lattice(cells, links, fault):
    made = compile_mbqc.Lattice(
        graph=hamlets.load("grid:3"),
        dependencies=np.zeros((0, 2), int),
        grid=(3, 3),
        max_link=3,
        cells=np.array([(0, layer, x, y, v) for v, (layer, x, y) in enumerate(cells)]),
        links=np.array(links),
        remote=np.zeros((0, 3), int),
    )
    if fault is None:
        compile_mbqc.verify(made)
        assert made.figures == {"depth": 1, "remote": 0, "longest_link": 0, "measurement_wait": 0}
    else:
        with pytest.raises(hamlets.VerificationError, match=fault):
            compile_mbqc.verify(made)


def test_mayors_must_leave_the_programs_graph():
    lattice = compile_mbqc.load(DATA / "lattice-2.json")
    n = len(lattice.graph)
    for mayors, fault in [
        ([], "exactly the program's vertices"),
        ([0, n], "not numbered after"),
        ([n, n], "not numbered"),
    ]:
        with pytest.raises(hamlets.VerificationError, match=fault):
            compile_mbqc.verify(replace(lattice, mayors=np.array(mayors, int).reshape(-1, 2)))
    for name in ("links", "remote"):
        for i in range(len(getattr(lattice, name))):
            with pytest.raises(hamlets.VerificationError):
                compile_mbqc.verify(
                    replace(lattice, rules=None, **{name: np.delete(getattr(lattice, name), i, axis=0)})
                )
