"""OneQ's partitions (section 4): runs of dependency layers that stay planar."""

from bisect import bisect_left

import numpy as np

from compile_mbqc.mapping.job import Job
from compile_mbqc.mapping.photons import Piece
from compile_mbqc.results.figures import measurement_waits

_MOST_LAYERS = 8


def dependency_layers(job: Job) -> list[int]:
    return list(measurement_waits(np.zeros(len(job.graph), np.int64), job.dependencies).tolist())


def planar_partitions(piece: Piece, layer: list[int], most: int) -> tuple[dict[int, int], dict[int, list[int]]]:
    """Each qubit's partition, and its neighbours there in clockwise order. A partition has at most `most` qubits.

    Where the paper takes maximal planar subgraphs of a layer, this takes the longest planar run of its vertices.
    """
    import networkx as nx

    graph, order = nx.Graph(piece.near), sorted(piece.near, key=layer.__getitem__)
    partition: dict[int, int] = {}
    rotation: dict[int, list[int]] = {}
    while (start := len(partition)) < len(order):
        run = [qubit for qubit in order[start : start + most] if layer[qubit] < layer[order[start]] + _MOST_LAYERS]
        if not nx.is_planar(graph.subgraph(run)):
            run = run[
                : bisect_left(range(len(run)), True, key=lambda i: not nx.is_planar(graph.subgraph(run[: i + 1])))
            ]
        partition |= dict.fromkeys(run, start)
        rotation |= nx.check_planarity(graph.subgraph(run))[1].get_data()
    return partition, rotation
