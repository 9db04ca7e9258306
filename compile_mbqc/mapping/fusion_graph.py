"""OneQ's fusion graph (section 5): a node for each resource state and an edge for each fusion, before any routing.

A qubit becomes a chain of states, as long as it takes to give a leaf to each of its edges and stubs (the paper's degree
increment), and an edge fuses a leaf of each chain (graph connection). A line takes one state a vertex, with its end as
a leaf (line extension).
"""

from collections.abc import Mapping
from typing import NamedTuple

from compile_mbqc.mapping.pieces import Piece, Stub, Use


class FusionGraph(NamedTuple):
    qubit: list[int]  # that each node is a part of
    step: list[int]  # at which each node is first needed
    edges: list[tuple[int, int]]
    stubs: list[tuple[int, Stub]]  # each stub, after the node that keeps a leaf for it

    def add_node(self, qubit: int, step: int) -> int:
        self.qubit.append(qubit)
        self.step.append(step)
        return len(self.qubit) - 1


def fusion_graph(piece: Piece, leaves: int, rotation: Mapping[int, list[int]]) -> FusionGraph:
    """The fusion graph of a piece, from stars with this many `leaves`.

    A chain takes its edges in the order of `rotation` where that lists them, which keeps a planar graph planar, and
    otherwise as they are needed.
    """
    graph = FusionGraph([], [], [], [])
    node_for: dict[tuple[int, int], int] = {}  # for (u, v), the node of u that holds its edge to v
    for qubit in piece.neighbours:
        stubs = _stubs_in_order(piece, qubit, rotation.get(qubit, []))
        node = graph.add_node(qubit, piece.birth[qubit])
        unused = leaves
        for i, stub in enumerate(stubs):
            more_to_come = i < len(stubs) - 1
            if unused == 1 and more_to_come:  # the last leaf has to extend the chain
                previous = node
                node = graph.add_node(qubit, max(stub.step, graph.step[previous]))
                graph.edges.append((previous, node))
                unused = leaves
            unused -= 1
            if stub.use is Use.EDGE:
                node_for[qubit, stub.partner] = node
            else:
                graph.stubs.append((node, stub))
    graph.edges.extend((node, node_for[v, u]) for (u, v), node in node_for.items() if u < v)
    return graph


def _stubs_in_order(piece: Piece, qubit: int, clockwise: list[int]) -> list[Stub]:
    """Every leaf that a qubit needs: first for the edges of the planar embedding, and then the rest by step."""
    embedded = [Stub(piece.birth[qubit], Use.EDGE, u) for u in clockwise]
    other_edges = [Stub(piece.birth[u], Use.EDGE, u) for u in set(piece.neighbours[qubit]) - set(clockwise)]
    return embedded + sorted(other_edges + piece.stubs[qubit])
