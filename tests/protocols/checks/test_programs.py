import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hamlets
import protocols
from protocols.operations import Op
from protocols.verification import check_protocol


def edited(plan, rows):
    return replace(plan, protocol=replace(plan.protocol, rows=np.array(rows)))


@pytest.mark.parametrize(
    ("source", "dynamic", "layers", "fault"),
    [
        ("qft:2", "eager", None, "is measured before"),
        ("grid:4", "eager", [0, 1, 2, 3], "vertex 1 is measured before 0"),
        (nx.empty_graph(3), "rigid", [0, 1, 2], "before an earlier layer is done"),
    ],
)
def test_measuring_out_of_order_is_rejected(source, dynamic, layers, fault):
    plan = protocols.distribute(source, 1, dynamic=dynamic, layers=layers, capacity=99, protocol="vcg")
    plan = replace(plan, protocol=replace(plan.protocol, slots=np.arange(len(plan.protocol.slots))))
    rows = plan.protocol.rows.tolist()
    measures = [(op, *operands) for op, *operands in rows if op == Op.MEASURE]
    rest = [(op, *operands) for op, *operands in rows if op != Op.MEASURE]
    check_protocol(edited(plan, rest + measures).protocol, plan.partition)
    with pytest.raises(hamlets.VerificationError, match=f"the plan is not {dynamic}"):
        protocols.verify(edited(plan, rest + measures))
    with pytest.raises(hamlets.VerificationError, match=fault):
        protocols.verify(edited(plan, rest + measures[::-1]))
    with pytest.raises(hamlets.VerificationError, match="is never measured"):
        protocols.verify(edited(plan, rest + measures[:-1]))
    with pytest.raises(hamlets.VerificationError, match="not prepared"):
        protocols.verify(edited(plan, measures + rest))


def test_a_plan_over_its_capacity_or_with_a_false_peak_is_rejected(tmp_path):
    path = tmp_path / "plan.json"
    protocols.distribute("qft:4", 1, dynamic="eager", method="bury").save(path)
    document = json.loads(path.read_text())
    smaller = {"hamlets": [{"capacity": 3}]}
    for change, fault in (({"peak": [2]}, r"peak\[0\] is"), ({"network": smaller}, "has no slot")):
        path.write_text(json.dumps(document | change))
        with pytest.raises(hamlets.VerificationError, match=fault):
            protocols.load_plan(path)


def test_a_protocol_that_works_only_on_plus_states_is_rejected_for_a_program():
    program = hamlets.load("qft:2")
    a, b = program.inputs
    swap = [(Op.CX, a, b), (Op.CX, b, a), (Op.CX, a, b)]  # |++> does not notice it

    def check_with_swap(plan):
        rows = plan.protocol.rows.tolist()
        preparations = len(plan.partition.graph)
        check_protocol(edited(plan, rows[:preparations] + swap + rows[preparations:]).protocol, plan.partition)

    check_with_swap(protocols.distribute(program.to_networkx(), 1))
    with pytest.raises(hamlets.VerificationError, match="stabilizer"):
        check_with_swap(protocols.distribute(program, 1))
