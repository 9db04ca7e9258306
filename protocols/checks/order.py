"""Check that a dynamic protocol measures the right vertices in a valid order."""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from protocols.checks.rules import forbid
from protocols.operations import Op, Protocol


def check_order(protocol: Protocol, graph: Graph, kind: str | None, layers: Array | None) -> None:
    """A static protocol (`kind` None) measures no vertex. The protocol must have passed `check_rules`."""
    order = protocol.rows[protocol.rows[:, 0] == Op.MEASURE, 1]
    time = np.full(len(graph), len(order))
    time[order] = np.arange(len(order))
    if layers is None:
        due, needs = np.zeros(len(graph), bool), np.zeros((0, 2), int)
    elif isinstance(graph, Program):
        due = np.isin(np.arange(len(graph)), list(graph.measurements))
        needs = np.array([(u, v) for v, m in graph.measurements.items() for u in (*m.adapt, *m.flip)], int).reshape(
            -1, 2
        )
    else:
        due, arcs = layers < layers.max(), np.concatenate((graph.edges, graph.edges[:, ::-1]))
        needs = arcs[layers[arcs[:, 0]] < layers[arcs[:, 1]]]
    forbid(due != (time < len(order)), lambda v: f"vertex {v} {'is never' if due[v] else 'must not be'} measured")
    forbid(time[needs[:, 0]] >= time[needs[:, 1]], lambda i: f"vertex {needs[i, 1]} is measured before {needs[i, 0]}")
    if kind == "rigid" and layers is not None:
        forbid(np.diff(layers[order]) < 0, lambda i: f"vertex {order[i]} is measured before an earlier layer is done")
