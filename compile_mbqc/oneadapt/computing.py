"""The computation in one layer of one QPU (OneAdapt, sections 4.3 and 4.4).

All that could be done is listed as tasks, which are taken most urgent first. A task refreshes the qubits that it needs
onto the layer, so once the bound on refreshes is reached, only tasks whose qubits are already there go ahead. A task
that succeeds may start a qubit, whose own tasks then join the queue. Where the paper moves all refreshed nodes and
then routes, this moves and routes one edge at a time, and takes back a refresh whose route fails. The most urgent
edge is exempt from both the bound and the taking back, so its ends draw closer in every layer until they meet.
"""

import heapq
from typing import NamedTuple

from compile_mbqc.oneadapt.layer import Layer
from compile_mbqc.oneadapt.progress import Progress

# Gadgets that still lack edges may hold one site in this many. More would let more run at once, but leave less room
# for the routes that finish them. Set by trial.
SITES_PER_GADGET = 8

# The kinds of task. At equal rank they are taken in this order.
_EDGE = 0  # route the edge between u and v
_REFRESH = 1  # give u a cell on this layer: its first, or one late enough to end in
_GADGET = 2  # start the gadget u


class _Task(NamedTuple):
    rank: int  # the lower, the more urgent
    kind: int
    u: int
    v: int  # above u for an edge, and otherwise u again


