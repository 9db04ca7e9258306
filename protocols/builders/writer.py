"""Write a protocol one operation at a time, handing out villagers and mayors."""

from array import array
from collections import deque
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from hamlets.base.arrays import Array, rank_in_group
from hamlets.partitioning.result import Partition
from protocols.builders.rounds import in_rounds
from protocols.operations import Op, Protocol


class _Slots:
    """The slots of one hamlet from `first` up. Up to `rotating` take turns; any more are opened only when needed."""

    def __init__(self, first: int, count: int, rotating: int = 0) -> None:
        self.unused, self.end, self.rotation_end = first, first + count, first + min(count, rotating)
        self.returned: deque[int] = deque()

    def __bool__(self) -> bool:
        return bool(self.returned) or self.unused < self.end

    def take(self) -> int:
        if self.returned and self.unused >= self.rotation_end:
            return self.returned.popleft()
        self.unused += 1
        return self.unused - 1


class Writer:
    def __init__(self, split: Partition) -> None:
        self.split, self.network, self.homes = split, split.network, split.homes.tolist()
        self.routes, k = self.network.routes, len(self.network)
        links = (
            np.full(k, k - 1)
            if self.network.links is None
            else np.bincount(np.array(list(self.network.links), int).ravel(), minlength=k)
        )
        self.villagers = [_Slots(0, capacity) for capacity in self.network.capacities]
        # A mayor for each link, and one to hold a copy, keep all of a hamlet's links busy.
        self.mayors = list(map(_Slots, self.network.capacities, self.network.mayors, (links + 1).tolist()))
        self.hamlets, self.slots = list(self.homes), [0] * len(self.homes)
        self._helpers: dict[tuple[int, int], int] = {}  # the qubit in each slot, when it is not a vertex
        self._rows = array("i")
        self._outcomes = 0

    def finish(self, name: str) -> Protocol:
        hamlets, slots = np.array(self.hamlets), np.array(self.slots)
        rows = in_rounds(np.frombuffer(self._rows, np.intc).reshape(-1, 3), hamlets, slots, len(self.homes))
        return Protocol(name, hamlets, slots, rows)

    def make_all(self) -> None:
        """Start a static protocol: every vertex, and every edge inside a hamlet."""
        homes, edges = self.split.homes, self.split.graph.edges
        self.slots = rank_in_group(homes).tolist()
        self._in_bulk(Op.PREPARE, np.column_stack((np.arange(len(homes)), np.full(len(homes), -1))))
        self._in_bulk(Op.CZ, edges[homes[edges[:, 0]] == homes[edges[:, 1]]])

    def _in_bulk(self, op: Op, operands: Array) -> None:
        self._rows.frombytes(np.insert(operands.astype(np.intc), 0, op, axis=1).tobytes())

    def each(self, op: Op, qubits: Iterable[int], operand: int = -1) -> None:
        for q in qubits:
            self._rows.extend((op, q, operand))

    def make(self, v: int) -> None:
        self.slots[v] = self.villagers[self.homes[v]].take()
        self.each(Op.PREPARE, [v])

    def is_mayor(self, q: int) -> bool:
        return bool(self.slots[q] >= self.network.capacities[self.hamlets[q]])

    def measure(self, q: int, op: Op = Op.MX) -> int:
        """Measure a qubit, free its slot, and return the number of the outcome."""
        self.each(op, [q])
        (self.mayors if self.is_mayor(q) else self.villagers)[self.hamlets[q]].returned.append(self.slots[q])
        self._outcomes += op != Op.MEASURE
        return self._outcomes - 1

    def _helper(self, hamlet: int, slots: _Slots) -> int:
        slot = slots.take()
        if (hamlet, slot) not in self._helpers:
            self._helpers[hamlet, slot] = len(self.hamlets)
            self.hamlets.append(hamlet)
            self.slots.append(slot)
        return self._helpers[hamlet, slot]

    def _pair(self, path: list[int]) -> tuple[int, int]:
        """Two mayors joined by an edge, at the ends of a path. The hamlets between them swap."""
        ends = []
        for a, b in pairwise(path):
            ends.append((self._helper(a, self.mayors[a]), self._helper(b, self.mayors[b])))
            self.each(Op.BELL, ends[-1][:1], ends[-1][1])
        for (_, arrived), (leaving, beyond) in pairwise(ends):
            self.each(Op.CZ, [arrived], leaving)
            self._join(arrived, leaving, [ends[0][0]], [beyond])
        return ends[0][0], ends[-1][1]

    def _join(self, near: int, far: int, left: list[int], right: list[int]) -> None:
        """Measuring both ends of an edge in X joins their other neighbours. Each outcome leaves Z on the far side."""
        self.each(Op.IF_Z, right, self.measure(near))
        self.each(Op.IF_Z, left, self.measure(far))

    def attach(self, left: list[int], right: list[int]) -> tuple[int, int]:
        """A pair between two hamlets, with each mayor joined to its side."""
        near, far = self._pair(self.routes.path(self.hamlets[left[0]], self.hamlets[right[0]]))
        self.each(Op.CZ, left, near)
        self.each(Op.CZ, right, far)
        return near, far

    def biclique(self, left: list[int], right: list[int]) -> None:
        self._join(*self.attach(left, right), left, right)

    def send(self, sources: list[int], target: int, *, direct: bool = False) -> int:
        """Copy the parity of some qubits of one hamlet to a mayor of another. A CZ with it acts on all of them."""
        here = self.hamlets[sources[0]]
        near, far = self._pair([here, target] if direct else self.routes.path(here, target))
        self.each(Op.CZ, sources, near)
        self.each(Op.IF_X, [far], self.measure(near))
        return far

    def erase(self, copy: int, support: Iterable[int]) -> None:
        """Let go of a qubit that holds the parity of `support`."""
        self.each(Op.IF_Z, support, self.measure(copy))

    def move(self, copy: int) -> int:
        """Move a copy from a mayor to a villager, or back."""
        hamlet = self.hamlets[copy]
        moved = self._helper(hamlet, (self.villagers if self.is_mayor(copy) else self.mayors)[hamlet])
        self.each(Op.PREPARE, [moved])
        self.each(Op.CZ, [copy], moved)
        self.each(Op.H, [moved])
        self.erase(copy, [moved])
        return moved
