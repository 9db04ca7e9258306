import json
from pathlib import Path

import pytest

import hamlets

EXAMPLE = Path(__file__).parents[3] / "examples/network.toml"


def test_a_network_file_is_saved_with_the_plan_and_reads_back_as_json(cli):
    found = cli("distribute grid:4x6 -o plan.json --json --network", EXAMPLE).json
    assert [h["name"] for h in found["network"]["hamlets"]] == ["west", "centre", "east"]
    assert 0.7 < found["fidelity"]["estimate"] < 0.95
    assert cli("verify plan.json --json").json == found
    Path("network").write_text(json.dumps(found["network"]), "utf-16")
    assert cli("distribute grid:4x6 --network network --json").json["links"] == found["links"]
    Path("plan.json").write_text(json.dumps(json.loads(Path("plan.json").read_text()) | {"rounds": 1}))
    assert cli("verify plan.json").status == 1


def test_a_network_file_may_leave_out_capacities_and_links(cli):
    Path("n.toml").write_text("[hamlets.a]\n[hamlets.b]\nmayors = 3")
    network = cli("distribute grid:3x3 --network n.toml --json").json["network"]
    assert network["hamlets"][1] == {"name": "b", "capacity": 5, "mayors": 3}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hamlets = [{}, {}, {}]\nlinks = [[0, 1]]", "disconnected: no links lead from '0' to '2'"),
        ("hamlets = [{}, {}]\nlinks = [[0, 1], [1, 0]]", "listed twice"),
        ("hamlets = [{}, {}]\nlinks = [[0, 'x']]", "names 'x'"),
        ("hamlets = [{}, {}]\nlinks = [{between = [0, 1], fidelity = 1.2}]", "fidelity above 0 and at most 1"),
        ("hamlets = [{capacty = 4}]", "found 'capacty'"),
        ("hamlets = [{capacity = 4}, {}]", "'1' has no capacity"),
        ("hamlets = [{mayors = 0}]", "mayors must be a whole number of at least 1"),
        ("hamlets = [{name = 'a'}, {name = 'a'}]", "different names"),
        ("format = 'hamlets-network/2'", "upgrade"),
        ("\nhamlets = [{name = a}]", "line 2"),
    ],
)
def test_a_bad_network_file_names_its_cause(tmp_path, text, cause):
    (tmp_path / "n.toml").write_text(text)
    with pytest.raises(hamlets.InputError, match=f"n.toml: .*{cause}"):
        hamlets.partition("grid:2x2", network=tmp_path / "n.toml")


def test_a_repeated_json_key_is_refused(tmp_path):
    (tmp_path / "n.json").write_text('{"hamlets": {"a": {}, "b": {}, "a": {}}}')
    with pytest.raises(hamlets.InputError, match="the key 'a' twice"):
        hamlets.partition("grid:2x2", network=tmp_path / "n.json")
