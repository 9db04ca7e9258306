"""The relay protocol with mayors to spare: parities flow up a tree, and each link carries the cut rank across it.

Each vertex outside a subtree has some neighbours inside it, and needs only their parity. So a subtree sends its parent
a basis of those parities, which is as large as the subtree's cut rank. A hamlet that holds its children's bases can
make every edge whose path turns there, by CZs among those parities and its own vertices. It then sums its own basis
from them, sends that on, and measures its children's out. On a network that is a tree, this is optimal.
"""

from collections import defaultdict
from typing import NamedTuple, TypeAlias

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.gf2 import Span, set_bits
from hamlets.model.graph import Graph
from hamlets.model.routes import Routes
from hamlets.transfers.blocks import cut_edges
from hamlets.transfers.forwarding import MOST_CUT_VERTICES

# Each hamlet goes through all the vertices on the cut. This bounds the planning time; it was set by trial.
_MOST_HAMLETS = 256


class SentParity(NamedTuple):
    """The mayor that holds one of the parities that a hamlet has sent to its parent."""

    sender: int
    number: int


Operand: TypeAlias = int | SentParity  # a vertex, or a parity from a child


class Erasure(NamedTuple):
    """Measure out a child's parity, which leaves a Z correction on the vertices that it sums."""

    parity: SentParity
    support: list[int]


class Gathering(NamedTuple):
    """What one hamlet does, in this order, once its children have sent their parities."""

    hamlet: int
    parent: int  # the root is its own, and sends nothing
    joins: list[tuple[Operand, Operand]]  # a CZ each
    sends: list[list[Operand]]  # what each parity for the parent sums
    erasures: list[Erasure]


def gather(graph: Graph, homes: Array, routes: Routes) -> list[Gathering] | None:
    """Each hamlet's work, children first; or None if the cut is too large or the mayors cannot hold the parities."""
    u, v = cut_edges(graph, homes)
    vertices = np.union1d(u, v).tolist()
    if len(vertices) > MOST_CUT_VERTICES or routes.k > _MOST_HAMLETS:
        return None
    subtrees = _Subtrees(vertices, np.column_stack((u, v)), homes, routes.k)
    children: dict[int, list[int]] = defaultdict(list)
    work = []
    for hamlet, parent in _spanning_tree(routes).items():
        basis = subtrees.find_basis(hamlet, children[hamlet])
        mayors_needed = sum(len(subtrees.sent[child]) for child in children[hamlet])
        if basis:
            mayors_needed += 1  # to send through
        if mayors_needed > routes.mayors[hamlet]:
            return None
        joins = subtrees.joins(hamlet, children[hamlet])
        sends = [subtrees.operands(parity, hamlet, children[hamlet]) for parity in basis]
        work.append(Gathering(hamlet, parent, joins, sends, subtrees.erasures(children[hamlet])))
        children[parent].append(hamlet)
    return work


def gathering_cost(work: list[Gathering], routes: Routes) -> float:
    """Each parity that is sent takes one pair on the link to the parent."""
    return sum(len(step.sends) * routes.link_cost(step.hamlet, step.parent) for step in work)


class _Subtrees:
    """The bases of the subtrees met so far. A set of vertices, or its parity, has bit i set for `vertices[i]`."""

    def __init__(self, vertices: list[int], edges: Array, homes: Array, k: int) -> None:
        self.vertices = vertices
        self.neighbours: dict[int, int] = defaultdict(int)  # by cut edges
        for i, j in np.searchsorted(vertices, edges).tolist():
            self.neighbours[i] |= 1 << j
            self.neighbours[j] |= 1 << i
        self.in_hamlet = [0] * k
        for i, vertex in enumerate(vertices):
            self.in_hamlet[homes[vertex]] |= 1 << i
        self.in_subtree: dict[int, int] = {}
        self.spans: dict[int, Span] = {}
        self.sent: dict[int, list[SentParity]] = {}  # one for each vector of a span's basis

    def find_basis(self, hamlet: int, children: list[int]) -> list[int]:
        """The parities that this hamlet sends. Its children's must have been found."""
        inside = self._members(hamlet, children)
        span = Span()
        for i, neighbours in self.neighbours.items():
            if not (inside >> i) & 1:
                span.express(neighbours & inside)
        self.in_subtree[hamlet] = inside
        self.spans[hamlet] = span
        self.sent[hamlet] = [SentParity(hamlet, number) for number in range(len(span.basis))]
        return span.basis

    def operands(self, parity: int, hamlet: int, children: list[int]) -> list[Operand]:
        """What the hamlet sums to get the part of a parity that lies in itself and in these children's subtrees."""
        operands: list[Operand] = [self.vertices[i] for i in set_bits(parity & self.in_hamlet[hamlet])]
        for child in children:
            operands += [self.sent[child][number] for number in set_bits(self._coordinates(parity, child))]
        return operands

    def joins(self, hamlet: int, children: list[int]) -> list[tuple[Operand, Operand]]:
        """The CZs that join each child's subtree to the hamlet itself and to the subtrees of the children before."""
        joins: list[tuple[Operand, Operand]] = []
        for place, child in enumerate(children):
            earlier = children[:place]
            partners = [0] * len(self.sent[child])  # the vertices that need a CZ with each of the child's parities
            for i in set_bits(self._members(hamlet, earlier)):
                for number in set_bits(self._coordinates(self.neighbours[i], child)):
                    partners[number] |= 1 << i
            for sent, its_partners in zip(self.sent[child], partners, strict=True):
                joins += [(sent, operand) for operand in self.operands(its_partners, hamlet, earlier)]
        return joins

    def erasures(self, children: list[int]) -> list[Erasure]:
        erasures = []
        for child in children:
            for sent, parity in zip(self.sent[child], self.spans[child].basis, strict=True):
                erasures.append(Erasure(sent, [self.vertices[i] for i in set_bits(parity)]))
        return erasures

    def _members(self, hamlet: int, children: list[int]) -> int:
        """The vertices of a hamlet and of these children's subtrees."""
        members = self.in_hamlet[hamlet]
        for child in children:
            members |= self.in_subtree[child]
        return members

    def _coordinates(self, parity: int, child: int) -> int:
        """Which of a child's parities add up to the part of `parity` that lies in its subtree."""
        return self.spans[child].express(parity & self.in_subtree[child])


def _spanning_tree(routes: Routes) -> dict[int, int]:
    """Each hamlet's parent, children first, on shortest paths from the most central of those with most mayors."""
    hamlets = np.arange(routes.k)
    root = max(range(routes.k), key=lambda hamlet: (routes.mayors[hamlet], -routes.distance(hamlet, hamlets).sum()))
    if routes.uniform:
        parents = {hamlet: root for hamlet in range(routes.k) if hamlet != root}
    else:
        distance, predecessor = routes.shortest(np.ones(routes.k, bool))
        farthest_first = np.argsort(-distance[root], kind="stable").tolist()
        parents = {hamlet: int(predecessor[root, hamlet]) for hamlet in farthest_first}
    parents[root] = root
    return parents
