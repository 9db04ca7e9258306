"""What is to be compiled: a graph, its dependencies, an order to build it in, and the qubits that make it."""

from typing import NamedTuple

import numpy as np

from compile_mbqc.mapping.order import build_order
from hamlets.base.arrays import Array
from hamlets.model.graph import Graph, from_edges
from hamlets.model.program import Program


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
    """A fusion between two QPUs, which copies a qubit or completes a pair of mayors."""

    source: int
    target: int


class Qubits(NamedTuple):
    """What the QPUs build. Qubit v < n is vertex v, and every edge joins qubits of one QPU.

    The other qubits are mayors and copies. Two mayors on different QPUs are joined by a remote link and measured in X,
    so the second stands for the parity of the first one's neighbours. They count as further vertices, numbered from n.
    A copy carries a vertex, or such a parity, to another QPU.
    """

    vertex: list[int]  # that each qubit is, or is a copy of
    timed_as: list[int]  # the program's vertex whose urgency each qubit shares: its own, unless it is a mayor
    qpu: list[int]
    neighbours: list[list[int]]  # of each qubit
    remote: list[RemoteLink]
    birth: list[int]
    order: list[int]  # in which to build them

    def is_copy(self, link: RemoteLink) -> bool:
        """Whether the link makes a copy. Otherwise its ends are a pair of mayors."""
        return self.vertex[link.source] == self.vertex[link.target]

    @property
    def mayors(self) -> list[tuple[int, int]]:
        """Each pair, as two vertices. A parity comes after those that it sums."""
        return [(self.vertex[link.source], self.vertex[link.target]) for link in self.remote if not self.is_copy(link)]


def qubits_for(job: Job) -> Qubits:
    """All the vertices on one QPU."""
    vertices = list(range(len(job.graph)))
    neighbours = [list(job.graph.neighbours(v)) for v in vertices]
    birth = job.birth.tolist()
    return Qubits(vertices, vertices, [0] * len(vertices), neighbours, [], birth, qubit_order(job, vertices, birth))


def qubit_order(job: Job, timed_as: list[int], birth: list[int]) -> list[int]:
    """The qubits by birth. Within a step, a vertex that is measured at once comes last, after its neighbours."""
    death = job.death[timed_as]
    is_vertex = np.arange(len(birth)) < len(job.graph)
    dies_at_once = is_vertex & (death == birth)
    return list(np.lexsort((death, dies_at_once, np.array(birth))).tolist())  # the last key counts most
