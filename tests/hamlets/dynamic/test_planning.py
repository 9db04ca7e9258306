from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from simulation import circuits

import hamlets


@given(circuits(most_qubits=6, most_gates=30), st.sampled_from(["plain", "simplified"]))
def test_eager_never_needs_more_capacity_than_rigid(circuit, translation):
    rigid = hamlets.partition(circuit, 1, dynamic="rigid", method="bury", translation=translation)
    eager = hamlets.partition(circuit, 1, dynamic="eager", method="bury", translation=translation)
    assert eager.network.capacities <= rigid.network.capacities <= (len(rigid.graph),)


def test_a_cluster_state_needs_two_columns_or_one_and_a_vertex(cli):
    Path("columns.csv").write_text("vertex,layer\n" + "".join(f"{v},{v // 6}\n" for v in range(60)))
    assert cli("distribute grid:10x6 -k 1 --dynamic rigid --layers columns.csv --json").json["peak"] == [12]
    assert cli("distribute grid:10x6 -k 1 --dynamic eager --layers columns.csv --json").json["peak"] == [7]
    run = cli("distribute grid:10x6 -k 2 --dynamic rigid --layers columns.csv --capacity 5")
    assert run.status == 2
    assert "the smallest equal capacity that can be scheduled on 2 hamlets is 6" in run.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dynamic": "rigid"}, "give its layers"),
        ({"layers": [0] * 4}, "for a dynamic plan"),
        ({"dynamic": "lazy"}, "choose from rigid, eager"),
        ({"dynamic": "eager", "layers": [0] * 3}, "3 layers are given for 4"),
    ],
)
def test_a_bad_dynamic_request_names_its_cause(options, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        hamlets.partition("grid:4", 2, **options)
