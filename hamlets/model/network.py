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


# Round bounds on a link's numbers. At the largest cost, a route through every hamlet is still far below UNROUTABLE.
_LARGEST = {"cost": 1e6, "rate": 1e18, "fidelity": 1}
_SMALLEST = 1e-9
_LARGEST_ERROR = 0.5  # anything larger is surely a fidelity that was given as an error


@dataclass(frozen=True, init=False)
class Network:
    """Hamlets 0..k-1 and their links.

    Args:
        capacities: each hamlet's villagers (memory qubits).
        mayors: communication qubits in every hamlet, or in each. Passing entanglement on takes two.
        links: pairs of hamlets, or a mapping from pairs to `Link`. By default all hamlets are linked.
        names: for reports and pictures. By default, the numbers.
        gate_error: the chance that a local gate on two qubits depolarises them, in every hamlet or in each.
        measurement_error: the chance that one of the protocol's measurements reports the wrong outcome, likewise.

    >>> Network([4, 4, 4], mayors=2, links=[(0, 1), (1, 2)]).link(0, 2) is None
    True
    """

    capacities: tuple[int, ...]
    mayors: tuple[int, ...]
    links: Mapping[tuple[int, int], Link] | None
    names: tuple[str, ...]
    gate_error: tuple[float, ...]
    measurement_error: tuple[float, ...]

    def __init__(
        self,
        capacities: Iterable[int],
        *,
        mayors: int | Iterable[int] = 1,
        links: Mapping[tuple[int, int], Link] | Iterable[tuple[int, int]] | None = None,
        names: Iterable[str] | None = None,
        gate_error: float | Iterable[float] = 0.0,
        measurement_error: float | Iterable[float] = 0.0,
    ) -> None:
        capacities = tuple(whole_number(capacity, "a capacity") for capacity in capacities)
        k = whole_number(len(capacities), "the number of hamlets", 1)
        check_limit(k, MAX_HAMLETS, "hamlets")
        if not isinstance(mayors, Iterable):
            mayors = [mayors] * k
        mayors = tuple(whole_number(count, "a number of mayors", 1) for count in mayors)
        check_limit(max(capacities + mayors), MAX_CAPACITY, "villagers or mayors in a hamlet")
        names = tuple(map(str, range(k) if names is None else names))
        if len(mayors) != k:
            raise InputError(f"{k} hamlets need {k} numbers of mayors, not {len(mayors)}")
        if len(names) != k or len(set(names)) != k:
            raise InputError(f"{k} hamlets need {k} different names")
        object.__setattr__(self, "capacities", capacities)
        object.__setattr__(self, "mayors", mayors)
        object.__setattr__(self, "names", names)
        object.__setattr__(self, "links", None if links is None else _checked_links(links, names))
        object.__setattr__(self, "gate_error", _checked_errors(gate_error, k, "gate_error"))
        object.__setattr__(self, "measurement_error", _checked_errors(measurement_error, k, "measurement_error"))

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


def _checked_errors(given: Any, k: int, what: str) -> tuple[float, ...]:
    errors = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,) * k
    if len(errors) != k:
        raise InputError(f"{k} hamlets need one {what} or {k}, not {len(errors)}")
    for error in errors:
        if isinstance(error, bool) or not isinstance(error, int | float) or not 0 <= error <= _LARGEST_ERROR:
            raise InputError(f"a {what} is a chance from 0 to {_LARGEST_ERROR}, not {excerpt(error)}")
    return tuple(map(float, errors))


def _checked_links(links: Any, names: tuple[str, ...]) -> dict[tuple[int, int], Link]:
    """The links in order of their ends (a, b), with a < b."""
    given = links.items() if isinstance(links, Mapping) else ((ends, Link()) for ends in links)
    checked = {}
    for ends, link in given:
        if isinstance(link, Mapping):  # the edges of a networkx graph
            link = Link(**{field: link[field] for field in Link._fields if field in link})
        a, b = _checked_ends(ends, len(names))
        where = f"the link between {names[a]!r} and {names[b]!r}"
        if (a, b) in checked:
            raise InputError(f"{where} is listed twice")
        _check_numbers(link, where)
        checked[a, b] = link
    _check_connected(checked, names)
    return dict(sorted(checked.items()))


def _checked_ends(ends: Any, k: int) -> tuple[int, int]:
    match sorted(whole_number(end, "a link's end") for end in ends):
        case [a, b] if a < b < k:
            return a, b
    raise InputError(f"a link joins two different hamlets of 0 to {k - 1}, not {excerpt(ends)}")


def _check_numbers(link: Iterable[Any], where: str) -> None:
    for field, value in zip(Link._fields, link, strict=True):
        if value is None and field != "cost":  # the rate and the fidelity may be unknown
            continue
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not is_number or not _SMALLEST <= value <= _LARGEST[field]:
            raise InputError(f"{where} needs a {field} above 0 and at most {_LARGEST[field]:g}, not {excerpt(value)}")


def _check_connected(links: Iterable[tuple[int, int]], names: tuple[str, ...]) -> None:
    import networkx as nx

    graph = nx.empty_graph(len(names))
    graph.add_edges_from(links)
    unreached = set(graph) - nx.node_connected_component(graph, 0)
    if unreached:
        raise InputError(f"the network is disconnected: no links lead from {names[0]!r} to {names[min(unreached)]!r}")


def with_capacities(network: Network, capacities: Iterable[int]) -> Network:
    """The same network with other capacities."""
    return Network(
        capacities,
        mayors=network.mayors,
        links=network.links,
        names=network.names,
        gate_error=network.gate_error,
        measurement_error=network.measurement_error,
    )


def capacities_for(vertices: int, k: int | None, capacity: int | Iterable[int] | None) -> tuple[int, ...]:
    """The capacities that `k` and `capacity` describe; either may be left to follow from the other."""
    if k is not None:
        k = whole_number(k, "the number of hamlets", 1)
    if isinstance(capacity, Iterable):
        capacities = tuple(capacity)
        if k is not None and k != len(capacities):
            raise InputError(f"{counted(len(capacities), 'capacity', 'capacities')} given for {k} hamlets")
        return capacities
    if capacity is None:
        if k is None:
            raise InputError("give the number of hamlets (k) or their capacity")
        capacity = math.ceil(vertices / k)
    else:
        capacity = whole_number(capacity, "the capacity", 1)
        if k is None:
            k = math.ceil(vertices / capacity)
    check_limit(k, MAX_HAMLETS, "hamlets")
    return (capacity,) * k
