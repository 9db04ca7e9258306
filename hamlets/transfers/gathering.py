"""The relay protocol with mayors to spare: parities flow up a tree, and each link carries the cut rank across it.

A hamlet holds, for each child, a basis of what the child's subtree means to the rest of the graph. Every edge whose
path turns at this hamlet is a product of parities that it then holds. On a tree network that is optimal.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.routes import Routes
from hamlets.transfers.blocks import cut_edges
from hamlets.transfers.forwarding import MOST_COMBINED_VERTICES, set_bits

_MOST_HAMLETS = 256


class _Span:
    """Independent sets of vertices, as bits, and the way to write any sum of them."""

    def __init__(self) -> None:
        self.basis: list[int] = []
        self._reduced: dict[int, tuple[int, int]] = {}

    def express(self, bits: int) -> int:
        """Which of the basis add up to `bits`, which joins the basis if none do."""
        rest, used = bits, 0
        while rest.bit_length() in self._reduced:
            row, parts = self._reduced[rest.bit_length()]
            rest, used = rest ^ row, used ^ parts
        if not rest:
            return used
        self._reduced[rest.bit_length()] = rest, used | 1 << len(self.basis)
        self.basis.append(bits)
        return 1 << len(self.basis) - 1


# A qubit is (None, vertex), or (child, i) for the i-th parity that the child has sent.
Held = tuple[int | None, int]


class Gathering(NamedTuple):
    """What one hamlet does once its children have sent theirs."""

    hamlet: int
    parent: int
    joins: list[tuple[Held, Held]]
    sends: list[list[Held]]
    erasures: list[tuple[Held, list[int]]]


def gather(graph: Graph, homes: Array, routes: Routes) -> list[Gathering] | None:
    """Each hamlet's work, children first; or None if the mayors cannot hold it."""
    u, v = cut_edges(graph, homes)
    vertices = np.union1d(u, v).tolist()
    if len(vertices) > MOST_COMBINED_VERTICES or routes.k > _MOST_HAMLETS:
        return None
    near: dict[int, int] = defaultdict(int)
    for a, b in np.searchsorted(vertices, np.column_stack((u, v))).tolist():
        near[a] |= 1 << b
        near[b] |= 1 << a
    own = [0] * routes.k
    for i, vertex in enumerate(vertices):
        own[homes[vertex]] |= 1 << i
    parents, below, work = _tree(routes), list(own), []
    spans: dict[int, _Span] = {}
    for hamlet, parent in parents.items():
        children, span = [c for c in spans if parents[c] == hamlet], _Span()
        for w, bits in near.items():
            if not below[hamlet] >> w & 1:
                span.express(bits & below[hamlet])
        if sum(len(spans[c].basis) for c in children) + bool(span.basis) > routes.mayors[hamlet]:
            return None

        def held(bits: int, among: list[int]) -> list[Held]:
            return [(c, i) for c in among for i in set_bits(spans[c].express(bits & below[c]))]

        def mine(bits: int, mask: int = own[hamlet]) -> list[Held]:
            return [(None, vertices[i]) for i in set_bits(bits & mask)]

        joins: list[tuple[Held, Held]] = []
        for at, child in enumerate(children):
            partners = [0] * len(spans[child].basis)  # the vertices that each of the child's parities multiplies
            for w in set_bits(own[hamlet] | sum(below[c] for c in children[:at])):
                for _, i in held(near[w], [child]):
                    partners[i] |= 1 << w
            joins += [
                ((child, i), q) for i, bits in enumerate(partners) for q in mine(bits) + held(bits, children[:at])
            ]
        sends = [mine(bits) + held(bits, children) for bits in span.basis]
        erasures: list[tuple[Held, list[int]]] = [
            ((c, i), [vertices[w] for w in set_bits(bits)]) for c in children for i, bits in enumerate(spans[c].basis)
        ]
        work.append(Gathering(hamlet, parent, joins, sends, erasures))
        spans[hamlet] = span
        below[parent] |= below[hamlet]
    return work


def _tree(routes: Routes) -> dict[int, int]:
    """Each hamlet's parent, children first, on shortest paths from the hamlet with most mayors and best placed."""
    everyone = np.arange(routes.k)
    root = max(range(routes.k), key=lambda h: (routes.mayors[h], -routes.distance(h, everyone).sum()))
    if routes.uniform:
        return dict.fromkeys([*np.delete(everyone, root).tolist(), root], root)
    distance, before = routes.shortest(np.ones(routes.k, bool))
    return {h: root if h == root else int(before[root, h]) for h in np.argsort(-distance[root], kind="stable").tolist()}
