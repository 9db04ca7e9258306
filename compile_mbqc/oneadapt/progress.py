"""What is made, what is alive and what may come next, apart from where any of it sits."""

import heapq
from collections import Counter, defaultdict

from compile_mbqc.mapping.job import Job, Qubits


class Progress:
    """A qubit is born in one of three ways, of which only the last adds to the qubits alive for long.

    An heir takes over from the neighbour whose last edge it is (the paper's post-processing). A gadget comes once all
    its neighbours are there, and leaves when it has met them. Any other is a source, and comes in the job's order.
    """

    def __init__(self, job: Job, qubits: Qubits, by_path: bool) -> None:
        self.qubits, n = qubits, len(job.graph)
        self.death = job.death[qubits.vertex].tolist()
        self.left = [set(near) for near in qubits.near]
        self.remote_left = Counter(qubit for link in qubits.remote for qubit in link)
        self.heir = self._heirs(set(getattr(job.graph, "inputs", ())))
        heirs = set(self.heir.values())
        self.gadgets = {
            t
            for t, near in enumerate(qubits.near)
            if near
            and self.death[t] == qubits.birth[t]
            and t not in self.heir
            and t not in heirs
            and not self.remote_left[t]
        }
        self.gadgets -= {t for t in self.gadgets if not self.gadgets.isdisjoint(qubits.near[t])}
        self.sources = [t for t in reversed(qubits.order) if t not in heirs and t not in self.gadgets]
        self.unborn_near = {t: len(qubits.near[t]) for t in self.gadgets}
        self.rank = self._ranks(job) if by_path else self.death
        self.due: list[list[tuple[int, int]]] = [[] for _ in range(max(qubits.qpu) + 1)]  # heaps of gadgets
        self.born: set[int] = set()
        self.open = Counter(qubits.vertex)  # each vertex's unfinished qubits
        self.final, self.after, self.waiting = [-1] * n, [-1] * n, [0] * n
        self.later: dict[int, list[int]] = defaultdict(list)
        for u, v in job.dependencies.tolist():
            self.later[u].append(v)
            self.waiting[v] += 1
        self.unfinished = sorted(range(n), key=self.death.__getitem__, reverse=True)

    def _heirs(self, inputs: set[int]) -> dict[int, int]:
        heir: dict[int, int] = {}
        taken = set(inputs)
        for u, near in enumerate(self.qubits.near):
            heirs = [w for w in near if self.qubits.birth[w] == self.death[u] < self.death[w] and w not in taken]
            if heirs:
                heir[u] = max(heirs, key=self.death.__getitem__)
                taken.add(heir[u])
        return heir

    def _ranks(self, job: Job) -> list[int]:
        """Those with the longest chain of vertices still behind them go first."""
        tail = [0] * len(job.graph)
        for v in sorted(range(len(tail)), key=self.death.__getitem__, reverse=True):
            tail[v] = min((tail[u] - 1 for u in job.graph.neighbours(v) if self.death[u] > self.death[v]), default=0)
        return [tail[v] for v in self.qubits.vertex]

    @property
    def frontier(self) -> int:
        """The first step of the job's order that is not done."""
        while len(self.unfinished) > 1 and not self.open[self.unfinished[-1]]:
            self.unfinished.pop()
        return int(self.death[self.unfinished[-1]])

    def bear(self, qubit: int) -> None:
        self.born.add(qubit)
        for gadget in self.gadgets.intersection(self.qubits.near[qubit]):
            self.unborn_near[gadget] -= 1
            self._offer(gadget)

    def _offer(self, gadget: int) -> None:
        if self.unborn_near.get(gadget) == 0 and not self.waiting[gadget]:
            heapq.heappush(self.due[self.qubits.qpu[gadget]], (self.rank[gadget], gadget))

    def may_end(self, qubit: int, layer: int) -> bool:
        """A vertex must last past every vertex that its basis depends on, so that it never waits to be measured."""
        v = self.qubits.vertex[qubit]
        in_time = not self.waiting[v] and self.after[v] < max(layer, self.final[v])
        return not self.remote_left[qubit] and (self.open[v] > 1 or in_time)

    def next_in_line(self, qubit: int) -> int | None:
        """The qubit's heir, once the edge to it is the only one left."""
        heir = self.heir.get(qubit)
        return heir if len(self.left[qubit]) == 1 and heir in self.left[qubit] and heir not in self.born else None

    def join(self, u: int, v: int) -> None:
        self.left[u].remove(v)
        self.left[v].remove(u)

    def end(self, qubit: int, layer: int) -> None:
        v = self.qubits.vertex[qubit]
        self.open[v] -= 1
        self.final[v] = max(self.final[v], layer)
        for w in () if self.open[v] else self.later[v]:
            self.waiting[w] -= 1
            self.after[w] = max(self.after[w], self.final[v])
            self._offer(w)
