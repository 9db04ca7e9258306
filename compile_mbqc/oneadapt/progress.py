"""What is made, what is alive and what may come next, apart from where any of it sits."""

import heapq
from collections import Counter, defaultdict

from compile_mbqc.mapping.job import Job, Qubits
from compile_mbqc.oneadapt.roles import roles_of


class Progress:
    """A qubit starts, is joined to its neighbours one by one, and ends. A vertex ends with the last of its qubits."""

    def __init__(self, job: Job, qubits: Qubits, by_chain: bool) -> None:
        qpus = max(qubits.qpu) + 1
        roles = roles_of(job, qubits)
        self.qubits = qubits
        self.successor = roles.successor
        self.gadgets = roles.gadgets
        self.sources = roles.sources[::-1]  # those yet to start, with the next one last
        self.advances = 0  # counts every start, edge, remote link and end, so that a stall can be noticed

        # For each qubit.
        self.death: list[int] = job.death[qubits.timed_as].tolist()  # the step of the job's order that measures it
        self.rank = _ranks_by_chain(job, qubits) if by_chain else self.death  # the lower, the more urgent
        self.unjoined = [set(near) for near in qubits.neighbours]  # the neighbours to which it still lacks an edge
        self.started: set[int] = set()
        self._remote_links_left = Counter(qubit for link in qubits.remote for qubit in link)
        self._unstarted_neighbours = {gadget: len(qubits.neighbours[gadget]) for gadget in self.gadgets}

        # For each QPU.
        self.live: list[dict[int, None]] = [{} for _ in range(qpus)]  # as sets that keep the order of starting
        self._ready_gadgets: list[list[tuple[int, int]]] = [[] for _ in range(qpus)]  # heaps of (rank, gadget)

        # For each vertex, mayors included.
        vertices = max(qubits.vertex) + 1
        self.last_dependency_layer = [-1] * vertices  # the last in which a vertex that it depends on has ended
        self._last_layer = [-1] * vertices  # the last in which one of its own qubits has ended
        self._qubits_left = Counter(qubits.vertex)
        self._dependencies_left = [0] * vertices
        self._dependents: dict[int, list[int]] = defaultdict(list)
        for u, v in job.dependencies.tolist():
            self._dependents[u].append(v)
            self._dependencies_left[v] += 1
        self._unfinished = sorted(range(len(job.graph)), key=self.death.__getitem__, reverse=True)

    @property
    def frontier(self) -> int:
        """The first step of the job's order that is not done."""
        while len(self._unfinished) > 1 and not self._qubits_left[self._unfinished[-1]]:
            self._unfinished.pop()
        return self.death[self._unfinished[-1]]

    def start(self, qubit: int) -> None:
        self.advances += 1
        self.started.add(qubit)
        self.live[self.qubits.qpu[qubit]][qubit] = None
        for gadget in self.gadgets.intersection(self.qubits.neighbours[qubit]):
            self._unstarted_neighbours[gadget] -= 1
            self.queue_if_ready(gadget)

    def join(self, u: int, v: int) -> None:
        self.advances += 1
        self.unjoined[u].remove(v)
        self.unjoined[v].remove(u)

    def join_remote(self, link: tuple[int, int]) -> None:
        self.advances += 1
        self._remote_links_left.subtract(link)

    def may_end(self, qubit: int, layer: int) -> bool:
        """A vertex must last past every vertex that its basis depends on, so that it never waits to be measured."""
        if self._remote_links_left[qubit]:
            return False
        v = self.qubits.vertex[qubit]
        if self._qubits_left[v] > 1:  # the vertex lives on in another qubit
            return True
        return not self._dependencies_left[v] and self.last_dependency_layer[v] < max(layer, self._last_layer[v])

    def end(self, qubit: int, layer: int) -> None:
        self.advances += 1
        del self.live[self.qubits.qpu[qubit]][qubit]
        v = self.qubits.vertex[qubit]
        self._qubits_left[v] -= 1
        self._last_layer[v] = max(self._last_layer[v], layer)
        if self._qubits_left[v]:
            return
        for dependent in self._dependents[v]:
            self._dependencies_left[dependent] -= 1
            self.last_dependency_layer[dependent] = max(self.last_dependency_layer[dependent], self._last_layer[v])
            if dependent in self.gadgets:
                self.queue_if_ready(dependent)

    def ready_successor(self, qubit: int) -> int | None:
        """The qubit's successor, once the edge to it is the only one left."""
        unjoined = self.unjoined[qubit]
        if len(unjoined) != 1:
            return None
        successor = self.successor.get(qubit)
        return successor if successor in unjoined and successor not in self.started else None

    def queue_if_ready(self, gadget: int) -> None:
        """A gadget is ready once its neighbours have started and the vertices that it depends on have ended."""
        if not self._unstarted_neighbours[gadget] and not self._dependencies_left[gadget]:
            heapq.heappush(self._ready_gadgets[self.qubits.qpu[gadget]], (self.rank[gadget], gadget))

    def take_ready_gadgets(self, qpu: int, most: int) -> list[int]:
        """Take the most urgent off the queue. The caller queues again those that it does not start."""
        queue = self._ready_gadgets[qpu]
        taken = [heapq.heappop(queue) for _ in range(min(len(queue), most))]
        return [gadget for _, gadget in taken]


def _ranks_by_chain(job: Job, qubits: Qubits) -> list[int]:
    """Rank first the qubits from which the longest chain of ever later neighbours leads: the critical path."""
    n = len(job.graph)
    death = job.death.tolist()
    chain = [0] * n
    for v in sorted(range(n), key=death.__getitem__, reverse=True):
        chain[v] = max((chain[u] + 1 for u in job.graph.neighbours(v) if death[u] > death[v]), default=0)
    return [-chain[v] for v in qubits.timed_as]
