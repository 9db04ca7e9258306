"""OneAdapt's mapper (Zhang et al., sections 3 and 4), for one QPU or several in step.

Each layer first refreshes the qubits whose links would otherwise pass the limit. It then takes the most urgent work
first, refreshing the qubits that it needs, within the adaptive bound. Where the paper moves all refreshed nodes and
then routes, this moves and routes one edge at a time, and takes back a refresh whose route fails.
"""

import heapq
from collections import Counter, deque
from itertools import islice
from typing import NamedTuple

from compile_mbqc.hardware.machine import CongestionError, Hardware
from compile_mbqc.mapping.job import Job, Qubits
from compile_mbqc.oneadapt.layer import Board, Layer
from compile_mbqc.oneadapt.progress import Progress
from compile_mbqc.results.compiled import Lattice, rows

_REFRESH_SHARE = 0.4  # the paper's p
_EDGE, _APPEAR, _GADGET = range(3)


class Settings(NamedTuple):
    limit: int
    skew: bool = True
    periodic: bool = False
    by_path: bool = True  # what is urgent: the longest chain, or the job's order
    look_ahead: float = float("inf")  # in steps, for sources
    period: int = 0  # of connection layers. It divides the limit, so no refresh ever falls due in one


class TooDeepError(Exception):
    """The attempt has passed the depth of an earlier one."""


