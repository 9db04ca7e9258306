"""Make a dynamic plan's cut edges through copies that are kept from step to step.

Each edge is put off until one of its ends is about to be measured. Then one end is copied to the other's hamlet, for
one Bell pair, and the copy makes all of that vertex's edges there: those that wait, and those to neighbours that are
made later. The ends to copy are chosen greedily, as for a vertex cover. A copy stays in a spare villager or an idle
mayor. When a hamlet runs out of qubits, the copy that is needed latest is dropped, as in Belady's rule for caches.
"""

import heapq
from collections import defaultdict, deque

from hamlets.base.arrays import Array
from hamlets.dynamic.actions import Action, DropCopy, JoinCopy, Make, Measure, SendCopy
from hamlets.dynamic.timeline import Step, Timeline
from hamlets.model.graph import Graph
from hamlets.model.network import Network
from hamlets.transfers.blocks import cut_edges


def keep_copies(
    graph: Graph,
    timeline: Timeline,
    steps: list[Step],
    homes: Array,
    network: Network,
    future_weight: float,
    *,
    relays: bool,
) -> list[Action]:
    """The actions. In choosing which end to copy, a neighbour that is not yet made counts for `future_weight`.

    If it `relays`, a copy is sent on from the nearest hamlet that has one.
    """
    planner = _Planner(graph, timeline, homes, network, future_weight)
    planner.relays = relays and not network.routes.uniform
    for number, step in enumerate(steps):
        for v in step.born:
            planner.make(v)
        planner.finish_edges(step.dying, number)
        for v in step.measured:
            planner.measure(v)
    return planner.actions


class _Planner:
    """Counts each hamlet's free qubits, villagers and mayors alike, and lists the actions."""

    def __init__(self, graph: Graph, timeline: Timeline, homes: Array, network: Network, future_weight: float) -> None:
        self.home = homes.tolist()
        self.death = timeline.death.tolist()
        self.future_weight = future_weight
        self.actions: list[Action] = []
        self.made: set[int] = set()
        self.routes = network.routes
        self.relays = False

        if network.routes.uniform:
            self.reserved = 0
            self.free = [sum(qubits) for qubits in zip(network.capacities, network.mayors, strict=True)]
        else:
            # Routes may pass through the mayors, so they keep no copies. One is counted, for a copy as it arrives.
            self.reserved = 1
            self.free = [capacity + 1 for capacity in network.capacities]
        self.copies: list[dict[int, None]] = [{} for _ in self.free]  # the vertices copied to each hamlet, oldest first

        self.remote_neighbours: dict[int, list[int]] = defaultdict(list)
        lower_ends, upper_ends = cut_edges(graph, homes)
        for u, v in zip(lower_ends.tolist(), upper_ends.tolist(), strict=True):
            self.remote_neighbours[u].append(v)
            self.remote_neighbours[v].append(u)

        # For a vertex and another hamlet: the steps at which its neighbours there are yet to be made, soonest first.
        self.births_to_come: dict[tuple[int, int], deque[int]] = defaultdict(deque)
        birth = timeline.birth.tolist()
        for v in sorted(self.remote_neighbours, key=birth.__getitem__):
            for u in self.remote_neighbours[v]:
                self.births_to_come[u, self.home[v]].append(birth[v])
        # For a vertex and another hamlet: its neighbours there that are made, and wait for their edge to it.
        self.waiting: dict[tuple[int, int], set[int]] = defaultdict(set)

    def make(self, v: int) -> None:
        """Make a vertex, and its edges to the copies in its hamlet. Its other cut edges wait."""
        hamlet = self.home[v]
        self._free_up(hamlet, 1 + self.reserved)
        self.free[hamlet] -= 1
        self.actions.append(Make(v))
        self.made.add(v)
        for u in self.remote_neighbours.get(v, ()):
            self.births_to_come[u, hamlet].popleft()
            if u in self.copies[hamlet]:
                self._join(u, hamlet, [v])
            elif u in self.made:
                self.waiting[u, hamlet].add(v)
                self.waiting[v, self.home[u]].add(u)

    def measure(self, v: int) -> None:
        self.actions.append(Measure(v))
        self.free[self.home[v]] += 1

    def finish_edges(self, dying: list[int], step: int) -> None:
        """Make all the waiting edges of the vertices whose last step this is."""
        home, waiting = self.home, self.waiting
        due = [(v, u) for v in dying for u in self.remote_neighbours.get(v, ()) if u in waiting[v, home[u]]]
        if not due:
            return
        # A copy of v that would make only one edge is no better than a copy of the other end.
        for v, u in due:
            partners = waiting[v, home[u]]
            if u in partners and len(partners) == 1:
                self._send(u, home[v])

        # Then the copy that makes most edges goes first. Gains only fall, so one is brought up to date when it is next.
        candidates = {(v, home[u]) for v, u in due} | {(u, home[v]) for v, u in due}
        queue = sorted((-self._gain(u, hamlet), u, hamlet) for u, hamlet in candidates)
        while queue:
            queued_priority, u, hamlet = heapq.heappop(queue)
            makes_due_edge = any(step in (self.death[u], self.death[v]) for v in waiting[u, hamlet])
            if not makes_due_edge:
                continue
            priority = -self._gain(u, hamlet)
            if priority == queued_priority:
                self._send(u, hamlet)
            else:
                heapq.heappush(queue, (priority, u, hamlet))

    def _gain(self, u: int, hamlet: int) -> float:
        """How many edges a copy of u in this hamlet is expected to make."""
        return len(self.waiting[u, hamlet]) + self.future_weight * len(self.births_to_come[u, hamlet])

    def _send(self, u: int, hamlet: int) -> None:
        """Copy u to a hamlet, and make the edges that wait for it there."""
        self._free_up(hamlet, 1)
        source = self._nearest_holder(u, hamlet) if self.relays else self.home[u]
        self._free_up(source, 1)  # for the near half of the Bell pair
        self.free[hamlet] -= 1
        self.copies[hamlet][u] = None
        self.actions.append(SendCopy(u, hamlet, source))
        neighbours = sorted(self.waiting.pop((u, hamlet)))
        for v in neighbours:
            self.waiting[v, self.home[u]].remove(u)
        self._join(u, hamlet, neighbours)
        self._free_up(hamlet, self.reserved)

    def _nearest_holder(self, u: int, target: int) -> int:
        """On such a network every hamlet keeps a qubit in reserve, so sending drops no copy."""
        holders = [self.home[u], *(hamlet for hamlet, copies in enumerate(self.copies) if u in copies)]
        return min(holders, key=lambda hamlet: self.routes.distance(hamlet, target))

    def _join(self, u: int, hamlet: int, neighbours: list[int]) -> None:
        self.actions.append(JoinCopy(u, hamlet, neighbours))
        if not self.births_to_come[u, hamlet]:
            self._drop(u, hamlet)

    def _free_up(self, hamlet: int, qubits: int) -> None:
        """Drop copies until this many qubits are free."""
        while self.free[hamlet] < qubits:
            needed_latest = max(self.copies[hamlet], key=lambda u: self.births_to_come[u, hamlet][0])
            self._drop(needed_latest, hamlet)

    def _drop(self, u: int, hamlet: int) -> None:
        del self.copies[hamlet][u]
        self.free[hamlet] += 1
        self.actions.append(DropCopy(u, hamlet))
