"""Check that a dynamic protocol measures the right vertices in a valid order."""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from protocols.checks.rules import forbid
from protocols.operations import Protocol, measured_vertices


def check_order(protocol: Protocol, graph: Graph, kind: str | None, layers: Array | None) -> None:
    """A static protocol (`kind` None) measures no vertex. The protocol must have passed `check_rules`."""
    order = measured_vertices(protocol.rows)
    time = np.full(len(graph), len(order))
    time[order] = np.arange(len(order))
    due, needs = _requirements(graph, layers)
    is_measured = time < len(order)
    forbid(due != is_measured, lambda v: f"vertex {v} {'is never' if due[v] else 'must not be'} measured")
    earlier, later = needs.T
    forbid(time[earlier] >= time[later], lambda i: f"vertex {later[i]} is measured before {earlier[i]}")
    if kind == "rigid" and layers is not None:
        forbid(np.diff(layers[order]) < 0, lambda i: f"vertex {order[i]} is measured before an earlier layer is done")


def _requirements(graph: Graph, layers: Array | None) -> tuple[Array, Array]:
    """Whether each vertex is to be measured, and rows (u, v) where u must be measured before v."""
    if layers is None:
        return np.zeros(len(graph), bool), np.zeros((0, 2), int)
    if isinstance(graph, Program):
        due = np.isin(np.arange(len(graph)), list(graph.measurements))
        needs = [(u, v) for v, m in graph.measurements.items() for u in (*m.adapt, *m.flip)]
        return due, np.array(needs, int).reshape(-1, 2)
    arcs = np.concatenate((graph.edges, graph.edges[:, ::-1]))
    return layers < layers.max(), arcs[layers[arcs[:, 0]] < layers[arcs[:, 1]]]