class Computation:
    """Fills a layer that already has its mandatory refreshes. `run` may leave some sites only reserved."""

    def __init__(self, progress: Progress, qpu: int, layer: Layer, mandatory: set[int]) -> None:
        self.progress = progress
        self.qpu = qpu
        self.layer = layer
        self.embedding = layer.embedding
        self.must_stay = set(mandatory)  # grows by the qubits that a task refreshes for their own sake
        self.queue: list[_Task] = []

    def run(self, most_refreshed: float) -> None:
        layer = self.layer
        gadgets = self.progress.take_ready_gadgets(self.qpu, most=len(layer.grid))
        self.queue = queue = self._first_tasks(gadgets)  # sorted, and so a heap
        edges = [task for task in queue if task.kind == _EDGE]
        for edge in reversed(edges):  # the most urgent is written last
            layer.partner[edge.u] = edge.v
            layer.partner[edge.v] = edge.u
        for edge in edges:  # these cost no site, so make them before anything moves
            if layer.are_adjacent(edge.u, edge.v):
                self._route_edge(edge.u, edge.v, insist=False)

        insist = True  # up to and including the most urgent edge
        while queue:
            _, kind, u, v = heapq.heappop(queue)
            needs_refresh = u not in layer or v not in layer
            if needs_refresh and not insist and layer.refreshed >= most_refreshed:
                continue
            if kind == _EDGE:
                is_made = v not in self.progress.unjoined[u]
                if is_made or self._route_edge(u, v, insist):
                    self._start_successor(u)
                    self._start_successor(v)
                insist = False
            elif kind == _REFRESH:
                self._refresh(u)
            else:
                self._start_gadget(u)

        for gadget in gadgets:
            if gadget not in self.progress.started:
                self.progress.queue_if_ready(gadget)

    def _first_tasks(self, gadgets: list[int]) -> list[_Task]:
        progress = self.progress
        tasks = [_Task(progress.rank[gadget], _GADGET, gadget, gadget) for gadget in gadgets]
        for u in progress.live[self.qpu]:
            for v in progress.unjoined[u] & progress.started:
                if u < v:
                    tasks.append(self._edge_task(u, v))
            if self._needs_cell(u):
                tasks.append(_Task(progress.rank[u], _REFRESH, u, u))
        return sorted(tasks)

    def _edge_task(self, u: int, v: int) -> _Task:
        rank = self.progress.rank
        return _Task(min(rank[u], rank[v]), _EDGE, u, v)

    def _needs_cell(self, qubit: int) -> bool:
        """Whether it has no cell yet, or has nothing left to do and could end if it had one on this layer."""
        if not self.embedding.has_cell(qubit):
            return True
        progress = self.progress
        is_idle = not progress.unjoined[qubit] or progress.ready_successor(qubit) is not None
        return is_idle and progress.may_end(qubit, self.layer.time)

    def _start(self, qubit: int) -> None:
        """Note that a qubit has its first cell, and queue its tasks."""
        progress = self.progress
        progress.start(qubit)
        for other in progress.unjoined[qubit] & progress.started:
            heapq.heappush(self.queue, self._edge_task(min(qubit, other), max(qubit, other)))
        if self._needs_cell(qubit):
            heapq.heappush(self.queue, _Task(progress.rank[qubit], _REFRESH, qubit, qubit))

    def _route_edge(self, u: int, v: int, insist: bool) -> bool:
        """Bring two qubits closer and route their edge. With `insist`, they keep their moves even if that fails."""
        layer = self.layer
        unjoined = self.progress.unjoined
        # The one with fewer edges to come does the travelling.
        mover, other = (u, v) if len(unjoined[u]) <= len(unjoined[v]) else (v, u)
        newly_refreshed = [qubit for qubit in (mover, other) if qubit not in layer]
        if not layer.are_adjacent(mover, other):
            has_site = layer.approach(mover, layer.where(other))
            if has_site and (insist or mover in self.must_stay):
                layer.commit(mover)
            layer.approach(other, layer.where(mover))
        if mover in layer and other in layer and layer.connect(mover, other):
            self.progress.join(mover, other)
            return True

        for qubit in (mover, other):
            if insist or qubit in self.must_stay:
                layer.commit(qubit)
            elif qubit in newly_refreshed:
                layer.release(qubit)
        if insist and not self.embedding.skew and mover in layer:
            # Without skew a refresh cannot move a qubit, so it takes a step within the layer.
            site = layer.free_site_beside(mover, layer.where(other))
            if site is not None:
                layer.extend(mover, site)
        return False

    def _refresh(self, qubit: int) -> None:
        layer = self.layer
        if qubit in layer or layer.approach(qubit, layer.partner_site(qubit)):
            self.must_stay.add(qubit)
            self._start_successor(qubit)

    def _start_successor(self, qubit: int) -> None:
        """A qubit's successor need not wait for the next layer, if there is a free site beside the qubit."""
        progress, layer = self.progress, self.layer
        successor = progress.ready_successor(qubit)
        if successor is None or qubit not in layer or not progress.may_end(qubit, layer.time):
            return
        to_meet = [u for u in progress.unjoined[successor] & progress.started if u != qubit]
        goal = layer.where(to_meet[0] if to_meet else qubit)
        site = layer.free_site_beside(qubit, goal)
        if site is None:
            return
        layer.commit(qubit)
        layer.add_new(successor, site, linked_to=self.embedding.waits_at[qubit])
        progress.join(qubit, successor)
        self._start(successor)

    def _start_gadget(self, gadget: int) -> None:
        """Put a gadget beside one of its neighbours, the host, on the side that faces another."""
        progress, layer = self.progress, self.layer
        is_blocking = progress.death[gadget] <= progress.frontier  # the job's order cannot go on without it
        if progress.last_dependency_layer[gadget] >= layer.time:
            return
        if not is_blocking and self._unfinished_gadgets() > len(layer.grid) // SITES_PER_GADGET:
            return
        # A host that is already on the layer saves a refresh.
        host, *others = sorted(progress.qubits.neighbours[gadget], key=lambda qubit: qubit not in layer)
        goal = layer.where(others[0] if others else host)
        host_was_here = host in layer
        site = None
        if host_was_here or layer.approach(host, goal, distance=2):  # which leaves a site between them
            site = layer.free_site_beside(host, goal)
        if site is None and is_blocking:
            site = layer.nearest_free_site(layer.where(host))
        if site is not None:
            layer.add_new(gadget, site)
            self._start(gadget)
        elif not host_was_here:
            layer.release(host)

    def _unfinished_gadgets(self) -> int:
        live = self.progress.gadgets.intersection(self.progress.live[self.qpu])
        return sum(1 for gadget in live if self.progress.unjoined[gadget])
