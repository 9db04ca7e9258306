import json

import networkx as nx
import pytest

import hamlets
import protocols


@pytest.fixture
def path(tmp_path):
    protocols.distribute("grid:3x3", 2, method="bury").save(tmp_path / "plan.json")
    return tmp_path / "plan.json"


def test_a_plan_comes_back_whole(tmp_path):
    labels = ['a "b"\n', 1, "1", (2, ("é", 3)), 0.5]
    plan = protocols.distribute(nx.relabel_nodes(nx.cycle_graph(5), dict(enumerate(labels))), 2, protocol="vcg")
    plan.save(tmp_path / "a.json")
    again = protocols.load_plan(tmp_path / "a.json")
    again.save(tmp_path / "b.json")
    assert again.partition.assignment == plan.partition.assignment
    assert list(again.protocol) == list(plan.protocol)
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()


def test_a_files_claim_to_be_verified_is_not_believed(path):
    assert not protocols.load_plan(path, verify=False).verified


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"format": "hamlets-plan/9"}, hamlets.InputError, "upgrade hamlets"),
        ({"format": None}, hamlets.InputError, 'expected "format"'),
        ({"assignment": [0]}, hamlets.InputError, "1 entries for 9 vertices"),
        ({"assignment": [5] * 9}, hamlets.InputError, "outside 0 to 1"),
        ({"qubits": [[0, 0], [0]]}, hamlets.InputError, "rows of 2"),
        ({"operations": [["T", 0]]}, hamlets.InputError, "unknown operation 'T'"),
        ({"operations": [["CZ", 0]]}, hamlets.InputError, "in pairs"),
        ({"operations": []}, hamlets.VerificationError, "vertex 0 is not there"),
        ({"graph": {"vertices": 9, "edges": [[0, 1]]}}, hamlets.VerificationError, "stabilizer"),
        ({"hamlets": 7}, hamlets.VerificationError, "hamlets is 2, not 7"),
        (
            {"costs": {"cut_edges": 0, "vcg": 0, "cut_rank": 0, "lower_bound": 0}},
            hamlets.VerificationError,
            "cut_edges is",
        ),
    ],
)
def test_an_edited_plan_is_rejected(path, change, error, cause):
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(error, match=cause):
        protocols.load_plan(path)


def test_a_truncated_plan_is_rejected(path):
    path.write_text(path.read_text()[:-40])
    with pytest.raises(hamlets.InputError, match="plan.json: line .*cut short"):
        protocols.load_plan(path)
