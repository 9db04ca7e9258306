"""Named shapes of network."""

import math
from collections.abc import Callable

_Links = list[tuple[int, int]]


def _line(k: int) -> _Links:
    return [(h, h + 1) for h in range(k - 1)]


def _grid(k: int) -> _Links:
    """Row by row, as near to a square as k's divisors allow."""
    columns = k // max(rows for rows in range(1, math.isqrt(k) + 1) if k % rows == 0)
    return [(a, b) for a, b in _line(k) if b % columns] + [(h, h + columns) for h in range(k - columns)]


TOPOLOGIES: dict[str, Callable[[int], _Links | None]] = {
    "complete": lambda k: None,
    "line": _line,
    "ring": lambda k: _line(k) + [(0, k - 1)] * (k > 2),
    "star": lambda k: [(0, h) for h in range(1, k)],
    "grid": _grid,
}
