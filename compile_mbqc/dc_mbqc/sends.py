"""A protocol's transfers as sends, each of which takes one remote link on one link of the network.

A send carries the parity of some qubits to a linked QPU, where it is joined to others or sent on. The transfers come
from `hamlets.transfers`, as a plan's do. A pairwise protocol sends one side of each biclique to the other along its
route. Where the plan would swap, a QPU keeps a copy, from which later sends of that side can start. The relay
protocol's hops are sends as they stand. So no protocol takes more sends than it takes Bell pairs.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from compile_mbqc.dc_mbqc.thinning import thinned
from compile_mbqc.mapping.job import Job
from hamlets.base.arrays import Array
from hamlets.model.routes import UNROUTABLE, Routes
from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.gathering import Gathering, Operand, SentParity
from hamlets.transfers.matching import stars
from hamlets.transfers.rank import rank_one_terms
from hamlets.transfers.relay import cheapest_relay
from hamlets.transfers.stops import Stop


class Send(NamedTuple):
    """Qubit v < n is vertex v, and qubit n + i is what send i delivers."""

    sums: list[int]  # vertices and earlier deliveries, all on one QPU
    qpu: int  # that it goes to
    joins: list[int]  # the qubits there that get an edge to it


def _by_cover(job: Job, homes: Array, routes: Routes) -> list[Send]:
    return _pairwise(job, homes.tolist(), routes, stars(pair_blocks(job.graph, homes, routes.k)).sides())


def _by_rank(job: Job, homes: Array, routes: Routes) -> list[Send]:
    home = homes.tolist()
    bicliques = thinned(rank_one_terms(pair_blocks(job.graph, homes, routes.k)).sides(), home)
    uses = Counter(tuple(side) for biclique in bicliques for side in biclique)

    def sent_first(biclique: Biclique) -> Biclique:
        """A lone vertex needs no mayors, and a side that several bicliques share need only be summed once."""
        return Biclique(*sorted(biclique, key=lambda side: (len(side) > 1, -uses[tuple(side)])))

    return _pairwise(job, home, routes, [sent_first(biclique) for biclique in bicliques])


def _by_relay(job: Job, homes: Array, routes: Routes) -> list[Send]:
    relay = cheapest_relay(job.graph, homes, routes)
    n = len(job.graph)
    if relay.gatherings:
        return _gathered(relay.gatherings, n)
    return _forwarded([_with_fewer_sums(first) for first in relay.forwarded], n)


# The protocols that have a photonic form, simplest first.
PROTOCOLS: dict[str, Callable[[Job, Array, Routes], list[Send]]] = {
    "vcg": _by_cover,
    "cut-rank": _by_rank,
    "relay": _by_relay,
}


def _pairwise(job: Job, home: list[int], routes: Routes, bicliques: list[Biclique]) -> list[Send]:
    """Send each left side to its right side, in the order in which they are needed."""
    n = len(home)
    birth = job.birth.tolist()
    sends: list[Send] = []
    held: dict[tuple[int, ...], dict[int, list[int]]] = {}  # for a side, the qubits that sum to it on each QPU
    links_at = Counter(home[right[0]] for _, right in bicliques)  # each QPU's, starting with those that it receives

    @cache
    def path(a: int, b: int) -> list[int]:
        """Routes of equal cost can differ in their hops, and a plan may have taken either direction's."""
        return [a] if a == b else min(routes.path(a, b), routes.path_into(a, b), key=len)

    def best_path(holders: list[int], target: int) -> list[int]:
        """From the nearest QPU that holds the side, and among equals the least busy. The first is the side's own."""
        most_hops = len(path(holders[0], target))
        paths = [path(qpu, target) for qpu in holders if routes.distance(qpu, target) < UNROUTABLE]
        short = [hops for hops in paths if len(hops) <= most_hops]
        return min(short, key=lambda hops: (routes.distance(hops[0], target), links_at[hops[0]]))

    for left, right in sorted(bicliques, key=lambda sides: (min(birth[v] for v in sides.right), sides)):
        holders = held.setdefault(tuple(left), {home[left[0]]: left})
        source, *onward = best_path(list(holders), home[right[0]])
        for qpu in onward:
            if qpu not in holders:
                links_at[source] += 1
                sends.append(Send(holders[source], qpu, joins=[]))
                holders[qpu] = [n + len(sends) - 1]
            source = qpu
        (delivery,) = holders[source]
        sends[delivery - n].joins.extend(right)
    return sends


def _with_fewer_sums(first: Stop) -> Stop:
    """A parity that never branches makes the same edges backwards, with its adds and its joins exchanged."""
    stops = [first, *(after for _, after in first.hops())]
    if any(len(stop.onward) > 1 for stop in stops):
        return first
    backwards = None
    for stop in stops:
        backwards = Stop(stop.hamlet, joins=stop.adds, adds=stop.joins, onward=[backwards] if backwards else [])
    assert backwards is not None
    return min(first, backwards, key=_sums)


def _sums(first: Stop) -> int:
    """How many hops of an unbranched parity send more than one qubit."""
    return sum(len(stop.adds) + (stop is not first) > 1 for stop, _ in first.hops())


def _forwarded(first_stops: list[Stop], n: int) -> list[Send]:
    sends: list[Send] = []
    arrivals: list[tuple[Stop, list[int]]] = [(first, []) for first in first_stops]
    while arrivals:
        stop, arrived = arrivals.pop()
        for after in stop.onward:
            arrivals.append((after, [n + len(sends)]))
            sends.append(Send(arrived + stop.adds, after.hamlet, after.joins))
    return sends


def _gathered(work: list[Gathering], n: int) -> list[Send]:
    sends: list[Send] = []
    delivery: dict[Operand, int] = {}

    def qubit(operand: Operand) -> int:
        return delivery[operand] if isinstance(operand, SentParity) else operand

    for step in work:
        for parity, other in step.joins:
            sends[delivery[parity] - n].joins.append(qubit(other))
        for number, operands in enumerate(step.sends):
            delivery[SentParity(step.hamlet, number)] = n + len(sends)
            sends.append(Send([qubit(operand) for operand in operands], step.parent, joins=[]))
    return sends
