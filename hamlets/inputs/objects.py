"""Graphs from other libraries' objects."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from numbers import Number
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, excerpt, warn
from hamlets.base.limits import check_stated_size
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
    check_stated_size(len(graph))
    weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
    return from_labelled_pairs(graph.edges(), graph, directed=graph.is_directed(), weighted=weighted)


def from_matrix(matrix: Any) -> Graph:
    """From a scipy sparse adjacency matrix. A stored zero is no edge."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, not {' x '.join(map(str, matrix.shape))}")
    n = matrix.shape[0]
    check_stated_size(n)
    entries = matrix.tocoo()
    present = entries.data != 0
    return from_listed_edges(
        range(n),
        np.column_stack((entries.row[present], entries.col[present])),
        weighted=bool((entries.data[present] != 1).any()),
        both_ways=True,
    )


def from_array(array: Array) -> Graph:
    """From a numpy array of numbers: rows of two vertex numbers, or a square adjacency matrix."""
    array = np.asarray(array)
    if array.ndim != 2 or array.shape[1] not in (2, len(array)) or array.dtype.kind not in "biufc":
        raise InputError(
            f"an array holds numbers, in the shape (edges, 2) or as a square adjacency matrix, not {array.dtype} "
            f"in the shape {array.shape}"
        )
    if array.shape[1] != 2 or (len(array) == 2 and _is_matrix_of_two(array)):
        return _from_dense_matrix(array)
    if not _holds_vertex_numbers(array):
        raise InputError("an array of edges holds vertex numbers: whole numbers from 0")
    n = int(array.max()) + 1 if len(array) else 0
    check_stated_size(n, len(array) // 2)  # each edge may be listed from both ends
    return from_listed_edges(range(n), array)


def _holds_vertex_numbers(array: Array) -> bool:
    return array.dtype.kind in "iuf" and bool(np.all(np.isfinite(array) & (array >= 0) & (array == np.floor(array))))


def _is_matrix_of_two(array: Array) -> bool:
    """A 2 x 2 array is two edges if it can be. As `[[0, 1], [1, 0]]`, it is the same graph either way."""
    is_symmetric = bool(array[0, 1] == array[1, 0])
    if not _holds_vertex_numbers(array):
        return is_symmetric or array.dtype.kind == "b"
    if is_symmetric and not array.diagonal().any() and array[0, 1] != 1:
        warn("a 2 x 2 array is read as two edges; pass an adjacency matrix as scipy.sparse.csr_array(matrix)")
    return False


def _from_dense_matrix(matrix: Array) -> Graph:
    n = len(matrix)
    check_stated_size(n, max(0, int(np.count_nonzero(matrix)) - n) // 2)
    values = matrix[matrix != 0]
    if np.isnan(values).any():
        raise InputError("the adjacency matrix holds NaN; put 0 where there is no edge")
    weighted = bool((values != 1).any())
    if n == 3 and weighted and (matrix != matrix.T).any() and _holds_vertex_numbers(matrix[:, :2]):
        raise InputError(
            "this 3 x 3 array may be three weighted edges or an adjacency matrix; "
            "pass array[:, :2] or scipy.sparse.csr_array(array)"
        )
    return from_listed_edges(range(n), np.argwhere(matrix), weighted=weighted, both_ways=True)


def from_collection(source: Iterable[Any]) -> Graph:
    """From a dict of neighbours, or from edges. An edge may end in its attributes, as in `graph.edges(data=True)`."""
    if isinstance(source, Mapping) and _holds_neighbours(source):
        return _from_neighbours(source)
    is_edge_view = _is_networkx_view(source, "Edge")  # whatever follows the two ends there is a key or data
    pairs = []
    weighted = False
    for edge in source:
        if isinstance(edge, tuple | list) and len(edge) in (3, 4) and (is_edge_view or isinstance(edge[-1], Mapping)):
            weighted |= _is_weight(edge[-1]) and not isinstance(source, Mapping)  # a multigraph's keys are no weights
            pairs.append(edge[:2])
        else:
            pairs.append(edge)
    return from_labelled_pairs(pairs, weighted=weighted)


def _is_networkx_view(source: object, kind: str) -> bool:
    return type(source).__module__.startswith("networkx.") and kind in type(source).__name__


def _is_weight(data: object) -> bool:
    """Whether an edge's data is, or holds, a weight other than 1."""
    weight: object = data.get("weight") if isinstance(data, Mapping) else data
    return isinstance(weight, int | float | np.number) and bool(weight != 1)


def _is_collection(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes)


def _holds_neighbours(source: Mapping[Any, Any]) -> bool:
    """Keys that are all pairs are edges, with any data, unless the values list more such pairs, as a grid's do."""
    if _is_networkx_view(source, "View"):
        return not _is_networkx_view(source, "Edge")
    if not all(_is_collection(key) and len(key) == 2 for key in source):
        return True
    if not all(map(_is_collection, source.values())):
        return False
    listed = [item for value in source.values() for item in value]
    if source and not listed:
        warn("the dict's keys are pairs and its values are empty, so the keys were read as edges and not as vertices")
    return bool(listed) and all(isinstance(item, tuple | frozenset) for item in listed)


def _from_neighbours(neighbours: Mapping[Any, Any]) -> Graph:
    """The keys come first in the order of the vertices. A vertex that is only ever a neighbour needs no key."""
    check_stated_size(len(neighbours))
    numbers = {label: v for v, label in enumerate(neighbours)}
    ends: list[int] = []
    weighted = False
    for label, others in neighbours.items():
        if not _is_collection(others):
            raise InputError(
                f"a dict gives each vertex a list of neighbours, but {excerpt(label)} has {excerpt(others)}"
            )
        if isinstance(others, Mapping):
            if any(isinstance(data, Number) and not data for data in others.values()):
                raise InputError(f"{excerpt(label)} has a neighbour of weight 0; leave it out if it is no neighbour")
            weighted |= any(map(_is_weight, others.values()))
        for other in others.tolist() if isinstance(others, np.ndarray) else others:
            _check_neighbour(other, label, neighbours)
            ends += [numbers[label], numbers.setdefault(other, len(numbers))]
    return from_listed_edges(list(numbers), ends, weighted=weighted, both_ways=True)


def _check_neighbour(other: object, label: Hashable, neighbours: Mapping[Any, Any]) -> None:
    try:
        hash(other)
    except TypeError:
        raise InputError(f"a neighbour is a hashable label, not {excerpt(other)}") from None
    if not isinstance(other, tuple) or not other or other in neighbours:
        return
    if other[0] in neighbours or not isinstance(label, tuple):
        raise InputError(
            f"{excerpt(other)} may be a vertex, or a neighbour with its weight; "
            "make it a key of the dict, or leave the weights out"
        )
