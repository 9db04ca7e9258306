"""Count a partition's costs again, from certificates.

The checker writes the cut down as a matrix itself. Other code is asked for a certificate of that matrix's matching or
rank, and a count is taken only from a certificate that has passed.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import VerificationError, excerpt
from hamlets.model.certificates import MatchingCertificate, RankCertificate
from hamlets.model.costs import Costs, PairCosts
from hamlets.model.graph import Graph
from protocols.checks.matrices import Matrix, basis_rows, matched_rows

PairCounts: TypeAlias = dict[tuple[int, int], int]  # for each two hamlets a < b that share an edge


class Solvers(NamedTuple):
    """Where certificates come from. Each takes the rows and the columns of a matrix's ones, and is not trusted."""

    matching: Callable[[Array, Array], MatchingCertificate]
    rank: Callable[[Array, Array], RankCertificate]


def certified_costs(graph: Graph, homes: Array, k: int, solvers: Solvers) -> Costs:
    ranks = _hamlet_ranks(graph, homes, k, solvers)
    edges, matchings, pair_ranks = (count_pairs(graph, homes, name, solvers) for name in ("edges", "vcg", "cut-rank"))
    return Costs(
        cut_edges=sum(edges.values()),
        vcg=sum(matchings.values()),
        cut_rank=sum(pair_ranks.values()),
        lower_bound=max(*ranks, -(-sum(ranks) // 2)),
        pairs={pair: PairCosts(edges[pair], matchings[pair], pair_ranks[pair]) for pair in edges},
        hamlet_ranks=tuple(ranks),
    )


def check_costs(found: Costs, claimed: Costs) -> None:
    for name in ("cut_edges", "vcg", "cut_rank", "lower_bound", "hamlet_ranks"):
        _compare(name, getattr(found, name), getattr(claimed, name))
    for a, b in sorted(found.pairs.keys() | claimed.pairs.keys()):
        _compare(f"the cost between hamlets {a} and {b}", found.pairs.get((a, b)), claimed.pairs.get((a, b)))


def count_pairs(graph: Graph, homes: Array, protocol: str, solvers: Solvers, births: Array | None = None) -> PairCounts:
    """The end-to-end pairs that `edges`, `vcg` or `cut-rank` spends.

    With `births`, the step at which each vertex is made, each step pays for its own edges.
    """
    u, v = _arcs(graph, homes)
    upward = homes[u] < homes[v]
    u, v = u[upward], v[upward]
    k = int(homes.max()) + 1
    step = 0 if births is None else np.maximum(births[u], births[v])
    matrix = _matrix(u, v, (step * k + homes[u].astype(np.int64)) * k + homes[v], len(graph))
    if protocol == "edges":
        rows = matrix.row
    elif protocol == "vcg":
        rows = matched_rows(matrix, solvers.matching(matrix.row, matrix.column))
    else:
        rows = basis_rows(matrix, solvers.rank(matrix.row, matrix.column))
    counts = Counter((matrix.block[rows] % k**2).tolist())
    return {divmod(pair, k): count for pair, count in counts.items()}


def _hamlet_ranks(graph: Graph, homes: Array, k: int, solvers: Solvers) -> list[int]:
    """Each hamlet's cut rank against all the others."""
    inside, outside = _arcs(graph, homes)
    matrix = _matrix(inside, outside, homes[inside], len(graph))
    rows = basis_rows(matrix, solvers.rank(matrix.row, matrix.column))
    return list(np.bincount(matrix.block[rows], minlength=k).tolist())


def _arcs(graph: Graph, homes: Array) -> tuple[Array, Array]:
    """The two ends of each edge between hamlets, in both directions."""
    first, second = graph.edges.T
    crosses = homes[first] != homes[second]
    first, second = first[crosses], second[crosses]
    return np.concatenate((first, second)), np.concatenate((second, first))


def _matrix(u: Array, v: Array, block: Array, n: int) -> Matrix:
    """Edge i is a one in `block[i]`, in the row of vertex u[i] and the column of vertex v[i]."""
    blocks, number = np.unique(block, return_inverse=True)
    rows, row = np.unique(number * n + u, return_inverse=True)
    columns, column = np.unique(number * n + v, return_inverse=True)
    return Matrix(row, column, blocks[rows // n], width=len(columns))


def _compare(name: str, found: object, claimed: object) -> None:
    if claimed != found:
        raise VerificationError(f"{name} is {excerpt(found)}, not {excerpt(claimed)}")
