"""OneAdapt's mapper (Zhang et al., sections 3 and 4), for one QPU or several in step.

A qubit is a vertex, a mayor, or a copy of either. It becomes a tree of cells, and between layers it waits in a delay
line. The lattice is made one layer at a time. Each QPU first refreshes the qubits whose links would otherwise pass the
limit. It then computes, refreshing further qubits as their edges need them, within the paper's adaptive bound (see
`computing`). The sites that are left go to new qubits (see `roles`), and the qubits that are done end. With several
QPUs, connection layers recur with a fixed period, and make the remote links.

The paper maps only the front layer of the dependencies. Here a qubit may start early, but not end before those that it
depends on, which makes the measurement wait 0 just the same.
"""

import math
from collections import Counter, deque
from dataclasses import dataclass
from itertools import islice

from compile_mbqc.hardware.machine import CongestionError, Hardware
from compile_mbqc.mapping.job import Job, Qubits
from compile_mbqc.oneadapt.computing import SITES_PER_GADGET, Computation
from compile_mbqc.oneadapt.embedding import Embedding
from compile_mbqc.oneadapt.layer import Layer
from compile_mbqc.oneadapt.progress import Progress
from compile_mbqc.results.compiled import Lattice
from compile_mbqc.results.records import rows

_REFRESH_SHARE = 0.4  # the paper's p, at its default (section 4.3)

# The numbers below were set by trial.
# A mapping counts as congested after this many crossings of the grid and spans of the limit with nothing done. Fewer
# would give up on mappings that are only slow, and more would waste time on those that are stuck.
_STALLED_CROSSINGS = 4
_STALLED_LIMITS = 3
# Sources that find no room are passed over, so that one full QPU does not hold up the others. Passing over more for
# each QPU would stray further from the job's order.
_MOST_SKIPPED_SOURCES = 4
# The search for a site near a source's neighbours is cut short, since it would be slow on dense graphs.
_MOST_SEARCHED_QUBITS = 64
_MOST_SEARCHED_NEIGHBOURS = 16


@dataclass(frozen=True)
class Settings:
    limit: int  # the most layers that a link may span
    skew: bool = True  # whether a link through time may move one site
    periodic: bool = False  # refresh all qubits in rounds, as the paper's baseline does
    by_chain: bool = True  # what is urgent: the longest chain of qubits to come, or else the job's order
    look_ahead: float = math.inf  # how many steps of the job's order early a source may start
    connection_period: int = 1  # it divides the limit, so that no refresh ever falls due in a connection layer


class TooDeepError(Exception):
    """The mapping needs more layers than it was allowed."""


