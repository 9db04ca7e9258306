"""The photonic machine that all back ends share.

In each clock cycle, every site of a rectangular grid emits one resource state; together they are a layer. A photon can
be fused with one from an adjacent site of the same layer or, after a delay line, from the same site in another layer.
"""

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
from hamlets.base.limits import MAX_GRID_SIDE, MAX_PHOTONS, check_limit, size_check

T = TypeVar("T")
_DECIBELS_PER_KM = 0.2  # the loss of telecom fibre
_KM_PER_NANOSECOND = 2e-4  # two thirds of the speed of light
# A congested grid grows by one site a side, and by one more for each this many. Set by trial: larger steps take
# fewer attempts, but overshoot the smallest grid that works.
_SIDE_PER_EXTRA_GROWTH = 16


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

        # A star's leaves are neighbours of its centre with no edge among them: a clique of the complement.
        complement = nx.complement(self._graph)
        leaves = {}
        for photon in self._graph:
            leaves[photon], _ = nx.max_weight_clique(complement.subgraph(self._graph[photon]), weight=None)
        centre = max(leaves, key=lambda photon: len(leaves[photon]))
        if len(leaves[centre]) < 2:
            raise InputError(
                "this resource state cannot route: it needs a photon with two neighbours that are not joined"
            )
        return centre, *sorted(leaves[centre])

    @property
    def leaves(self) -> int:
        """How many leaves that star has."""
        return len(self.star_photons) - 1

    @cached_property
    def lane_photons(self) -> tuple[tuple[int, int], ...]:
        """Two of its edges that can each carry a route at once, as in a ring of six; or none."""
        for first, second in combinations(self.edges, 2):
            if not any(p == q or self._graph.has_edge(p, q) for p in first for q in second):
                return first, second
        return ()


def _line(photons: int) -> ResourceState:
    return ResourceState(photons, tuple((p, p + 1) for p in range(photons - 1)))


def _star(photons: int) -> ResourceState:
    return ResourceState(photons, tuple((0, p) for p in range(1, photons)))


def _ring(photons: int) -> ResourceState:
    return ResourceState(photons, (*_line(photons).edges, (0, photons - 1)))


RESOURCE_STATES = {
    "line3": _line(3),
    "line4": _line(4),
    "star4": _star(4),
    "star5": _star(5),
    "star7": _star(7),
    "ring4": _ring(4),
    "ring6": _ring(6),
}


def resource_state_of(source: object) -> ResourceState:
    """By name, or from anything that `hamlets.load` takes."""
    if isinstance(source, str):
        looks_like_a_name = source.isalnum() and not os.path.exists(source)
        if source in RESOURCE_STATES or looks_like_a_name:
            return choose(RESOURCE_STATES, source, "resource state")
    with size_check(lambda vertices, _: _check_photons(vertices)):
        graph = hamlets.load(source)
    photons = whole_number(len(graph), "a resource state's number of photons", 1)
    _check_photons(photons)
    return ResourceState(photons, tuple((p, q) for p, q in graph.edges.tolist()))


def _check_photons(photons: int) -> None:
    check_limit(photons, MAX_PHOTONS, "photons in a resource state")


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
        right = padded[1:-1, 2:]
        below = padded[2:, 1:-1]
        left = padded[1:-1, :-2]
        above = padded[:-2, 1:-1]
        return np.stack((right, below, left, above), axis=-1).reshape(-1, 4)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Each site's neighbours, as lists for loops in Python."""
        return [[site for site in row if site >= 0] for row in self.sides.tolist()]

    @property
    def centre(self) -> int:
        return self.height // 2 * self.width + self.width // 2

    def steps(self, a: int, b: int) -> int:
        """The Manhattan distance between two sites."""
        return abs(a % self.width - b % self.width) + abs(a // self.width - b // self.width)

    def steps_from(self, site: int) -> Array:
        """The Manhattan distance to every site."""
        y, x = divmod(site, self.width)
        return np.add.outer(abs(np.arange(self.height) - y), abs(np.arange(self.width) - x)).ravel()


def grid_of(size: Any, what: str = "grid") -> Grid:
    """From 7, (20, 13), "7" or "20x13"."""
    if isinstance(size, str):
        size = [parse_count(side, f"each side of the {what}") for side in re.split("[xX]", size)]
    given = size if isinstance(size, list | tuple) else [size]
    sides = [whole_number(side, f"each side of the {what}", 1) for side in given]
    if len(sides) not in (1, 2):
        raise InputError(f"a {what} is a side such as 7, or a width and a height such as 20x13, not {excerpt(size)}")
    check_limit(max(sides), MAX_GRID_SIDE, f"sites along the {what}")
    return Grid(sides[0], sides[-1])


@dataclass(frozen=True)
class Hardware:
    """One QPU. With several, all are alike."""

    grid: Grid
    resource_state: ResourceState
    k_max: int = 4  # remote links of one QPU in one connection layer
    max_link: int | None = None  # the most layers that a photon may wait for a fusion


def fibre_loss(layers: int, nanoseconds: float) -> float:
    """The chance of losing a photon that waits this many clock cycles in fibre."""
    decibels = _DECIBELS_PER_KM * _KM_PER_NANOSECOND * nanoseconds * layers
    return float(1 - 10 ** (-decibels / 10))


class CongestionError(Exception):
    """The vertices that are alive do not fit the grid within the delay limit."""


def fit(attempt: Callable[[Grid], T], grid: Grid, *, chosen: bool, what: str = "grid") -> T:
    """Run a mapper on `grid`, and on ever larger grids while it is congested.

    A grid that the user has `chosen` is never replaced: the larger one is only named in the error.
    """
    larger = grid
    while True:
        try:
            found = attempt(larger)
            break
        except CongestionError:
            growth = 1 + max(larger.width, larger.height) // _SIDE_PER_EXTRA_GROWTH
            larger = grid_of((larger.width + growth, larger.height + growth), what)
    if chosen and larger != grid:
        raise InputError(f"congestion: the vertices that must wait do not fit a {grid} {what}; {larger} works")
    return found
