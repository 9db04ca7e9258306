"""What is to be compiled: a graph, its dependencies, an order to build it in, and its share-out over QPUs."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from compile_mbqc.mapping.order import build_order
from hamlets.base.arrays import Array
from hamlets.model.graph import Graph, from_edges
from hamlets.model.program import Program
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.matching import stars


class Job(NamedTuple):
    graph: Graph
    dependencies: Array  # rows (u, v), sorted so that all rows into u come before any out of it
    birth: Array  # the step at which a narrow measurement order first needs each vertex
    death: Array  # and the step at which it measures it


def job_for(graph: Graph) -> Job:
    timeline = build_order(graph)
    dependencies = graph.dependencies if isinstance(graph, Program) else np.zeros((0, 2), np.int32)
    return Job(graph, dependencies, timeline.birth, timeline.death)


def share_of(job: Job, inside: Array) -> Job:
    """The job of some vertices alone: the edges and the direct dependencies among them."""
    number = np.cumsum(inside) - 1
    edges, dependencies = (number[pairs[inside[pairs].all(axis=1)]] for pairs in (job.graph.edges, job.dependencies))
    labels = [label for label, kept in zip(job.graph.labels, inside, strict=True) if kept]
    return Job(from_edges(labels, edges), dependencies, job.birth[inside], job.death[inside])


class Qubits(NamedTuple):
    """Vertices and their copies on other QPUs. Qubit v < n is vertex v; every edge joins qubits of one QPU."""

    vertex: list[int]
    qpu: list[int]
    near: list[list[int]]
    remote: list[tuple[int, int]]  # a qubit, and the copy that one remote link makes of it
    birth: list[int]
    order: list[int]  # by birth; within a step, what is measured first comes last, once its neighbours are there


def qubits_for(job: Job, homes: Array | None = None) -> Qubits:
    """A cut costs one remote link for each vertex of its cover, since a copy serves all that vertex's edges there."""
    n = len(job.graph)
    homes = np.zeros(n, np.int32) if homes is None else homes
    vertex, qpu, birth, remote = list(range(n)), homes.tolist(), job.birth.tolist(), []
    near = [[u for u in job.graph.neighbours(v) if qpu[u] == qpu[v]] for v in range(n)]
    cover = [
        (min(birth[w] for w in leaves), u, leaves)
        for (u,), leaves in stars(pair_blocks(job.graph, homes, homes.max() + 1)).sides()
    ]
    holders: dict[int, list[int]] = {}
    load = Counter(qpu[leaves[0]] for *_, leaves in cover)
    for needed, u, leaves in sorted(cover):
        copy, source = len(vertex), min(holders.setdefault(u, [u]), key=lambda qubit: load[qpu[qubit]])
        load[qpu[source]] += 1  # a copy may be copied in turn, which spreads the links over the QPUs
        holders[u].append(copy)
        remote.append((source, copy))
        vertex.append(u)
        qpu.append(qpu[leaves[0]])
        birth.append(max(needed, birth[u]))
        near.append(leaves)
        for w in leaves:
            near[w].append(copy)
    dies_at_once = (job.death[vertex] == birth) & (np.arange(len(vertex)) < n)
    return Qubits(vertex, qpu, near, remote, birth, np.lexsort((job.death[vertex], dies_at_once, birth)).tolist())
