"""The rules that layouts and lattices share, and how a stated figure is compared."""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

from compile_mbqc.results.records import Record
from hamlets.base.errors import VerificationError, excerpt
from hamlets.model.graph import Graph

# Two ways of summing a mean over millions of cycles agree to this many digits, with room to spare.
_RELATIVE_TOLERANCE = 1e-6
_ABSOLUTE_TOLERANCE = 1e-12  # for a figure that is 0 but for rounding


class Findings(NamedTuple):
    """What a check of the details adds to the verdict."""

    scope: dict[str, str]
    checked: set[tuple[str, ...]]  # the paths of the keys within `details`


class Site(NamedTuple):
    """Where and when a resource state or a cell is made. Faults print it as its row in the file."""

    qpu: int
    layer: int
    x: int
    y: int

    def __str__(self) -> str:
        return str(list(self))


def sites_of(record: Record) -> list[Site]:
    return list(map(Site._make, record.sites.tolist()))


def need(condition: object, fault: str, *parts: object) -> None:
    """Fail unless the condition holds. The message is only put together on failure, as most calls are in loops."""
    if not condition:
        raise VerificationError(fault.format(*parts))


def is_count(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 0


def is_number(value: Any) -> bool:
    """Whether this is a number that a float can hold, which NaN and a huge whole number are not."""
    return isinstance(value, int | float) and abs(value) <= sys.float_info.max


def need_count(name: str, stated: Any, counted: int) -> None:
    need(is_count(stated) and stated == counted, "{} is {}, not {}", name, counted, excerpt(stated))


def need_close(name: str, stated: Any, found: float) -> None:
    agrees = is_number(stated) and math.isclose(stated, found, rel_tol=_RELATIVE_TOLERANCE, abs_tol=_ABSOLUTE_TOLERANCE)
    need(agrees, "{} is {:.8g}, not {}", name, found, excerpt(stated))


def steps(a: Site, b: Site) -> int:
    return abs(a.x - b.x) + abs(a.y - b.y)


def check_sites(sites: Sequence[Site], last_layers: Sequence[int], grid: tuple[int, int]) -> None:
    """Each site is on the grid and holds one thing at a time, which stays from its layer to its last layer."""
    width, height = grid
    stays = [(site.qpu, site.x, site.y, site.layer, last) for site, last in zip(sites, last_layers, strict=True)]
    previous_end = None
    for qpu, x, y, first, last in sorted(stays):  # those of one site come together, in order of time
        row = (qpu, first, x, y)
        need(min(row) >= 0 and x < width and y < height, "site {} is off the grid", row)
        need(previous_end is None or previous_end < (qpu, x, y, first), "site {} is used twice", row)
        previous_end = (qpu, x, y, last)


def check_remote(record: Record, sites: Sequence[Site], last_layers: Sequence[int]) -> None:
    """A remote link joins linked QPUs in a layer in which they hold nothing else, and have at most `k_max` links."""
    network = record.network
    if network is not None:
        last_qpu = max(site.qpu for site in sites)
        need(last_qpu < len(network), "there is no QPU {} in a network of {}", last_qpu, len(network))
    load: Counter[tuple[int, int]] = Counter()
    for (i, j), layer in zip(record.remote_ends.tolist(), record.connection_layers.tolist(), strict=True):
        a, b = sites[i], sites[j]
        need(a.qpu != b.qpu and layer >= 0, "{} and {} are no remote link", a, b)
        is_linked = network is None or network.link(a.qpu, b.qpu) is not None
        need(is_linked, "a remote link joins QPUs {} and {}, which the network does not link", a.qpu, b.qpu)
        for end in (a, b):
            load[end.qpu, layer] += 1
            check_wait(abs(layer - end.layer), record)

    computing = {(site.qpu, site.layer) for site in sites}
    holding = {(site.qpu, site.layer, last) for site, last in zip(sites, last_layers, strict=True) if last > site.layer}
    for (qpu, layer), count in load.items():
        is_holding = any(holder == qpu and first <= layer <= last for holder, first, last in holding)
        is_busy = (qpu, layer) in computing or is_holding
        need(not is_busy, "QPU {} both computes and connects in layer {}", qpu, layer)
        need(count <= record.k_max, "QPU {} has {} remote links in layer {}, over k_max", qpu, count, layer)


def check_wait(layers: int, record: Record) -> None:
    need(record.max_link is None or layers <= record.max_link, "a link of {} layers is over the limit", layers)


def check_edges(made: Iterable[tuple[int, int]], graph: Graph) -> None:
    """Each of the graph's edges is made exactly once, and no other."""
    found = Counter((min(edge), max(edge)) for edge in made)
    wanted = Counter(map(tuple, graph.edges.tolist()))
    if missing := list(wanted - found):
        raise VerificationError(f"the edge {missing[0]} is missing")
    if extra := list(found - wanted):
        raise VerificationError(f"the edge {extra[0]} is made, but is not the program's")
