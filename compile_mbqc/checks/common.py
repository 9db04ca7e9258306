"""The rules that layouts and lattices share."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from hamlets.base.errors import VerificationError

Site = Sequence[int]  # qpu, layer, x, y


def need(condition: object, fault: str, *parts: object) -> None:
    if not condition:
        raise VerificationError(fault.format(*parts))


def steps(a: Site, b: Site) -> int:
    return abs(a[2] - b[2]) + abs(a[3] - b[3])


def check_stays(stays: Iterable[tuple[Site, int]], grid: tuple[int, int]) -> None:
    """Each site holds one thing at a time: from its layer to the last one given beside it."""
    before = None
    for qpu, x, y, first, last in sorted((qpu, x, y, t, last) for (qpu, t, x, y), last in stays):
        need(min(qpu, first, x, y) >= 0 and x < grid[0] and y < grid[1], "site {} is off the grid", (qpu, first, x, y))
        need(before is None or before < (qpu, x, y, first), "site {} is used twice", (qpu, first, x, y))
        before = qpu, x, y, last


def check_remote(links: Iterable[tuple[Site, Site, int]], stays: Iterable[tuple[Site, int]], result: Any) -> None:
    spans = {(site[0], site[1], last) for site, last in stays}
    load: Counter[tuple[int, int]] = Counter()
    for a, b, t in links:
        need(a[0] != b[0] and t >= 0, "{} and {} are no remote link", a, b)
        for end in (a, b):
            load[end[0], t] += 1
            check_wait(abs(t - end[1]), result)
    single = {(qpu, first) for qpu, first, _ in spans}
    longer = [span for span in spans if span[2] > span[1]]
    for (qpu, t), count in load.items():
        busy = (qpu, t) in single or any(q == qpu and first <= t <= last for q, first, last in longer)
        need(not busy, "QPU {} both computes and connects in layer {}", qpu, t)
        need(count <= result.k_max, "QPU {} has {} remote links in layer {}, over k_max", qpu, count, t)


def check_wait(layers: int, result: Any) -> None:
    need(result.max_link is None or layers <= result.max_link, "a link of {} layers is over the limit", layers)


def check_edges(made: Iterable[tuple[int, int]], graph: Any) -> None:
    found, wanted = Counter((min(edge), max(edge)) for edge in made), Counter(map(tuple, graph.edges.tolist()))
    need(not wanted - found, "the edge {} is missing", next(iter(wanted - found), None))
    need(not found - wanted, "the edge {} is made, but is not the program's", next(iter(found - wanted), None))
