"""Reduce each hamlet to as many qubits as its cut rank against the rest.

A hamlet's core vertices are a basis of the rows of its cut. Any other vertex's cut edges are the sum of those of some
core vertices. So the graph state is the state of the cut edges among core vertices, then a CX from each other vertex
onto the core vertices that it sums, and then a CZ for each edge inside a hamlet. Only the first step is not local.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.gf2 import Span, set_bits
from hamlets.model.graph import Graph
from hamlets.transfers.blocks import hamlet_blocks
from hamlets.transfers.rank import pivot_rows


class Core(NamedTuple):
    vertices: Array  # in rising order
    edges: Array  # the cut edges among them


def core_of(graph: Graph, homes: Array) -> Core:
    blocks = hamlet_blocks(graph, homes)
    vertices = np.sort(blocks.vertex[pivot_rows(blocks)])
    cut = cut_edges_of(graph, homes)
    return Core(vertices, cut[np.isin(cut, vertices).all(axis=1)])


def cut_edges_of(graph: Graph, homes: Array) -> Array:
    edges = graph.edges
    return np.asarray(edges[homes[edges[:, 0]] != homes[edges[:, 1]]])


def spreading_gates(graph: Graph, homes: Array, core: Core) -> list[tuple[int, int]]:
    """The control and the target of each CX that turns the core's state into that of all the cut edges."""
    # The core's columns span the others, so they are enough to tell which rows add up to which.
    column = {v: i for i, v in enumerate(core.vertices.tolist())}
    cut = cut_edges_of(graph, homes)
    arcs = np.concatenate((cut, cut[:, ::-1]))
    rows: dict[int, int] = defaultdict(int)
    for u, v in arcs[np.isin(arcs[:, 1], core.vertices)].tolist():
        rows[u] |= 1 << column[v]

    spans: dict[int, Span] = defaultdict(Span)
    basis: dict[int, list[int]] = defaultdict(list)
    for v in column:
        spans[homes[v]].express(rows.pop(v))
        basis[homes[v]].append(v)
    return [(v, basis[homes[v]][i]) for v, row in rows.items() for i in set_bits(spans[homes[v]].express(row))]
