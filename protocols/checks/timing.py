"""Check that a dynamic protocol is `rigid` or `eager` as it says, and that a program's layers are its own.

Both modes make a vertex in the first step that measures it or a neighbour. An eager step measures one vertex. A rigid
step measures one layer, and makes the next layer too.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from protocols.checks.rules import forbid
from protocols.operations import Op, Protocol, measured_vertices


def checked_births(protocol: Protocol, graph: Graph, kind: str, layers: Array, *, resident: bool) -> Array:
    """The step in which each vertex is made. The protocol must have passed `check_order`."""
    if isinstance(graph, Program):
        check_depths(graph, layers)
    order = measured_vertices(protocol.rows)
    if kind == "rigid":
        last_step = layers.astype(np.int64)
        births = (last_step - 1).clip(0)
    else:
        last_step = np.full(len(graph), len(order))
        last_step[order] = range(len(order))
        births = last_step.copy()
    for vertex, neighbour in (graph.edges.T, graph.edges.T[::-1]):
        np.minimum.at(births, vertex, last_step[neighbour])
    if resident and isinstance(graph, Program):
        births[list(graph.inputs)] = 0

    op, qubit, _ = protocol.rows.T
    makes_vertex = (op == Op.PREPARE) & (qubit < len(graph))
    made = qubit[makes_vertex]
    found = np.cumsum(op == Op.MEASURE)[makes_vertex]
    due = np.searchsorted(last_step[order], births[made])
    forbid(
        found != due,
        lambda i: f"the plan is not {kind}: vertex {made[i]} is made after {found[i]} measurements, not {due[i]}",
    )
    return births


def check_depths(program: Program, layers: Array) -> None:
    """A measurement lies one layer past those that it depends on, and the outputs one past all measurements."""
    layer = layers.tolist()
    due = np.full(len(program), max((layer[v] + 1 for v in program.measurements), default=0))
    for v, measurement in program.measurements.items():
        due[v] = max((layer[u] + 1 for u in measurement.adapt + measurement.flip), default=0)
    forbid(layers != due, lambda v: f"the feed-forward puts vertex {v} in layer {due[v]}, not {layer[v]}")
