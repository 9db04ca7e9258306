"""The relay protocol's usual form: one bit that travels over links, picks up parities, and serves edges on its way.

A carry needs two mayors in each hamlet that it passes through, and no more. Three ways to cover the cut with carries
are tried, and each connected part of the cut takes its cheapest.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.routes import UNROUTABLE, Routes
from hamlets.transfers.blocks import cut_edges, pair_blocks
from hamlets.transfers.rank import rank_one_terms

MOST_COMBINED_VERTICES = 50_000  # rows of bits grow as the square of the vertices on the cut
_MOST_HAMLETS_FOR_LINES = 128


@dataclass
class Stop:
    """The carried bit is joined to `joins` here, and leaves for each onward stop with `adds` added to it."""

    hamlet: int
    joins: list[int] = field(default_factory=list)
    adds: list[int] = field(default_factory=list)
    onward: list["Stop"] = field(default_factory=list)

    def hops(self) -> Iterator[tuple["Stop", "Stop"]]:
        stack = [self]
        while stack:
            stop = stack.pop()
            yield from ((stop, after) for after in stop.onward)
            stack += stop.onward

    def extend(self, path: list[int]) -> "Stop":
        """Follow a path from this stop, sharing the hops that are there already. Return its last stop."""
        stop = self
        for hamlet in path[1:]:
            if not any(after.hamlet == hamlet for after in stop.onward):
                stop.onward.append(Stop(hamlet))
            stop = next(after for after in stop.onward if after.hamlet == hamlet)
        return stop


def carry_cost(carry: Stop, routes: Routes) -> float:
    return float(
        sum(
            UNROUTABLE if b.onward and routes.mayors[b.hamlet] < 2 else routes.distance(a.hamlet, b.hamlet)
            for a, b in carry.hops()
        )
    )


def cheapest_carries(graph: Graph, homes: Array, routes: Routes) -> list[Stop]:
    """Never dearer than the cut-rank protocol, whose bicliques the first option forwards along shared paths."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    u, v = cut_edges(graph, homes)
    part = connected_components(coo_array((np.ones(len(u)), (u, v)), (len(graph),) * 2), directed=False)[1].tolist()
    home = homes.tolist()
    options = [_multicasts(rank_one_terms(pair_blocks(graph, homes, routes.k)).sides(), home, routes)]
    if len(np.union1d(u, v)) <= MOST_COMBINED_VERTICES and routes.k <= _MOST_HAMLETS_FOR_LINES:
        between: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for a, b in zip(u.tolist(), v.tolist(), strict=True):
            between[home[a], home[b]].append((a, b))
        lines = _lines(between, routes)
        options += [(c for line, edges in lines for c in _along(line[::way], edges, home, routes)) for way in (1, -1)]
    best: dict[int, tuple[float, list[Stop]]] = {}
    for option in options:
        by_part = defaultdict(list)
        for carry in option:
            by_part[part[carry.adds[0]]].append(carry)
        for p, carries in by_part.items():
            cost = sum(carry_cost(carry, routes) for carry in carries)
            if p not in best or cost < best[p][0]:
                best[p] = cost, carries
    return [carry for _, carries in best.values() for carry in carries]


def _multicasts(terms: list[tuple[list[int], list[int]]], home: list[int], routes: Routes) -> Iterator[Stop]:
    """Send a parity that several bicliques share once, down a tree."""
    sides = [(tuple(sorted(left)), tuple(sorted(right))) for left, right in terms]
    uses = Counter(side for term in sides for side in term)
    roots: dict[tuple[int, ...], Stop] = {}
    for term in sides:
        source, far = sorted(term, key=uses.__getitem__, reverse=True)
        root = roots.setdefault(source, Stop(home[source[0]], adds=list(source)))
        root.extend(routes.path(root.hamlet, home[far[0]])).joins += far
    yield from roots.values()


def _lines(
    between: dict[tuple[int, int], list[tuple[int, int]]], routes: Routes
) -> list[tuple[list[int], list[tuple[int, int]]]]:
    """Orders of hamlets, each with the edges that it serves at no more than their shortest route's cost."""
    if routes.uniform:
        return [(list(range(routes.k)), [edge for edges in between.values() for edge in edges])]
    assert routes.costs is not None
    neighbours = defaultdict(list)
    for a, b in routes.costs:
        neighbours[a].append(b)
        neighbours[b].append(a)

    def served(line: list[int]) -> list[tuple[int, int]]:
        at = dict(zip(line, np.cumsum([0, *(routes.distance(*hop) for hop in pairwise(line))]).tolist(), strict=True))
        return [
            (a, b) for a, b in left if a in at and b in at and abs(at[a] - at[b]) <= routes.distance(a, b) * (1 + 1e-9)
        ]

    left, lines = dict(between), []
    while left:
        seed = max(left, key=lambda pair: routes.distance(*pair) * len(left[pair]))
        line = routes.path(*seed)
        for _ in range(2):  # grow it at both ends
            while routes.mayors[line[-1]] > 1 and (steps := [h for h in neighbours[line[-1]] if h not in line]):
                line.append(max(steps, key=lambda h: sum(len(left.get((min(g, h), max(g, h)), ())) for g in line)))
            line.reverse()
        lines.append((line, [edge for pair in dict.fromkeys([seed, *served(line)]) for edge in left.pop(pair)]))
    return lines


def set_bits(bits: int) -> Iterator[int]:
    while bits:
        yield (top := bits.bit_length() - 1)
        bits ^= 1 << top


def _along(line: list[int], edges: Iterable[tuple[int, int]], home: list[int], routes: Routes) -> Iterator[Stop]:
    """Carries that all run one way along a line, as many over each step of it as the cut rank across that step.

    Rows are reduced from left to right, each against the farthest column that it reaches. Every pivot then lies in
    the matrix of each step that its carry crosses, and in no other, so it lowers exactly those ranks by one.
    """
    place = {hamlet: i for i, hamlet in enumerate(line)}
    arcs = [sorted(edge, key=lambda v: place[home[v]]) for edge in edges]
    columns = sorted({v for _, v in arcs}, key=lambda v: (place[home[v]], v))
    number, first_beyond = (
        {v: i for i, v in enumerate(columns)},
        np.bincount([place[home[v]] for v in columns], minlength=len(line)).cumsum().tolist(),
    )
    rows: dict[int, int] = defaultdict(int)
    for u, v in arcs:
        rows[u] |= 1 << number[v]
    pivots: dict[int, tuple[int, list[int]]] = {}
    for u in sorted(rows, key=lambda u: (place[home[u]], rows[u].bit_count())):
        row, passed = rows[u], first_beyond[place[home[u]]]
        while row:
            pivot, sources = pivots.setdefault(row.bit_length(), (row, []))
            sources.append(u)
            row ^= pivot >> passed << passed
    for pivot, sources in pivots.values():
        targets = [columns[i] for i in set_bits(pivot)]
        visited = sorted({home[v] for v in sources + targets}, key=place.__getitem__)
        stops = {visited[0]: Stop(visited[0])}
        for a, b in pairwise(visited):
            stops[b] = stops[a].extend(routes.path(a, b) if routes.uniform else line[place[a] : place[b] + 1])
        for u in sources:
            stops[home[u]].adds.append(u)
        for v in targets:
            stops[home[v]].joins.append(v)
        yield stops[visited[0]]
