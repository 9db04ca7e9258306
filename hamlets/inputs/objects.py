"""Graphs from other libraries' objects."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from hamlets.base.errors import InputError, excerpt
from hamlets.base.limits import check_graph_size
from hamlets.model.graph import Graph, from_listed_edges


def from_labelled_pairs(
    pairs: Iterable[Any], vertices: Iterable[Hashable] = (), *, directed: bool = False, weighted: bool = False
) -> Graph:
    """Vertices are numbered as they first appear, `vertices` first."""
    numbers = {label: v for v, label in enumerate(vertices)}
    ends: list[int] = []
    for pair in pairs:
        try:
            if isinstance(pair, str):  # "ab" would unpack as two labels
                raise TypeError
            u, v = pair
            ends.append(numbers.setdefault(u, len(numbers)))
            ends.append(numbers.setdefault(v, len(numbers)))
        except (TypeError, ValueError):
            raise InputError(f"an edge is a pair of hashable labels, not {excerpt(pair)}") from None
    return from_listed_edges(list(numbers), ends, directed=directed, weighted=weighted)


def from_networkx(graph: Any) -> Graph:
    """From any kind of networkx graph, in the order of its nodes."""
    weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
    return from_labelled_pairs(graph.edges(), graph, directed=graph.is_directed(), weighted=weighted)


def from_matrix(matrix: Any, first_label: int = 0) -> Graph:
    """From a scipy sparse adjacency matrix. A stored zero is no edge."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, not {' x '.join(map(str, matrix.shape))}")
    n = matrix.shape[0]
    check_graph_size(n)
    entries = matrix.tocoo()
    present = entries.data != 0
    return from_listed_edges(
        range(first_label, first_label + n),
        np.column_stack((entries.row[present], entries.col[present])),
        weighted=bool((entries.data[present] != 1).any()),
        both_ways=True,
    )
