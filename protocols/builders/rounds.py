"""Arrange operations in rounds: first a Bell pair on each of some links, then all the local work that they allow.

The operations themselves are put in this order, so the checker's proof covers the schedule too.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel
from protocols.operations import CONDITIONAL, MEASUREMENTS, Op

_Route = tuple[tuple[int, int], ...]
_MOST_ROUTES = 20_000


def interleave(routes: Sequence[_Route], mayors: Sequence[int]) -> Iterator[int]:
    """An order for jobs, each with its links, in which those that can run side by side come together."""
    jobs: dict[_Route, list[int]] = defaultdict(list)
    for job, route in enumerate(routes):
        jobs[route].append(job)
    if len(jobs) > _MOST_ROUTES:  # as in a round-robin tournament
        yield from sorted(range(len(routes)), key=lambda job: sum(routes[job][0]) % len(mayors))
        return
    ends = {route: Counter(hamlet for link in route for hamlet in link) for route in jobs}
    load = Counter(hamlet for route in routes for link in route for hamlet in link)
    while jobs:
        busy: set[frozenset[int]] = set()
        free, chosen = list(mayors), []
        for route in sorted(jobs, key=lambda r: -len(jobs[r]) - sum(load[h] / mayors[h] for h in ends[r])):
            links = set(map(frozenset, route))
            if busy.isdisjoint(links) and all(free[h] >= min(count, mayors[h]) for h, count in ends[route].items()):
                busy |= links
                chosen.append(route)
                for h, count in ends[route].items():
                    free[h] -= count
        for _ in range(1 + min(len(jobs[route]) for route in chosen) // 8):
            for route in chosen:
                yield jobs[route].pop()
                load.subtract(ends[route])
        jobs = {route: left for route, left in jobs.items() if left}


def in_rounds(rows: Array, hamlets: Array, slots: Array, vertices: int) -> Array:
    """The same operations, each in the earliest round that its qubits, outcomes and link allow."""
    bell = rows[:, 0] == Op.BELL
    ends = np.sort(hamlets[rows[bell, 1:]].astype(np.int64), axis=1)
    link = np.unique(ends[:, 0] << 32 | ends[:, 1], return_inverse=True)[1]
    place = np.unique(hamlets.astype(np.int64) << 32 | slots, return_inverse=True)[1]
    order = np.argsort(2 * _earliest(rows, place, link, vertices) + ~bell, kind="stable")
    measures = np.isin(rows[:, 0], MEASUREMENTS)
    renumbered = np.argsort((measures.cumsum() - 1)[order[measures[order]]])
    rows = rows[order]
    conditional = np.isin(rows[:, 0], CONDITIONAL)
    rows[conditional, 2] = renumbered[rows[conditional, 2]]
    return rows


@kernel
def _earliest(rows: Array, place: Array, link: Array, vertices: int) -> Array:
    """Diagonal gates commute, so one waits only until a slot is `ready`; any other waits until all there is `done`."""
    time, known = np.zeros(len(rows), np.int64), np.zeros(len(rows), np.int64)
    ready, done, used = np.zeros(len(place), np.int64), np.zeros(len(place), np.int64), np.zeros(len(link), np.int64)
    pairs = outcomes = clock = 0  # the program's own preparations and measurements keep their order by the clock
    for i in range(len(rows)):
        op, a = rows[i, 0], place[rows[i, 1]]
        b = place[rows[i, 2]] if op == Op.BELL or op == Op.CZ or op == Op.CX else a
        diagonal = op == Op.CZ or op == Op.IF_Z or op == Op.Z or op == Op.S_DAG
        t = max(ready[a], ready[b]) if diagonal else max(done[a], done[b])
        if op == Op.BELL:
            t = used[link[pairs]] = 1 + max(t, used[link[pairs]])
            pairs += 1
        elif op == Op.IF_X or op == Op.IF_Z:
            t = max(t, known[rows[i, 2]])
        elif op == Op.MX or op == Op.MY or op == Op.MZ:
            known[outcomes] = t
            outcomes += 1
        elif op == Op.MEASURE or (op == Op.PREPARE and rows[i, 1] < vertices):
            t = clock = max(t, clock)
        time[i], done[a], done[b] = t, max(t, done[a]), max(t, done[b])
        if not diagonal:
            ready[a] = ready[b] = t
    return time
