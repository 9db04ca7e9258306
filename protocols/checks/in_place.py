"""Check that the operations in place are what they stand for, and that resident inputs are there from the start.

`ADVANCE v q` stands for preparing q, joining it to v and measuring v. If v is measured in the plane XY and its signal
is 0, that is a gate on one qubit. `ROTATE g q` stands for preparing g, joining it to q and measuring g, which in the
plane YZ and with signal 0 is a rotation of q. The machine applies those gates, so it always takes the branch in which
these signals are 0. That computes the same as any other branch only if the program is deterministic, which
`verification` sees to.
"""

import numpy as np

from hamlets.base.errors import VerificationError
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from protocols.operations import BY_PROGRAM, Op, Protocol, is_in_place

_PLANES = {Op.ADVANCE: "XY", Op.ROTATE: "YZ"}


def check_in_place(protocol: Protocol, graph: Graph) -> None:
    """The protocol must have passed `check_rules`."""
    if not is_in_place(protocol):
        return
    if not isinstance(graph, Program):
        raise VerificationError("only a program's vertices can be made in place")
    inputs = set(graph.inputs)
    for op, v, q in protocol.rows[np.isin(protocol.rows[:, 0], (*_PLANES, Op.INPUT))].tolist():
        where = f"{Op(op).name} {v} {q}"
        if op == Op.INPUT:
            if v not in inputs:
                raise VerificationError(f"{where}: vertex {v} is no input")
        elif v not in graph.measurements or graph.measurements[v].plane != _PLANES[op]:
            raise VerificationError(f"{where}: the program does not measure vertex {v} in the plane {_PLANES[op]}")
        elif (q if op == Op.ADVANCE else v) in inputs:
            raise VerificationError(f"{where}: an input does not start in |+>")


def check_resident(protocol: Protocol, graph: Graph) -> None:
    """Every input must start before the first Bell pair, and before the program's first measurement."""
    if not isinstance(graph, Program):
        raise VerificationError("the plan has resident inputs, but a bare graph has no inputs")
    op, first, _ = protocol.rows.T
    is_under_way = np.isin(op, (Op.BELL, *BY_PROGRAM)).cumsum() > 0
    late = first[is_under_way & np.isin(op, (Op.PREPARE, Op.INPUT)) & np.isin(first, graph.inputs)]
    if len(late):
        raise VerificationError(f"the inputs are not resident: vertex {late[0]} starts after the work has begun")
