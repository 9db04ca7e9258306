"""OneQ's fusion graph (section 5): a node for each resource state and an edge for each fusion, before any routing."""

from collections.abc import Mapping
from typing import NamedTuple

from compile_mbqc.mapping.photons import Piece, Stub


class FusionGraph(NamedTuple):
    qubit: list[int]  # of each node
    step: list[int]  # at which it is first needed
    edges: list[tuple[int, int]]
    stubs: list[tuple[int, Stub]]


def fusion_graph(piece: Piece, leaves: int, rotation: Mapping[int, list[int]]) -> FusionGraph:
    """A vertex is a chain of states (degree increment), and an edge fuses two of their leaves (graph connection).

    A line takes one state a vertex, with its end as a leaf (line extension). A chain takes its edges in the order
    of `rotation` where that lists them, which keeps a planar graph planar, and otherwise as they are needed.
    """
    graph = FusionGraph([], [], [], [])
    node_for: dict[tuple[int, int], int] = {}
    for qubit, near in piece.near.items():
        around = rotation.get(qubit, [])
        later = sorted([*((piece.birth[u], ("edge", u)) for u in set(near) - set(around)), *piece.stubs[qubit]])
        uses = [(piece.birth[qubit], ("edge", u)) for u in around] + later
        room = leaves
        graph.qubit.append(qubit)
        graph.step.append(piece.birth[qubit])
        for i, (step, use) in enumerate(uses):
            if room == 1 and i < len(uses) - 1:
                graph.edges.append((len(graph.qubit) - 1, len(graph.qubit)))
                graph.qubit.append(qubit)
                graph.step.append(max(step, graph.step[-1]))
                room = leaves
            room -= 1
            if use[0] == "edge":
                node_for[qubit, use[1]] = len(graph.qubit) - 1
            else:
                graph.stubs.append((len(graph.qubit) - 1, use))
    graph.edges.extend((node, node_for[v, u]) for (u, v), node in node_for.items() if u < v)
    return graph
