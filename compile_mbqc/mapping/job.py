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
    """A graph to compile, with the steps between which each vertex is alive."""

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
    new_number = np.cumsum(inside) - 1

    def kept_pairs(pairs: Array) -> Array:
        both_inside = inside[pairs].all(axis=1)
        return np.asarray(new_number[pairs[both_inside]])

    labels = [label for label, kept in zip(job.graph.labels, inside, strict=True) if kept]
    graph = from_edges(labels, kept_pairs(job.graph.edges))
    return Job(graph, kept_pairs(job.dependencies), job.birth[inside], job.death[inside])


class RemoteLink(NamedTuple):
    """A fusion between two QPUs, which copies a qubit from one to the other."""

    source: int
    copy: int


class Qubits(NamedTuple):
    """The vertices, and their copies on other QPUs. Qubit v < n is vertex v; every edge joins qubits of one QPU."""

    vertex: list[int]  # that each qubit is, or is a copy of
    qpu: list[int]
    neighbours: list[list[int]]  # of each qubit
    remote: list[RemoteLink]
    birth: list[int]
    order: list[int]  # by birth; within a step, what is measured first comes last, once its neighbours are there


class _Star(NamedTuple):
    """Cut edges from one vertex to its neighbours on one other QPU. Stars sort by when they are needed."""

    step: int
    centre: int
    leaves: list[int]


def qubits_for(job: Job, homes: Array | None = None) -> Qubits:
    """Put each vertex on its home QPU (by default all on one), and add the copies that take over the cut edges.

    A cut costs one remote link for each vertex of its cover, since a copy serves all that vertex's edges there.
    """
    n = len(job.graph)
    if homes is None:
        homes = np.zeros(n, np.int32)
    vertex = list(range(n))
    qpu = homes.tolist()
    birth = job.birth.tolist()
    near = [[u for u in job.graph.neighbours(v) if qpu[u] == qpu[v]] for v in range(n)]

    cover = []
    for (centre,), leaves in stars(pair_blocks(job.graph, homes, homes.max() + 1)).sides():
        cover.append(_Star(min(birth[leaf] for leaf in leaves), centre, leaves))

    remote = []
    holders: dict[int, list[int]] = {}  # of a vertex: itself and its copies so far
    links_at = Counter(qpu[star.leaves[0]] for star in cover)  # each QPU's, starting with those that it receives
    for step, centre, leaves in sorted(cover):
        # A copy may be copied in turn, which spreads the links over the QPUs.
        source = min(holders.setdefault(centre, [centre]), key=lambda qubit: links_at[qpu[qubit]])
        links_at[qpu[source]] += 1
        copy = len(vertex)
        holders[centre].append(copy)
        remote.append(RemoteLink(source, copy))
        vertex.append(centre)
        qpu.append(qpu[leaves[0]])
        birth.append(max(step, birth[centre]))
        near.append(leaves)
        for leaf in leaves:
            near[leaf].append(copy)

    death = job.death[vertex]
    is_original = np.arange(len(vertex)) < n
    dies_at_once = is_original & (death == birth)
    order = np.lexsort((death, dies_at_once, birth))  # the last key counts most
    return Qubits(vertex, qpu, near, remote, birth, order.tolist())
