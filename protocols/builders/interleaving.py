"""An order for transfers in which those that can run side by side come together.

Mayors are handed out in the order in which transfers are written, so that order decides how few rounds there can be.
The method is greedy. It picks routes that share no link and fit the mayors, those with most work left first, takes a
transfer from each, and picks again.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

Route: TypeAlias = tuple[tuple[int, int], ...]  # the links that a transfer uses

# Each pick sorts all the routes, so past this many a fixed order is used. It bounds the time, and was set by trial.
_MOST_ROUTES = 20_000
# A pick is repeated once more for every so many transfers left on its least busy route. Picking less often is faster,
# but balances the load less well; this was set by trial.
_TRANSFERS_PER_REPEAT = 8


def interleave(routes: Sequence[Route], mayors: Sequence[int]) -> Iterator[int]:
    """The numbers of the transfers, in order. Transfer i takes `routes[i]`."""
    pending: dict[Route, list[int]] = defaultdict(list)
    for transfer, route in enumerate(routes):
        pending[route].append(transfer)
    if len(pending) > _MOST_ROUTES:
        yield from _round_robin(routes, len(mayors))
        return

    # How many halves of Bell pairs each hamlet holds: for one transfer on each route, and for all that are pending.
    halves = {route: Counter(hamlet for link in route for hamlet in link) for route in pending}
    load = Counter(hamlet for route in routes for link in route for hamlet in link)

    def work_left(route: Route) -> float:
        return len(pending[route]) + sum(load[hamlet] / mayors[hamlet] for hamlet in halves[route])

    while pending:
        picked = _side_by_side(sorted(pending, key=work_left, reverse=True), halves, mayors)
        fewest_left = min(len(pending[route]) for route in picked)
        for _ in range(1 + fewest_left // _TRANSFERS_PER_REPEAT):
            for route in picked:
                yield pending[route].pop()
                load.subtract(halves[route])
        for route in picked:
            if not pending[route]:
                del pending[route]


def _side_by_side(routes: list[Route], halves: dict[Route, Counter[int]], mayors: Sequence[int]) -> list[Route]:
    """Take each route in turn whose links and mayors are still free."""
    picked = []
    busy_links: set[frozenset[int]] = set()
    free_mayors = list(mayors)
    for route in routes:
        links = set(map(frozenset, route))
        if not busy_links.isdisjoint(links):
            continue
        # A route with more halves in a hamlet than that has mayors uses them in turn, and so needs them all.
        if all(free_mayors[hamlet] >= min(count, mayors[hamlet]) for hamlet, count in halves[route].items()):
            picked.append(route)
            busy_links |= links
            for hamlet, count in halves[route].items():
                free_mayors[hamlet] -= count
    return picked


def _round_robin(routes: Sequence[Route], k: int) -> list[int]:
    """As in a tournament: two different links (a, b) with the same a + b modulo k share no hamlet."""

    def round_of(transfer: int) -> int:
        a, b = routes[transfer][0]
        return (a + b) % k

    return sorted(range(len(routes)), key=round_of)
