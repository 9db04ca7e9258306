"""The photonic machine that all back ends share."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, TypeVar

import numpy as np

import hamlets
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, excerpt, parse_count, whole_number
from hamlets.base.limits import MAX_GRID_SIDE, MAX_PHOTONS, check_limit

T = TypeVar("T")
_DECIBELS_A_KM = 0.2
_KM_A_NANOSECOND = 2e-4  # two thirds of the speed of light


@dataclass(frozen=True)
class ResourceState:
    """The small graph state that each site emits in each layer."""

    photons: int
    edges: tuple[tuple[int, int], ...]

    @cached_property
    def _graph(self) -> Any:
        import networkx as nx

        graph = nx.empty_graph(self.photons)
        graph.add_edges_from(self.edges)
        return graph

    @cached_property
    def star_photons(self) -> tuple[int, ...]:
        """The centre and then the leaves of the largest star that Z measurements can cut out of it."""
        import networkx as nx

        apart = nx.complement(self._graph)
        leaves = {p: nx.max_weight_clique(apart.subgraph(self._graph[p]), None)[0] for p in self._graph}
        centre = max(leaves, key=lambda p: len(leaves[p]))
        if len(leaves[centre]) < 2:
            raise InputError(
                "this resource state cannot route: it needs a photon with two neighbours that are not joined"
            )
        return centre, *sorted(leaves[centre])

    @cached_property
    def lane_photons(self) -> tuple[tuple[int, int], ...]:
        """Two of its edges that can each carry a route at once, as in a ring of six; or none."""
        for first, second in combinations(self.edges, 2):
            if not any(p == q or self._graph.has_edge(p, q) for p in first for q in second):
                return first, second
        return ()


def _line(m: int) -> ResourceState:
    return ResourceState(m, tuple((p, p + 1) for p in range(m - 1)))


RESOURCE_STATES = {
    **{f"line{m}": _line(m) for m in (3, 4)},
    **{f"star{m}": ResourceState(m, tuple((0, p) for p in range(1, m))) for m in (4, 5, 7)},
    **{f"ring{m}": ResourceState(m, (*_line(m).edges, (0, m - 1))) for m in (4, 6)},
}


def resource_state_of(source: object) -> ResourceState:
    """By name, or from anything that `hamlets.load` takes."""
    if isinstance(source, str) and (source in RESOURCE_STATES or (source.isalnum() and not os.path.exists(source))):
        return choose(RESOURCE_STATES, source, "resource state")
    graph = hamlets.load(source)
    check_limit(
        whole_number(len(graph), "a resource state's number of photons", 1), MAX_PHOTONS, "photons in a resource state"
    )
    return ResourceState(len(graph), tuple((p, q) for p, q in graph.edges.tolist()))


@dataclass(frozen=True)
class Grid:
    """A rectangle of sites. Site s is at x = s % width, y = s // width."""

    width: int
    height: int

    def __len__(self) -> int:
        return self.width * self.height

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"

    @cached_property
    def sides(self) -> Array:
        """Each site's four neighbours, with -1 beyond the edge."""
        padded = np.pad(np.arange(len(self)).reshape(self.height, self.width), 1, constant_values=-1)
        shifted = padded[1:-1, 2:], padded[2:, 1:-1], padded[1:-1, :-2], padded[:-2, 1:-1]
        return np.stack(shifted, axis=-1).reshape(-1, 4)

    @cached_property
    def near(self) -> list[list[int]]:
        return [[s for s in row if s >= 0] for row in self.sides.tolist()]

    @property
    def centre(self) -> int:
        return self.height // 2 * self.width + self.width // 2

    def steps(self, a: int, b: int) -> int:
        return abs(a % self.width - b % self.width) + abs(a // self.width - b // self.width)


def grid_of(size: Any, what: str = "grid") -> Grid:
    """From 7, (20, 13), "7" or "20x13"."""
    if isinstance(size, str):
        size = [parse_count(side, f"each side of the {what}") for side in re.split("[xX]", size)]
    sides = [
        whole_number(side, f"each side of the {what}", 1)
        for side in (size if isinstance(size, list | tuple) else [size])
    ]
    if len(sides) not in (1, 2):
        raise InputError(f"a {what} is a side such as 7, or a width and a height such as 20x13, not {excerpt(size)}")
    check_limit(max(sides), MAX_GRID_SIDE, f"sites along the {what}")
    return Grid(sides[0], sides[-1])


@dataclass(frozen=True)
class Hardware:
    grid: Grid
    state: ResourceState
    k_max: int = 4  # remote links of one QPU in one connection layer
    max_link: int | None = None  # the most layers that a photon may wait for a fusion


def fibre_loss(layers: int, nanoseconds: float) -> float:
    """The chance of losing a photon that waits this many clock cycles in fibre."""
    return float(1 - 10 ** (-_DECIBELS_A_KM * _KM_A_NANOSECOND * nanoseconds * layers / 10))


class CongestionError(Exception):
    """The vertices that are alive do not fit the grid within the delay limit."""


def fit(attempt: Callable[[Grid], T], grid: Grid, *, chosen: bool, what: str = "grid") -> T:
    """Run a mapper. If it is congested, go on to larger grids: to use one, or if the user chose, to name one."""
    larger = grid
    while True:
        try:
            found = attempt(larger)
            break
        except CongestionError:
            growth = 1 + max(larger.width, larger.height) // 16
            larger = grid_of((larger.width + growth, larger.height + growth), what)
    if chosen and larger != grid:
        raise InputError(f"congestion: the vertices that must wait do not fit a {grid} {what}; {larger} works")
    return found