class Mapper:
    def __init__(self, job: Job, qubits: Qubits, hardware: Hardware, settings: Settings) -> None:
        self.job, self.qubits, self.hardware, self.settings, self.grid = job, qubits, hardware, settings, hardware.grid
        self.progress, self.board = Progress(job, qubits, settings.by_path), Board(hardware.grid, settings.skew)
        self.live: list[dict[int, None]] = [{} for _ in self.progress.due]
        self.bound = [1.0] * len(self.live)
        self.refresh_from = [0] * len(self.live)
        self.links_left, self.remote = list(qubits.remote), list[tuple[int, int, int]]()
        self.time = self.last_gain = 0
        # Qubits can share a site by turns; but gadgets, routes and refreshes need room too.
        room = len(self.grid) * settings.limit
        self.most_live = room - bool(self.progress.gadgets) * (1 + room // 8) if settings.limit == 1 else room // 2

    def run(self, deepest: float) -> Lattice:
        patience = 4 * (self.grid.width + self.grid.height) + 3 * self.settings.limit
        while self.progress.sources or any(self.live):
            if self.time - self.last_gain > patience:
                raise CongestionError
            if self.time >= deepest:
                raise TooDeepError
            if self.links_left and self.time % self.settings.period == self.settings.period - 1:
                self._connect()
            else:
                layers = [self._fill(qpu) for qpu in range(len(self.live))]
                self._bear_sources(layers)
            for qpu, live in enumerate(self.live):
                for qubit in list(live):
                    self._settle(qpu, qubit)
            self.time += 1
        cells = [
            (self.qubits.qpu[t], layer, *divmod(site, self.grid.width)[::-1], self.qubits.vertex[t])
            for layer, site, t in self.board.cells
        ]
        return Lattice(
            graph=self.job.graph,
            dependencies=self.job.dependencies,
            grid=(self.grid.width, self.grid.height),
            k_max=self.hardware.k_max,
            max_link=self.hardware.max_link,
            cells=rows(cells, 5),
            links=rows(self.board.links, 2),
            remote=rows(self.remote, 3),
        )

    def _has_cell(self, qubit: int) -> bool:
        """False for an heir that still waits in the cell of the qubit before it."""
        return qubit in self.board.exit and self.board.cells[self.board.exit[qubit]][2] == qubit

    def _bear(self, qubit: int) -> None:
        self.progress.bear(qubit)
        self.live[self.qubits.qpu[qubit]][qubit], self.last_gain = None, self.time

    def _settle(self, qpu: int, qubit: int) -> None:
        """End a qubit that is done, or hand its place to its heir."""
        heir = self.progress.next_in_line(qubit)
        if (heir is None and self.progress.left[qubit]) or not self._has_cell(qubit):
            return
        if self.progress.may_end(qubit, self.board.layer(qubit)):
            self.progress.end(qubit, self.board.layer(qubit))
            del self.live[qpu][qubit]
            self.last_gain = self.time
            if heir is not None:
                self.progress.join(qubit, heir)
                self.board.exit[heir] = self.board.exit[qubit]
                self._bear(heir)

    def _connect(self) -> None:
        load, left = Counter[int](), []
        for link in sorted(self.links_left, key=lambda link: self.progress.death[link[0]]):
            qpus = [self.qubits.qpu[qubit] for qubit in link]
            if all(map(self._has_cell, link)) and all(load[qpu] < self.hardware.k_max for qpu in qpus):
                load.update(qpus)
                self.progress.remote_left.subtract(link)
                self.remote.append((self.board.exit[link[0]], self.board.exit[link[1]], self.time))
                self.last_gain = self.time
            else:
                left.append(link)
        self.links_left = left

    def _fill(self, qpu: int) -> Layer:
        layer, live, board = Layer(self.board, self.time), self.live[qpu], self.board
        forced = {qubit for qubit in live if self.time - board.layer(qubit) >= self.settings.limit}
        for qubit in forced:  # they were all on one layer, so their sites differ
            layer.pencil(qubit, board.site(qubit))
        stale = (
            [t for t in live if board.layer(t) < self.refresh_from[qpu]] if self.time >= self.refresh_from[qpu] else []
        )
        if self.settings.periodic and stale:
            for qubit in stale:
                layer.approach(qubit, board.site(qubit), apart=0)
        else:
            if self.time >= self.refresh_from[qpu]:
                self.refresh_from[qpu] = self.time + (self.settings.limit + 1) // 2
            self._work(qpu, layer, forced)
        for qubit in list(layer.pencilled):
            layer.ink(qubit)
        self.bound[qpu] = min(1, _REFRESH_SHARE + len(forced) / len(self.grid))
        return layer

    def _jobs_of(self, qubit: int) -> list[tuple[int, int, int, int]]:
        progress = self.progress
        jobs = [
            (min(progress.rank[qubit], progress.rank[u]), _EDGE, min(qubit, u), max(qubit, u))
            for u in progress.left[qubit] & progress.born
        ]
        is_idle = not progress.left[qubit] or progress.next_in_line(qubit) is not None
        if not self._has_cell(qubit) or (is_idle and progress.may_end(qubit, self.time)):
            jobs.append((progress.rank[qubit], _APPEAR, qubit, qubit))
        return jobs

    def _work(self, qpu: int, layer: Layer, forced: set[int]) -> None:
        due = self.progress.due[qpu]
        offered = [heapq.heappop(due) for _ in range(min(len(due), len(self.grid)))]
        jobs = sorted(
            {
                *(job for qubit in self.live[qpu] for job in self._jobs_of(qubit)),
                *((r, _GADGET, g, g) for r, g in offered),
            }
        )
        for _, kind, u, v in reversed(jobs):
            if kind == _EDGE:
                layer.partner[u], layer.partner[v] = v, u
        for _, kind, u, v in jobs:  # before anything moves
            if kind == _EDGE and u in layer and v in layer and self.grid.steps(layer.where(u), layer.where(v)) == 1:
                self._edge(layer, u, v, forced, insist=False)
        budget, insist = self.bound[qpu] * len(self.grid), True
        while jobs:
            _, kind, u, v = heapq.heappop(jobs)
            if (u not in layer or v not in layer) and not insist and layer.refreshed >= budget:
                continue
            if kind == _EDGE:
                is_made = v not in self.progress.left[u] or self._edge(layer, u, v, forced, insist)
                touched, insist = [u, v] * is_made, False
            elif kind == _GADGET:
                touched = self._gadget(qpu, layer, u)
            else:
                touched = [u] if u in layer or layer.approach(u, layer.where(layer.partner.get(u, u))) else []
                forced.update(touched)
            for qubit in touched:
                for job in self._follow_up(layer, qubit, is_new=kind == _GADGET):
                    heapq.heappush(jobs, job)
        for rank, gadget in offered:
            if gadget not in self.progress.born:
                heapq.heappush(due, (rank, gadget))

    def _follow_up(self, layer: Layer, qubit: int, is_new: bool) -> list[tuple[int, int, int, int]]:
        """A qubit's heir need not wait for the next layer, if there is a site beside it."""
        if is_new:
            return self._jobs_of(qubit)
        heir = self.progress.next_in_line(qubit)
        if heir is None or qubit not in layer or not self.progress.may_end(qubit, self.time):
            return []
        goal = next(
            (layer.where(u) for u in self.progress.left[heir] & self.progress.born if u != qubit), layer.where(qubit)
        )
        if (site := layer.beside(qubit, goal)) is None:
            return []
        layer.ink(qubit)
        layer.add(heir, site, self.board.exit[qubit])
        layer.newborn += 1
        self.progress.join(qubit, heir)
        self._bear(heir)
        return self._jobs_of(heir)

    def _edge(self, layer: Layer, u: int, v: int, forced: set[int], insist: bool) -> bool:
        """Bring two qubits closer and route their edge. If that fails, only forced refreshes and the first job stay."""
        u, v = sorted((u, v), key=lambda qubit: len(self.progress.left[qubit]))
        fresh = [qubit for qubit in (u, v) if qubit not in layer]
        if not (u in layer and v in layer and self.grid.steps(layer.where(u), layer.where(v)) == 1):
            if layer.approach(u, layer.where(v)) and (insist or u in forced):
                layer.ink(u)
            layer.approach(v, layer.where(u))
        if u in layer and v in layer and layer.connect(u, v):
            self.progress.join(u, v)
            self.last_gain = self.time
            return True
        for qubit in (u, v):
            if insist or qubit in forced:
                layer.ink(qubit)
            elif qubit in fresh:
                layer.rub_out(qubit)
        if insist and not self.settings.skew and u in layer and (site := layer.beside(u, layer.where(v))) is not None:
            layer.add(u, site, self.board.exit[u])  # without skew, a qubit can only walk
        return False

    def _gadget(self, qpu: int, layer: Layer, gadget: int) -> list[int]:
        near, is_needed = self.qubits.near[gadget], self.progress.death[gadget] <= self.progress.frontier
        waiting = sum(bool(self.progress.left[qubit]) for qubit in self.progress.gadgets.intersection(self.live[qpu]))
        if self.progress.after[gadget] >= self.time or (waiting > len(self.grid) // 8 and not is_needed):
            return []
        host, *others = sorted(near, key=lambda qubit: qubit not in layer)
        goal = layer.where(others[0] if others else host)
        is_fresh = host not in layer
        site = layer.beside(host, goal) if host in layer or layer.approach(host, goal, apart=2) else None
        if site is None and is_needed:
            site = layer.nearest_free(layer.where(host))
        if site is None:
            if is_fresh:
                layer.rub_out(host)
            return []
        layer.add(gadget, site, None)
        layer.newborn += 1
        self._bear(gadget)
        return [gadget]

    def _bear_sources(self, layers: list[Layer]) -> None:
        sources, frontier, skipped = self.progress.sources, self.progress.frontier, list[int]()
        while (
            sources
            and self.qubits.birth[sources[-1]] <= frontier + self.settings.look_ahead
            and len(skipped) < 4 * len(layers)
        ):
            qubit = sources.pop()
            qpu = self.qubits.qpu[qubit]
            has_room = len(self.live[qpu]) < self.most_live or self.qubits.birth[qubit] <= frontier
            if has_room and (site := layers[qpu].nearest_free(self._relative(qubit))) is not None:
                layers[qpu].add(qubit, site, None)
                self._bear(qubit)
            else:
                skipped.append(qubit)
        sources += reversed(skipped)

    def _relative(self, qubit: int) -> int:
        """The site of the nearest qubit in the graph that has one."""
        seen, queue = {qubit}, deque([qubit])
        while queue and len(seen) < 64:
            for u in islice(self.qubits.near[queue.popleft()], 16):
                if u in self.board.exit:
                    return self.board.site(u)
                if u not in seen:
                    seen.add(u)
                    queue.append(u)
        return self.grid.centre
