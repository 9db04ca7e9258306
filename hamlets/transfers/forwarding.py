"""The relay protocol's usual form: parities that are forwarded one at a time, and make edges on their way.

This goes beyond Quantum Hamlets, whose protocols spend an end-to-end pair on each biclique. There are two ways to cover
the cut. One takes the cut-rank protocol's bicliques, and sends a side that several share only once, down a tree of
routes. The other (`lines`) sends parities along lines of hamlets, adding to them as they go. Each connected part of the
cut takes the cheaper, so the whole is never dearer than the cut-rank protocol.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.sparse import sparse_matrix
from hamlets.model.graph import Graph
from hamlets.model.routes import Routes
from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.blocks import cut_edges, pair_blocks
from hamlets.transfers.lines import along_lines
from hamlets.transfers.rank import rank_one_terms
from hamlets.transfers.stops import Stop, forwarding_cost

# Lines and gathering keep a row of bits for each vertex on the cut, so memory grows as the square of their number.
# This many take about 300 MB at most.
MOST_CUT_VERTICES = 50_000
# Each line is tested against every two hamlets that share an edge. This bounds the planning time; it was set by trial.
_MOST_HAMLETS_FOR_LINES = 128


def cheapest_forwarding(graph: Graph, homes: Array, routes: Routes) -> list[Stop]:
    """The first stop of each parity to forward."""
    u, v = cut_edges(graph, homes)
    home = homes.tolist()
    bicliques = rank_one_terms(pair_blocks(graph, homes, routes.k)).sides()
    options: list[Iterable[Stop]] = [_multicasts(bicliques, home, routes)]
    if len(np.union1d(u, v)) <= MOST_CUT_VERTICES and routes.k <= _MOST_HAMLETS_FOR_LINES:
        options.append(along_lines(zip(u.tolist(), v.tolist(), strict=True), home, routes))

    part_of = _connected_parts(u, v, len(graph))
    least_cost: dict[int, float] = {}
    cheapest: dict[int, list[Stop]] = {}
    for option in options:
        by_part = defaultdict(list)
        for first in option:
            by_part[part_of[first.adds[0]]].append(first)
        for part, parities in by_part.items():
            cost = sum(forwarding_cost(first, routes) for first in parities)
            if part not in cheapest or cost < least_cost[part]:
                least_cost[part] = cost
                cheapest[part] = parities
    return [first for parities in cheapest.values() for first in parities]


def _connected_parts(u: Array, v: Array, n: int) -> list[int]:
    """Each vertex's connected part in the graph of the edges (u[i], v[i])."""
    from scipy.sparse.csgraph import connected_components

    adjacency = sparse_matrix(u, v, (n, n))
    _, part_of = connected_components(adjacency, directed=False)
    return list(part_of.tolist())


def _multicasts(bicliques: list[Biclique], home: list[int], routes: Routes) -> Iterator[Stop]:
    """Of each biclique, send the side that more bicliques share. Routes that start alike share their hops."""
    terms = [(tuple(sorted(left)), tuple(sorted(right))) for left, right in bicliques]
    uses = Counter(side for term in terms for side in term)
    first_stops: dict[tuple[int, ...], Stop] = {}
    for sent, joined in terms:
        if uses[joined] > uses[sent]:
            sent, joined = joined, sent
        if sent not in first_stops:
            first_stops[sent] = Stop(home[sent[0]], adds=list(sent))
        first = first_stops[sent]
        last = first.extend(routes.path(first.hamlet, home[joined[0]]))
        last.joins += joined
    yield from first_stops.values()
