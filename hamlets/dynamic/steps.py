"""How a dynamic plan gets its edges across hamlets, as a list of actions that `protocols` turns into operations."""

import heapq
from collections import defaultdict, deque
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from hamlets.base.arrays import Array
from hamlets.dynamic.timeline import Timeline, by_step
from hamlets.model.graph import Graph
from hamlets.model.network import Network
from hamlets.transfers.blocks import blocks_of, cut_edges
from hamlets.transfers.counting import DECOMPOSITIONS, pairwise_form

# ("make", v), ("measure", v), ("biclique", left, right); and for a copy of u in hamlet h: ("send", u, h),
# ("join", u, h, v), which makes the edge to v, and ("drop", u, h). Bicliques and sends take an end-to-end pair each.
Action: TypeAlias = tuple[Any, ...]


def cheapest_actions(
    graph: Graph, timeline: Timeline, homes: Array, network: Network, protocol: str, look_ahead: bool
) -> tuple[float, list[Action]]:
    options = [list(_step_by_step(graph, timeline, homes, len(network), pairwise_form(protocol)))]
    if look_ahead and protocol != "edges":
        options += [_Copies(graph, timeline, homes, network, hope).run() for hope in (1e-6, 0.5)]
    return min(((_cost(actions, homes, network), actions) for actions in options), key=lambda option: option[0])


def _cost(actions: list[Action], homes: Array, network: Network) -> float:
    ends = [(homes[action[1]], action[2]) for action in actions if action[0] == "send"]
    ends += [(homes[action[1][0]], homes[action[2][0]]) for action in actions if action[0] == "biclique"]
    return float(network.routes.distance(*np.array(ends, int).reshape(-1, 2).T).sum())


def _deaths(timeline: Timeline) -> list[list[int]]:
    return [timeline.order[items].tolist() for items in by_step(timeline.death[timeline.order], timeline.steps)]


def _step_by_step(graph: Graph, timeline: Timeline, homes: Array, k: int, protocol: str) -> Iterator[Action]:
    """As in the paper: each step makes its new edges with the static protocol, and keeps nothing for the next."""
    u, v = cut_edges(graph, homes)
    block = (np.maximum(timeline.birth[u], timeline.birth[v]) * k + homes[u]) * k + homes[v]
    terms = DECOMPOSITIONS[protocol](blocks_of(u, v, np.unique(block, return_inverse=True)[1], len(graph))).sides()
    birth = timeline.birth.tolist()
    due = by_step(np.array([max(birth[v] for v in (*left, *right)) for left, right in terms], int), timeline.steps)
    for born, ready, dying in zip(by_step(timeline.birth, timeline.steps), due, _deaths(timeline), strict=True):
        yield from (("make", v) for v in born)
        yield from (("biclique", *terms[t]) for t in ready)
        yield from (("measure", v) for v in dying)


class _Copies:
    """Put each edge off until an end is measured, then send a copy and keep it while a qubit is free for it.

    `hope` is what a neighbour that is yet to be made counts for, when choosing which end to send. When a hamlet
    runs out of qubits, the copy that is needed latest goes.
    """

    def __init__(self, graph: Graph, timeline: Timeline, homes: Array, network: Network, hope: float) -> None:
        self.timeline, self.home, self.hope = timeline, homes.tolist(), hope
        self.birth, self.death = timeline.birth.tolist(), timeline.death.tolist()
        self.actions: list[Action] = []
        # Idle mayors hold copies too, unless routes may pass through them: then one is only borrowed for arriving.
        self.reserve = int(not network.routes.uniform)
        self.free = [c + (self.reserve or m) for c, m in zip(network.capacities, network.mayors, strict=True)]
        self.copies: list[dict[int, None]] = [{} for _ in self.free]
        self.across: dict[int, list[int]] = defaultdict(list)
        for u, v in zip(*(ends.tolist() for ends in cut_edges(graph, homes)), strict=True):
            self.across[u].append(v)
            self.across[v].append(u)
        # For a vertex and a hamlet: the births to come among its neighbours there, and those that wait for an edge.
        self.coming: dict[tuple[int, int], deque[int]] = defaultdict(deque)
        for v in sorted(self.across, key=self.birth.__getitem__):
            for u in self.across[v]:
                self.coming[u, self.home[v]].append(self.birth[v])
        self.waiting: dict[tuple[int, int], set[int]] = defaultdict(set)
        self.alive: set[int] = set()

    def run(self) -> list[Action]:
        steps = self.timeline.steps
        ending, measured = by_step(self.timeline.death, steps), _deaths(self.timeline)
        for step, born in enumerate(by_step(self.timeline.birth, steps)):
            for v in born:
                self._make(v)
            self._cover([(v, u) for v in ending[step] for u in self.across.get(v, ()) if self._waits(v, u)])
            for v in measured[step]:
                self.actions.append(("measure", v))
                self.free[self.home[v]] += 1
        return self.actions

    def _waits(self, v: int, u: int) -> bool:
        return u in self.waiting[v, self.home[u]]

    def _make(self, v: int) -> None:
        h = self.home[v]
        self._clear(h, 1 + self.reserve)
        self.free[h] -= 1
        self.actions.append(("make", v))
        self.alive.add(v)
        for u in self.across.get(v, ()):
            self.coming[u, h].popleft()
            if u in self.copies[h]:
                self._serve(u, h, [v])
            elif u in self.alive:
                self.waiting[u, h].add(v)
                self.waiting[v, self.home[u]].add(u)

    def _worth(self, u: int, h: int) -> float:
        return len(self.waiting[u, h]) + self.hope * len(self.coming[u, h])

    def _cover(self, due: list[tuple[int, int]]) -> None:
        """Make these edges. An end that a copy would serve only once lets the other go; then the worthiest goes."""
        for v, u in due:
            if self._waits(v, u) and len(self.waiting[v, self.home[u]]) == 1:
                self._send(u, self.home[v])
        ends = {(a, self.home[b]) for v, u in due for a, b in ((v, u), (u, v))}
        queue, step = sorted((-self._worth(u, h), u, h) for u, h in ends), self.death[due[0][0]] if due else 0
        while queue:
            worth, u, h = heapq.heappop(queue)
            if any(step in (self.death[u], self.death[v]) for v in self.waiting[u, h]):
                if -worth == self._worth(u, h):
                    self._send(u, h)
                else:
                    heapq.heappush(queue, (-self._worth(u, h), u, h))

    def _send(self, u: int, h: int) -> None:
        self._clear(h, 1)
        self._clear(self.home[u], 1)
        self.free[h] -= 1
        self.copies[h][u] = None
        self.actions.append(("send", u, h))
        served = sorted(self.waiting.pop((u, h)))
        for v in served:
            self.waiting[v, self.home[u]].remove(u)
        self._serve(u, h, served)
        self._clear(h, self.reserve)

    def _serve(self, u: int, h: int, neighbours: list[int]) -> None:
        self.actions += [("join", u, h, v) for v in neighbours]
        if not self.coming[u, h]:
            self._drop(u, h)

    def _clear(self, h: int, qubits: int) -> None:
        while self.free[h] < qubits:
            self._drop(max(self.copies[h], key=lambda u: self.coming[u, h][0]), h)

    def _drop(self, u: int, h: int) -> None:
        del self.copies[h][u]
        self.free[h] += 1
        self.actions.append(("drop", u, h))
