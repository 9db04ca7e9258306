"""Set apart the bicliques that are best made on their own.

A hamlet's cut rank is the rank of its sides of the pairwise plan's bicliques. If both sides of a biclique are
independent of the other sides in their hamlets, its Bell pair lowers two cut ranks, and no pair can do more. Such a
biclique also takes few local gates, and leaves a smaller core to search.
"""

from collections import defaultdict

import numpy as np

from hamlets.base.arrays import Array, rank_in_group
from hamlets.base.gf2 import Span, set_bits
from hamlets.base.sparse import sparse_matrix
from hamlets.model.graph import Graph, from_edges
from hamlets.transfers.bicliques import Biclique


def peel(graph: Graph, homes: Array, terms: list[Biclique]) -> tuple[list[Biclique], Graph]:
    """Of bicliques that add up to the cut: those to make on their own, and the graph of the sum of the others."""
    place = rank_in_group(homes).tolist()
    spans: dict[int, Span] = defaultdict(Span)
    basis_terms: dict[int, list[int]] = defaultdict(list)
    dependent = set()
    for t, term in enumerate(terms):
        for side in term:
            hamlet = homes[side[0]]
            coordinates = spans[hamlet].express(sum(1 << place[v] for v in side))
            if len(spans[hamlet].basis) > len(basis_terms[hamlet]):
                basis_terms[hamlet].append(t)
            else:
                dependent.add(t)
                dependent.update(basis_terms[hamlet][i] for i in set_bits(coordinates))
    apart = [term for t, term in enumerate(terms) if t not in dependent]
    return apart, _sum(graph, [terms[t] for t in sorted(dependent)])


def _sum(graph: Graph, terms: list[Biclique]) -> Graph:
    """The edges that are in an odd number of the bicliques. Each edge has the same end on the left in all of them."""
    matrices = []
    for sides in ([left for left, _ in terms], [right for _, right in terms]):
        entries = np.array([(t, v) for t, side in enumerate(sides) for v in side], np.int32).reshape(-1, 2)
        ones = np.ones(len(entries), np.int32)
        matrices.append(sparse_matrix(entries[:, 0], entries[:, 1], (len(terms), len(graph)), ones))
    left, right = matrices
    counts = (left.T @ right).tocoo()
    return from_edges(graph.labels, np.column_stack((counts.row, counts.col))[counts.data % 2 == 1])