class Mapper:
    """One attempt to map a job."""

    def __init__(self, job: Job, qubits: Qubits, hardware: Hardware, settings: Settings) -> None:
        self.job = job
        self.qubits = qubits
        self.hardware = hardware
        self.grid = hardware.grid
        self.settings = settings
        self.progress = Progress(job, qubits, settings.by_chain)
        self.embedding = Embedding(hardware.grid, settings.skew)
        self.time = 0
        self.qpus = len(self.progress.live)
        self.most_live = self._most_live()
        self.refresh_bound = [1.0] * self.qpus  # the paper's P: the share of the sites that refreshes may take
        self.next_refresh_round = [0] * self.qpus  # the layer in which it starts, under periodic refresh
        self.remote_links_left = list(qubits.remote)
        self.remote_rows: list[tuple[int, int, int]] = []  # as in `Lattice.remote`

    def run(self, most_layers: float) -> Lattice:
        """Make layers until every qubit has ended.

        Raises:
            CongestionError: the grid is so full that nothing advances.
            TooDeepError: `most_layers` are not enough.
        """
        progress = self.progress
        longest_stall = (
            _STALLED_CROSSINGS * (self.grid.width + self.grid.height) + _STALLED_LIMITS * self.settings.limit
        )
        last_advance = 0
        while progress.sources or any(progress.live):
            if self.time - last_advance > longest_stall:
                raise CongestionError
            if self.time >= most_layers:
                raise TooDeepError
            advances = progress.advances
            self._make_layer()
            if progress.advances > advances:
                last_advance = self.time
            self.time += 1
        return self._lattice()

    def _most_live(self) -> int:
        """How many qubits a QPU holds before it stops starting sources early. The margins were set by trial."""
        room = len(self.grid) * self.settings.limit  # qubits can share a site by turns
        if self.settings.limit > 1:
            return room // 2  # routes and optional refreshes need the rest
        if self.progress.gadgets:
            return room - (1 + room // SITES_PER_GADGET)
        return room

    def _make_layer(self) -> None:
        ends_a_period = (self.time + 1) % self.settings.connection_period == 0
        if self.remote_links_left and ends_a_period:
            self._make_remote_links()
        else:
            layers = [self._fill_layer(qpu) for qpu in range(self.qpus)]
            self._start_sources(layers)
        for live in self.progress.live:
            for qubit in list(live):
                self._end_if_done(qubit)

    def _make_remote_links(self) -> None:
        """A connection layer: up to `k_max` links for each QPU, those of the vertices measured soonest first."""
        embedding = self.embedding
        load: Counter[int] = Counter()
        postponed = []
        for link in sorted(self.remote_links_left, key=self._step_measured):
            source, target = link
            qpus = (self.qubits.qpu[source], self.qubits.qpu[target])
            is_ready = embedding.has_cell(source) and embedding.has_cell(target)
            if is_ready and all(load[qpu] < self.hardware.k_max for qpu in qpus):
                load.update(qpus)
                self.progress.join_remote(link)
                self.remote_rows.append((embedding.waits_at[source], embedding.waits_at[target], self.time))
            else:
                postponed.append(link)
        self.remote_links_left = postponed

    def _step_measured(self, link: tuple[int, int]) -> int:
        source, _ = link
        return self.progress.death[source]

    def _fill_layer(self, qpu: int) -> Layer:
        embedding = self.embedding
        layer = Layer(embedding, self.time)
        oldest_allowed = self.time - self.settings.limit
        mandatory = {qubit for qubit in self.progress.live[qpu] if embedding.layer(qubit) <= oldest_allowed}
        for qubit in mandatory:  # they all wait at one layer, so their sites differ
            layer.reserve(qubit, embedding.site(qubit))

        if stale := self._periodic_refreshes(qpu):
            for qubit in stale:
                layer.approach(qubit, embedding.site(qubit), distance=0)
            could_not_wait = len(mandatory)
        else:
            computation = Computation(self.progress, qpu, layer, mandatory)
            computation.run(most_refreshed=self.refresh_bound[qpu] * len(self.grid))
            could_not_wait = len(computation.must_stay)
        layer.commit_all()
        # The paper's equation 1, in which a refresh that lets a qubit begin or end counts as mandatory too.
        self.refresh_bound[qpu] = min(1, _REFRESH_SHARE + could_not_wait / len(self.grid))
        return layer

    def _periodic_refreshes(self, qpu: int) -> list[int]:
        """The qubits that a round of periodic refresh has yet to reach. If there are none, the QPU may compute."""
        round_start = self.next_refresh_round[qpu]
        if not self.settings.periodic or self.time < round_start:
            return []
        stale = [qubit for qubit in self.progress.live[qpu] if self.embedding.layer(qubit) < round_start]
        if not stale:  # compute for half of the limit, which leaves the other half for the next round
            self.next_refresh_round[qpu] = self.time + (self.settings.limit + 1) // 2
        return stale

    def _start_sources(self, layers: list[Layer]) -> None:
        """Give free sites to the next sources. One that the job's order already waits for is exempt from the cap."""
        sources = self.progress.sources
        frontier = self.progress.frontier
        birth = self.qubits.birth
        skipped: list[int] = []
        while sources and len(skipped) < _MOST_SKIPPED_SOURCES * self.qpus:
            if birth[sources[-1]] > frontier + self.settings.look_ahead:
                break
            qubit = sources.pop()
            qpu = self.qubits.qpu[qubit]
            site = None
            if len(self.progress.live[qpu]) < self.most_live or birth[qubit] <= frontier:
                site = layers[qpu].nearest_free_site(self._site_near_neighbours(qubit))
            if site is None:
                skipped.append(qubit)
            else:
                layers[qpu].add_new(qubit, site)
                self.progress.start(qubit)
        sources.extend(reversed(skipped))

    def _site_near_neighbours(self, qubit: int) -> int:
        """The site of the nearest qubit in the graph that has one, or else the centre."""
        seen = {qubit}
        queue = deque([qubit])
        while queue and len(seen) < _MOST_SEARCHED_QUBITS:
            for u in islice(self.qubits.neighbours[queue.popleft()], _MOST_SEARCHED_NEIGHBOURS):
                if u in self.embedding.waits_at:
                    return self.embedding.site(u)
                if u not in seen:
                    seen.add(u)
                    queue.append(u)
        return self.grid.centre

    def _end_if_done(self, qubit: int) -> None:
        """End a qubit that has all its edges, or all but the one to its successor."""
        progress, embedding = self.progress, self.embedding
        successor = progress.ready_successor(qubit)
        if successor is None and progress.unjoined[qubit]:
            return
        if not embedding.has_cell(qubit) or not progress.may_end(qubit, embedding.layer(qubit)):
            return
        progress.end(qubit, embedding.layer(qubit))
        if successor is not None:
            # The successor waits in its place, so the link of its first refresh is the edge between the two.
            embedding.waits_at[successor] = embedding.waits_at[qubit]
            progress.join(qubit, successor)
            progress.start(successor)

    def _lattice(self) -> Lattice:
        embedding = self.embedding
        cells = []
        for qubit, layer, site in zip(embedding.cell_qubit, embedding.cell_layer, embedding.cell_site, strict=True):
            y, x = divmod(site, self.grid.width)
            cells.append((self.qubits.qpu[qubit], layer, x, y, self.qubits.vertex[qubit]))
        return Lattice(
            graph=self.job.graph,
            dependencies=self.job.dependencies,
            grid=(self.grid.width, self.grid.height),
            k_max=self.hardware.k_max,
            max_link=self.hardware.max_link,
            cells=rows(cells, 5),
            links=rows(embedding.links, 2),
            remote=rows(self.remote_rows, 3),
            mayors=rows(self.qubits.mayors, 2),
        )
