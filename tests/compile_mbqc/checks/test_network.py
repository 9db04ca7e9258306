import json
from dataclasses import replace
from pathlib import Path

import pytest
from oracles import DATA

import compile_mbqc
import hamlets


@pytest.mark.parametrize("mapper", ["sweep", "oneadapt"])
def test_a_link_moved_to_an_unlinked_pair_is_rejected(cli, mapper):
    cli(f"compile grid:3x6 --backend dc-mbqc --qpus 3 --topology line --mapper {mapper} -o out.json")
    document = json.loads(Path("out.json").read_text())
    assert document["scope"]["network links"] == "proved"
    for site in document.get("states") or document["cells"]:
        site[0] = [1, 0, 2][site[0]]  # the middle QPU trades places with one at an end
    run = cli("verify -", stdin=json.dumps(document))
    assert run.status == 1
    assert "which the network does not link" in run.err


def test_a_qpu_must_be_in_the_network():
    layout = compile_mbqc.load(DATA / "fusion-layout-1-rules.json")
    with pytest.raises(hamlets.VerificationError, match="no QPU 2 in a network of 2"):
        compile_mbqc.verify(replace(layout, network=hamlets.Network([9, 9])))


@pytest.mark.parametrize("key", ["network", "rules"])
def test_a_file_cannot_drop_what_it_calls_proved(cli, key):
    document = json.loads((DATA / "fusion-layout-1-rules.json").read_text())
    del document[key]
    assert "but the checker finds: not checked" in cli("verify -", stdin=json.dumps(document)).err
