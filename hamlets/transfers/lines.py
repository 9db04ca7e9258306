"""Forward parities along lines of hamlets, as many over each link as the cut rank across it.

The cut edges are first shared out among lines through the network. On each line all parities run one way. An edge is a
one in a matrix, in the row of its earlier end and the column of its later end. Rows are reduced in the line's order,
each against the farthest column that it reaches. A pivot is then one forwarded parity: the rows that were reduced by it
are added to it, and its columns are joined to it. It lies in the matrix of each link that it crosses, and in no other,
so it lowers exactly those ranks by one. On a network that is a line, this is optimal.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from hamlets.base.gf2 import set_bits
from hamlets.model.routes import COST_ROUNDING, Routes
from hamlets.transfers.stops import Stop

_Edge: TypeAlias = tuple[int, int]
_EdgesByHamlets: TypeAlias = dict[tuple[int, int], list[_Edge]]  # the edges between each two hamlets a < b


class _Line(NamedTuple):
    hamlets: list[int]
    edges: list[_Edge]  # those that are made along it


class _Parity(NamedTuple):
    adds: list[int]
    joins: list[int]


def along_lines(edges: Iterable[_Edge], home: list[int], routes: Routes) -> list[Stop]:
    """The first stops of parities that make these edges, each given with its end in the lower hamlet first."""
    between: _EdgesByHamlets = defaultdict(list)
    for u, v in edges:
        between[home[u], home[v]].append((u, v))
    first_stops = []
    for line in _choose_lines(between, routes):
        hamlets = line.hamlets[::-1]  # either direction makes the edges; only this one is tried
        position = {hamlet: i for i, hamlet in enumerate(hamlets)}
        for parity in _reduce(line.edges, home, position):
            first_stops.append(_lay_stops(parity, hamlets, position, home, routes))
    return first_stops


def _choose_lines(between: _EdgesByHamlets, routes: Routes) -> list[_Line]:
    """Repeatedly take the route of the two hamlets whose edges cost most, lengthen it, and give it all it serves."""
    if routes.uniform:
        return [_Line(list(range(routes.k)), [edge for edges in between.values() for edge in edges])]
    assert routes.costs is not None
    linked = defaultdict(list)
    for a, b in routes.costs:
        linked[a].append(b)
        linked[b].append(a)

    remaining = dict(between)
    lines = []
    while remaining:
        dearest = max(remaining, key=lambda pair: routes.distance(*pair) * len(remaining[pair]))
        hamlets = routes.path(*dearest)
        for _ in range(2):  # at one end and then at the other
            _lengthen(hamlets, linked, remaining, routes)
            hamlets.reverse()
        edges = list(remaining.pop(dearest))
        for pair in _served_by(hamlets, remaining, routes):
            edges += remaining.pop(pair)
        lines.append(_Line(hamlets, edges))
    return lines


def _lengthen(line: list[int], linked: dict[int, list[int]], remaining: _EdgesByHamlets, routes: Routes) -> None:
    """While the last hamlet can pass parities on, append its neighbour with most edges to the line."""

    def edges_to_line(a: int) -> int:
        return sum(len(remaining.get((min(a, b), max(a, b)), ())) for b in line)

    while routes.mayors[line[-1]] > 1:
        candidates = [hamlet for hamlet in linked[line[-1]] if hamlet not in line]
        if not candidates:
            return
        line.append(max(candidates, key=edges_to_line))


def _served_by(line: list[int], pairs: Iterable[tuple[int, int]], routes: Routes) -> list[tuple[int, int]]:
    """The pairs of hamlets for which the line is as cheap as their cheapest route."""
    hop_costs = [routes.distance(a, b) for a, b in pairwise(line)]
    from_start = dict(zip(line, np.cumsum([0, *hop_costs]).tolist(), strict=True))
    on_line = [(a, b) for a, b in pairs if a in from_start and b in from_start]
    return [
        (a, b) for a, b in on_line if abs(from_start[a] - from_start[b]) <= routes.distance(a, b) * (1 + COST_ROUNDING)
    ]


def _reduce(edges: list[_Edge], home: list[int], position: dict[int, int]) -> list[_Parity]:
    """The elimination. `position` is each hamlet's place on the line."""
    arcs = [(u, v) if position[home[u]] < position[home[v]] else (v, u) for u, v in edges]
    # Columns are in the line's order, so a row's highest bit is the farthest column that it reaches.
    columns = sorted({v for _, v in arcs}, key=lambda v: (position[home[v]], v))
    column_of = {v: i for i, v in enumerate(columns)}
    columns_up_to = np.bincount([position[home[v]] for v in columns], minlength=len(position)).cumsum().tolist()
    rows: dict[int, int] = defaultdict(int)
    for u, v in arcs:
        rows[u] |= 1 << column_of[v]

    # Both are keyed by a pivot's bit length.
    pivots: dict[int, int] = {}
    reduced_by: dict[int, list[int]] = defaultdict(list)
    for u in sorted(rows, key=lambda u: (position[home[u]], rows[u].bit_count())):
        row = rows[u]
        passed = columns_up_to[position[home[u]]]
        while row:
            farthest = row.bit_length()
            pivot = pivots.setdefault(farthest, row)
            reduced_by[farthest].append(u)
            row ^= (pivot >> passed) << passed  # u is added too late for the columns that the parity has passed
    return [
        _Parity(adds=reduced_by[farthest], joins=[columns[i] for i in set_bits(pivot)])
        for farthest, pivot in pivots.items()
    ]


def _lay_stops(parity: _Parity, line: list[int], position: dict[int, int], home: list[int], routes: Routes) -> Stop:
    """The first stop of a parity's way along the line. Where all are linked, it skips the hamlets with no work."""
    visited = sorted({home[v] for v in parity.adds + parity.joins}, key=position.__getitem__)
    first = Stop(visited[0])
    stops = {first.hamlet: first}
    for a, b in pairwise(visited):
        path = routes.path(a, b) if routes.uniform else line[position[a] : position[b] + 1]
        stops[b] = stops[a].extend(path)
    for u in parity.adds:
        stops[home[u]].adds.append(u)
    for v in parity.joins:
        stops[home[v]].joins.append(v)
    return first
