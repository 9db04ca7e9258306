"""An itinerary that needs no search, for circuits and machines of any size.

Consecutive wires share a hamlet and never move. The gates are done in the program's order. A gate on two hamlets
copies one of its wires, and the copy stays until its segment ends or its qubit is needed, the oldest first.
"""

from itertools import pairwise

import numpy as np

from hamlets.dynamic.wires.form import Wires, operands_by_gate
from hamlets.dynamic.wires.itinerary import EVENT_COLUMNS, NOWHERE, Event, Itinerary
from hamlets.model.network import Network
from hamlets.model.routes import UNROUTABLE


def in_order(wires: Wires, network: Network) -> Itinerary | None:
    """None if a gate's hamlets have no route between them. The villagers must outnumber the wires."""
    n = len(wires.first_segment) - 1
    homes = np.repeat(np.arange(len(network)), np.minimum(network.capacities, n))[:n]
    planner = _Planner(wires, network, homes.tolist())
    for gate, segments in enumerate(operands_by_gate(wires)):
        planner.do_gate(gate, segments)
        if planner.cost >= UNROUTABLE:
            return None
    for w in range(n):
        planner.advance(w, int(wires.first_segment[w + 1]) - 1)
        planner.drop_copies(w)
    return Itinerary(wires, homes, np.array(planner.events, np.int64).reshape(-1, EVENT_COLUMNS), planner.cost)


class _Planner:
    def __init__(self, wires: Wires, network: Network, homes: list[int]) -> None:
        self.routes = network.routes
        self.homes = homes
        self.wire_of = wires.wire.tolist()
        self.segment = wires.first_segment[:-1].tolist()
        self.room = (np.add(network.capacities, network.mayors) - np.bincount(homes, minlength=len(network))).tolist()
        self.copies: list[dict[int, None]] = [{} for _ in self.room]  # the wires copied to each hamlet, oldest first
        self.copied_to: list[set[int]] = [set() for _ in homes]
        self.events: list[tuple[int, int, int, int]] = []
        self.cost = 0.0

    def do_gate(self, gate: int, segments: list[int]) -> None:
        on = [self.wire_of[segment] for segment in segments]
        for w, segment in zip(on, segments, strict=True):
            self.advance(w, segment)
        common = set.intersection(*({self.homes[w], *self.copied_to[w]} for w in on))
        if common:
            self.events.append((Event.GATE, gate, min(common), NOWHERE))
        elif len(on) == 2:
            self._send(on[0], self.homes[on[1]])
            self.events.append((Event.GATE, gate, self.homes[on[1]], NOWHERE))
        else:
            self._gather(gate, {self.homes[w] for w in on})

    def advance(self, w: int, segment: int) -> None:
        while self.segment[w] < segment:
            self.drop_copies(w)
            self.events.append((Event.ADVANCED, w, self.homes[w], NOWHERE))
            self.segment[w] += 1

    def drop_copies(self, w: int) -> None:
        for hamlet in sorted(self.copied_to[w]):
            self._drop(w, hamlet)

    def _drop(self, w: int, hamlet: int) -> None:
        del self.copies[hamlet][w]
        self.copied_to[w].remove(hamlet)
        self.events.append((Event.DROPPED, w, hamlet, NOWHERE))

    def _make_room(self, hamlet: int, qubits: int, kept: int = NOWHERE) -> None:
        while self.room[hamlet] - len(self.copies[hamlet]) < qubits:
            self._drop(next(w for w in self.copies[hamlet] if w != kept), hamlet)

    def _route(self, source: int, target: int) -> list[int]:
        """The hamlets on the way, which are none if there is no route."""
        distance = self.routes.distance(source, target)
        if distance >= UNROUTABLE:
            self.cost = UNROUTABLE
            return []
        return self.routes.path_into(source, target)

    def _send(self, w: int, target: int) -> None:
        for source, after in pairwise(self._route(self.homes[w], target)):
            if after not in self.copied_to[w]:
                self._make_room(source, 1, kept=w)
                self._make_room(after, 1)
                self.copies[after][w] = None
                self.copied_to[w].add(after)
                self.events.append((Event.SENT, w, after, source))
                self.cost += self.routes.link_cost(source, after)

    def _gather(self, gate: int, homes: set[int]) -> None:
        """Two parities or more need a host with two free qubits, which a hamlet with a spare villager has."""
        hosts = (h for h in [*sorted(homes), *range(len(self.room))] if self.room[h] >= min(len(homes - {h}), 2))
        host = next(hosts)
        senders = sorted(homes - {host})
        for sender in senders:
            for hamlet in self._route(sender, host)[:-1]:
                self._make_room(hamlet, 1 if hamlet == sender else 2)
            self.cost += self.routes.distance(sender, host)
        self._make_room(host, min(len(senders), 2))
        self.events.append((Event.GATHERED, gate, host, NOWHERE))
