"""The machine: hamlets, what each can hold, and the links between them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from hamlets.base.errors import InputError, counted, excerpt, whole_number
from hamlets.base.limits import MAX_CAPACITY, MAX_HAMLETS, check_limit
from hamlets.model.routes import Routes


class Link(NamedTuple):
    """A quantum link: what one Bell pair on it costs, how many it makes a second, and how good they are."""

    cost: float = 1.0
    rate: float | None = None
    fidelity: float | None = None


@dataclass(frozen=True, init=False)
class Network:
    """Hamlets 0..k-1 and their links.

    Args:
        capacities: each hamlet's villagers (memory qubits).
        mayors: communication qubits in every hamlet, or in each. Passing entanglement on takes two.
        links: pairs of hamlets, or a mapping from pairs to `Link`. By default all hamlets are linked.
        names: for reports and pictures. By default, the numbers.

    >>> Network([4, 4, 4], mayors=2, links=[(0, 1), (1, 2)]).link(0, 2) is None
    True
    """

    capacities: tuple[int, ...]
    mayors: tuple[int, ...]
    links: Mapping[tuple[int, int], Link] | None
    names: tuple[str, ...]

    def __init__(
        self,
        capacities: Iterable[int],
        *,
        mayors: int | Iterable[int] = 1,
        links: Mapping[tuple[int, int], Link] | Iterable[tuple[int, int]] | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        sizes = tuple(whole_number(capacity, "a capacity") for capacity in capacities)
        k = whole_number(len(sizes), "the number of hamlets", 1)
        check_limit(k, MAX_HAMLETS, "hamlets")
        counts = tuple(
            whole_number(m, "a number of mayors", 1) for m in (mayors if isinstance(mayors, Iterable) else [mayors] * k)
        )
        check_limit(max(sizes + counts), MAX_CAPACITY, "villagers or mayors in a hamlet")
        titles = tuple(map(str, range(k) if names is None else names))
        if len(counts) != k or len(set(titles)) != k or len(titles) != k:
            raise InputError(f"{k} hamlets need {k} numbers of mayors and {k} different names")
        for name, value in (("capacities", sizes), ("mayors", counts), ("names", titles)):
            object.__setattr__(self, name, value)
        object.__setattr__(self, "links", None if links is None else _checked_links(links, titles))

    def __len__(self) -> int:
        return len(self.capacities)

    def link(self, a: int, b: int) -> Link | None:
        """The link between two different hamlets, if there is one."""
        return Link() if self.links is None else self.links.get((min(a, b), max(a, b)))

    @cached_property
    def routes(self) -> Routes:
        """The cheapest way for a Bell pair between any two hamlets."""
        costs = None if self.links is None else {pair: link.cost for pair, link in self.links.items()}
        return Routes(costs, self.mayors, self.names)


def _checked_links(links: Any, names: tuple[str, ...]) -> dict[tuple[int, int], Link]:
    import networkx as nx

    checked = {}
    for ends, link in links.items() if isinstance(links, Mapping) else ((pair, Link()) for pair in links):
        if isinstance(link, Mapping):  # the edges of a networkx graph
            link = Link(**{field: link[field] for field in Link._fields if field in link})
        pair = sorted(whole_number(end, "a link's end") for end in ends)
        if len(pair) != 2 or pair[0] == pair[1] or pair[1] >= len(names):
            raise InputError(f"a link joins two different hamlets of 0 to {len(names) - 1}, not {excerpt(ends)}")
        where = f"the link between {names[pair[0]]!r} and {names[pair[1]]!r}"
        if (pair[0], pair[1]) in checked:
            raise InputError(f"{where} is listed twice")
        for field, value, most in zip(Link._fields, link, (1e6, 1e18, 1), strict=True):
            in_range = isinstance(value, int | float) and not isinstance(value, bool) and 1e-9 <= value <= most
            if not in_range and (value is not None or field == "cost"):
                raise InputError(f"{where} needs a {field} above 0 and at most {most:g}, not {excerpt(value)}")
        checked[pair[0], pair[1]] = link
    graph = nx.empty_graph(len(names))
    graph.add_edges_from(checked)
    if apart := set(graph) - nx.node_connected_component(graph, 0):
        raise InputError(f"the network is disconnected: no links lead from {names[0]!r} to {names[min(apart)]!r}")
    return dict(sorted(checked.items()))


def with_capacities(network: Network, capacities: Iterable[int]) -> Network:
    return Network(capacities, mayors=network.mayors, links=network.links, names=network.names)


def capacities_for(vertices: int, k: int | None, capacity: int | Iterable[int] | None) -> tuple[int, ...]:
    """The capacities that `k` and `capacity` describe; either may be left to follow from the other."""
    if k is not None:
        k = whole_number(k, "the number of hamlets", 1)
    if isinstance(capacity, Iterable):
        capacities = tuple(capacity)
        if k not in (None, len(capacities)):
            raise InputError(f"{counted(len(capacities), 'capacity', 'capacities')} given for {k} hamlets")
        return capacities
    if capacity is not None:
        capacity = whole_number(capacity, "the capacity", 1)
        k = k or math.ceil(vertices / capacity)
    elif k is None:
        raise InputError("give the number of hamlets (k) or their capacity")
    check_limit(k, MAX_HAMLETS, "hamlets")
    return (capacity or math.ceil(vertices / k),) * k
