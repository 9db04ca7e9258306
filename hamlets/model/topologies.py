"""Named shapes of network."""

import math
from collections.abc import Callable

_Links = list[tuple[int, int]]


def _line(k: int) -> _Links:
    return [(h, h + 1) for h in range(k - 1)]


def _ring(k: int) -> _Links:
    links = _line(k)
    if k > 2:  # the ends of a shorter line are linked already, or are the same hamlet
        links.append((0, k - 1))
    return links


def _star(k: int) -> _Links:
    return [(0, h) for h in range(1, k)]


def _grid(k: int) -> _Links:
    """Row by row, as near to a square as k's divisors allow."""
    rows = max(divisor for divisor in range(1, math.isqrt(k) + 1) if k % divisor == 0)
    columns = k // rows
    across = [(h - 1, h) for h in range(k) if h % columns != 0]
    down = [(h, h + columns) for h in range(k - columns)]
    return across + down


# The links of k hamlets. None links them all, as in `Network`.
TOPOLOGIES: dict[str, Callable[[int], _Links | None]] = {
    "complete": lambda k: None,
    "line": _line,
    "ring": _ring,
    "star": _star,
    "grid": _grid,
}
