"""The graph of a graph state."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hamlets.base.arrays import Array, distinct, frozen, offsets
from hamlets.base.errors import InputError, counted, excerpt, warn
from hamlets.base.limits import check_graph_size


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple undirected graph on vertices 0..n-1, with the user's label for each. Make one with `hamlets.load`.

    The neighbours of vertex v are `indices[indptr[v]:indptr[v + 1]]`, in increasing order.
    """

    indptr: Array
    indices: Array
    labels: Sequence[Hashable]

    def __post_init__(self) -> None:
        object.__setattr__(self, "indptr", frozen(self.indptr, np.int64))
        object.__setattr__(self, "indices", frozen(self.indices, np.int32))

    def __reduce__(self) -> tuple[Any, ...]:
        """Unpickle through the constructor, so that the arrays are read-only again and cached ones do not travel."""
        return Graph, (self.indptr, self.indices, self.labels)

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        return f"<Graph: {describe(self)}>"

    @cached_property
    def edges(self) -> Array:
        """Each edge once, as a row (u, v) with u < v."""
        sources = np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.indptr))
        forward = sources < self.indices
        return frozen(np.column_stack((sources[forward], self.indices[forward])), np.int32)

    def neighbours(self, v: int) -> list[int]:
        """The vertices joined to vertex v."""
        return list(self.indices[self.indptr[v] : self.indptr[v + 1]].tolist())

    def to_networkx(self) -> Any:
        """A `networkx.Graph` on the user's labels."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from((self.labels[u], self.labels[v]) for u, v in self.edges.tolist())
        return graph


def _edge_count(graph: Graph) -> int:
    """`len(graph.edges)`, without building that array."""
    return len(graph.indices) // 2


def describe(graph: Graph) -> str:
    """The graph's size in words, such as "16 vertices, 24 edges"."""
    return f"{counted(len(graph), 'vertex', 'vertices')}, {counted(_edge_count(graph), 'edge')}"


def from_edges(labels: Sequence[Hashable], edges: ArrayLike) -> Graph:
    """Build a graph from pairs of vertex numbers, silently dropping self-loops and repeats."""
    n = len(labels)
    pairs = np.asarray(edges, np.int64).reshape(-1, 2)
    check_graph_size(n, len(pairs) // 2)  # some formats list each edge twice
    u, v = _without_loops(pairs).T
    # With the arc from u to v as the one number u * n + v, a single sort orders the arcs and finds the repeats.
    arcs = distinct(np.concatenate((u * n + v, v * n + u)))
    sources, targets = np.divmod(arcs, max(n, 1))
    check_graph_size(n, len(targets) // 2)
    return Graph(offsets(sources, n), targets, labels)


def _without_loops(pairs: Array) -> Array:
    u, v = pairs.T
    return np.asarray(pairs[u != v])


def from_listed_edges(
    labels: Sequence[Hashable],
    edges: ArrayLike,
    *,
    directed: bool = False,
    weighted: bool = False,
    both_ways: bool = False,
) -> Graph:
    """Build a user's graph by the one rule: two different vertices are joined if the input joins them at all.

    One warning lists what that drops. `both_ways` marks a format that writes each edge from both of its ends.
    """
    if not isinstance(labels, range):
        labels = tuple(labels)
        if len(set(labels)) != len(labels):
            [(repeated, _)] = Counter(labels).most_common(1)
            raise InputError(f"two vertices are both called {excerpt(repeated)}")
    pairs = np.asarray(edges, np.int64).reshape(-1, 2)
    graph = from_edges(labels, pairs)
    u, v = _without_loops(pairs).T
    listed = len(u)
    if both_ways:
        arcs = len(distinct(u * len(labels) + v))
        repeats = listed - arcs
        directed = arcs != 2 * _edge_count(graph)  # some edge is written from one end only
    else:
        repeats = listed - _edge_count(graph)

    changes = []
    if listed < len(pairs):
        changes.append(f"dropped {counted(len(pairs) - listed, 'self-loop')}")
    if repeats:
        changes.append(f"merged {counted(repeats, 'repeated edge')}")
    if directed and listed:
        changes.append("ignored the edges' directions")
    if weighted:
        changes.append("ignored the weights")
    if changes:
        warn(f"a graph state has a simple undirected graph: {', '.join(changes)}")
    return graph


def find_vertices(graph: Graph, names: Sequence[Hashable]) -> list[int]:
    """The numbers of the vertices with these labels. A label may also be given as its text."""
    if not names:
        return []
    numbers: dict[Hashable, int] = {str(label): v for v, label in enumerate(graph.labels)}
    numbers.update((label, v) for v, label in enumerate(graph.labels))  # a label wins over another label's text
    vertices = []
    for name in names:
        label = name if name in numbers else str(name)
        if label not in numbers:
            raise InputError(f"the graph has no vertex {excerpt(label)}")
        vertices.append(numbers[label])
    return vertices


def breadth_first_order(graph: Graph) -> Array:
    """The reverse Cuthill-McKee order, in which neighbours are close together."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    n = len(graph)
    ones = np.ones(len(graph.indices), np.int8)
    adjacency = csr_array((ones, graph.indices.copy(), graph.indptr.copy()), (n, n))
    return np.asarray(reverse_cuthill_mckee(adjacency, symmetric_mode=True))
