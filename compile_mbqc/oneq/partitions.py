"""OneQ's partitions (section 4): runs of dependency layers that stay planar.

Qubits are sorted by dependency layer and cut greedily into the longest runs that are planar, so that each can be laid
out in two dimensions. Where the paper takes maximal planar subgraphs of a layer that is not planar, this takes the
longest planar run of its qubits.
"""

from bisect import bisect_left
from typing import Any, NamedTuple

import numpy as np

from compile_mbqc.mapping.job import Job
from compile_mbqc.mapping.pieces import Piece
from compile_mbqc.results.figures import measurement_waits

# The dependency layers in a partition. Set by trial: more leave fewer edges to shuffle, but photons wait longer.
_MOST_LAYERS = 8


class Partitions(NamedTuple):
    partition: dict[int, int]  # of each qubit; the numbers rise in the order to map them
    rotation: dict[int, list[int]]  # each qubit's neighbours within its partition, clockwise


def dependency_layers(job: Job) -> list[int]:
    """Each vertex's dependency layer, which is how long it would wait for its basis if all were made at once."""
    all_at_once = np.zeros(len(job.graph), np.int64)
    return list(measurement_waits(all_at_once, job.dependencies).tolist())


def planar_partitions(piece: Piece, layer: list[int], most: int) -> Partitions:
    """Cut a piece into planar partitions of at most `most` qubits, given each qubit's dependency `layer`."""
    import networkx as nx

    graph = nx.Graph(piece.neighbours)
    order = sorted(piece.neighbours, key=layer.__getitem__)
    partition: dict[int, int] = {}
    rotation: dict[int, list[int]] = {}
    start = 0
    while start < len(order):
        too_late = layer[order[start]] + _MOST_LAYERS
        candidates = [qubit for qubit in order[start : start + most] if layer[qubit] < too_late]
        run = _planar_prefix(graph, candidates)
        _, embedding = nx.check_planarity(graph.subgraph(run))
        partition |= dict.fromkeys(run, start)
        rotation |= embedding.get_data()
        start += len(run)
    return Partitions(partition, rotation)


def _planar_prefix(graph: Any, qubits: list[int]) -> list[int]:
    """The longest prefix that is planar. Bisection finds it, since no further qubit can restore planarity."""
    import networkx as nx

    def crosses_up_to(last: int) -> bool:
        return not nx.is_planar(graph.subgraph(qubits[: last + 1]))

    if nx.is_planar(graph.subgraph(qubits)):
        return qubits
    first_crossing = bisect_left(range(len(qubits)), True, key=crosses_up_to)
    return qubits[:first_crossing]
