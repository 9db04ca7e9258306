"""Write a protocol one operation at a time, with the steps that all the builders share.

A Bell pair here is two mayors joined by an edge, CZ|++>. Two facts about graph states do the rest. Measuring both ends
of an edge in X joins their other neighbours, which swaps entanglement and makes bicliques. Measuring only one end in X
leaves the other holding the parity of the first's other neighbours, which sends a copy.
"""

from array import array
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from hamlets.base.arrays import Array, rank_in_group
from hamlets.partitioning.result import Partition
from protocols.builders.rounds import in_rounds
from protocols.builders.slots import Slots, mayor_slots, villager_slots
from protocols.operations import Op, Protocol

_NO_OPERAND = -1


class Writer:
    """Qubit v is vertex v. Ancillas (halves of pairs, and copies) are numbered after them, one for each slot used."""

    def __init__(self, split: Partition) -> None:
        self.homes: list[int] = split.homes.tolist()
        self.routes = split.network.routes
        self.villagers = villager_slots(split.network)
        self.mayors = mayor_slots(split.network)
        self._split = split
        self._capacities: tuple[int, ...] = split.network.capacities
        self._hamlet_of: list[int] = list(self.homes)  # for each qubit
        self._slot_of: list[int] = [0] * len(self.homes)
        self._ancilla_at: dict[tuple[int, int], int] = {}  # by hamlet and slot
        self._rows = array("i")  # a protocol's rows, flat
        self._outcomes = 0

    def finish(self, name: str) -> Protocol:
        """What has been written, arranged in rounds."""
        hamlets = np.array(self._hamlet_of)
        slots = np.array(self._slot_of)
        rows = np.frombuffer(self._rows, np.intc).reshape(-1, 3)
        is_villager = None if self._split.itinerary is None else slots < np.array(self._capacities)[hamlets]
        return Protocol(name, hamlets, slots, in_rounds(rows, hamlets, slots, len(self.homes), is_villager))

    def apply(self, op: Op, qubits: Iterable[int], operand: int = _NO_OPERAND) -> None:
        """Write an operation on each of the qubits, all with the same second qubit or outcome."""
        for qubit in qubits:
            self._rows.extend((op, qubit, operand))

    def make_all(self) -> None:
        """Start a static protocol: every vertex, and every edge inside a hamlet."""
        self.prepare_all()
        self.join_within_hamlets()

    def prepare_all(self) -> None:
        n = len(self.homes)
        self._slot_of = rank_in_group(self._split.homes).tolist()
        self._apply_in_bulk(Op.PREPARE, np.column_stack((np.arange(n), np.full(n, _NO_OPERAND))))

    def join_within_hamlets(self) -> None:
        homes = self._split.homes
        edges = self._split.graph.edges
        is_local = homes[edges[:, 0]] == homes[edges[:, 1]]
        self._apply_in_bulk(Op.CZ, edges[is_local])

    def make(self, v: int) -> None:
        """Prepare one vertex in a free villager."""
        self._slot_of[v] = self.villagers[self.homes[v]].take()
        self.apply(Op.PREPARE, [v])

    def make_unnamed(self, hamlet: int, input_vertex: int | None) -> int:
        """Start an input, or else |+>, in a free villager that is no vertex's qubit. Return that qubit."""
        qubit = self._take_ancilla(hamlet, self.villagers[hamlet])
        if input_vertex is None:
            self.apply(Op.PREPARE, [qubit])
        else:
            self.apply(Op.INPUT, [input_vertex], qubit)
        return qubit

    def hand_over(self, op: Op, qubit: int, vertex: int | None) -> int:
        """ADVANCE or RENAME a qubit to a vertex, or to the ancilla of its slot. Return the new qubit."""
        if vertex is None:
            successor = self._ancilla_in(self._hamlet_of[qubit], self._slot_of[qubit])
        else:
            successor = vertex
            self._slot_of[vertex] = self._slot_of[qubit]
        self.apply(op, [qubit], successor)
        return successor

    def rotate(self, gadget: int, qubit: int) -> None:
        """Do a gadget as a rotation of this qubit, whose slot it is said to share."""
        self._slot_of[gadget] = self._slot_of[qubit]
        self.apply(Op.ROTATE, [gadget], qubit)

    def swap(self, a: int, b: int) -> None:
        for control, target in ((a, b), (b, a), (a, b)):
            self.apply(Op.CX, [control], target)

    def measure_vertex(self, v: int) -> None:
        """Measure a vertex as the program says, and free its villager. The outcome is the program's, not numbered."""
        self.apply(Op.MEASURE, [v])
        self.villagers[self.homes[v]].give_back(self._slot_of[v])

    def measure(self, ancilla: int, op: Op = Op.MX) -> int:
        """Measure an ancilla, free its slot, and return the number of the outcome."""
        self.apply(op, [ancilla])
        slots = self.mayors if self.is_mayor(ancilla) else self.villagers
        slots[self._hamlet_of[ancilla]].give_back(self._slot_of[ancilla])
        outcome = self._outcomes
        self._outcomes += 1
        return outcome

    def is_mayor(self, qubit: int) -> bool:
        return self._slot_of[qubit] >= self._capacities[self._hamlet_of[qubit]]

    def path_between(self, a: int, b: int) -> list[int]:
        """The hamlets on the cheapest route between two qubits."""
        return self.routes.path(self._hamlet_of[a], self._hamlet_of[b])

    def attach_pair(self, left: list[int], right: list[int]) -> tuple[int, int]:
        """A pair between the hamlets of two sides, with each mayor joined to its side."""
        near, far = self.pair_along(self.path_between(left[0], right[0]))
        self.apply(Op.CZ, left, near)
        self.apply(Op.CZ, right, far)
        return near, far

    def biclique(self, left: list[int], right: list[int]) -> None:
        """Toggle every edge between two sides, for one pair."""
        near, far = self.attach_pair(left, right)
        self._measure_edge(near, far, left, right)

    def send(self, sources: list[int], target: int, *, direct: bool = False) -> int:
        """Copy the parity of some qubits of one hamlet to a mayor of another. A CZ with it acts on all of them.

        The pair takes the cheapest route, or if `direct` the link between the two.
        """
        here = self._hamlet_of[sources[0]]
        path = [here, target] if direct else self.routes.path(here, target)
        near, far = self.pair_along(path)
        self.apply(Op.CZ, sources, near)
        self.apply(Op.IF_X, [far], self.measure(near))
        return far

    def erase(self, copy: int, support: Iterable[int]) -> None:
        """Measure out a qubit that holds the parity of `support`."""
        self.apply(Op.IF_Z, support, self.measure(copy))

    def move(self, copy: int) -> int:
        """Move a copy from a mayor to a villager, or back. Return its new qubit."""
        hamlet = self._hamlet_of[copy]
        slots = self.villagers if self.is_mayor(copy) else self.mayors
        moved = self._take_ancilla(hamlet, slots[hamlet])
        self.apply(Op.PREPARE, [moved])
        self.apply(Op.CZ, [copy], moved)
        self.apply(Op.H, [moved])
        self.erase(copy, [moved])
        return moved

    def _apply_in_bulk(self, op: Op, operands: Array) -> None:
        rows = np.insert(operands.astype(np.intc), 0, op, axis=1)
        self._rows.frombytes(rows.tobytes())

    def _take_ancilla(self, hamlet: int, slots: Slots) -> int:
        return self._ancilla_in(hamlet, slots.take())

    def _ancilla_in(self, hamlet: int, slot: int) -> int:
        if (hamlet, slot) not in self._ancilla_at:
            self._ancilla_at[hamlet, slot] = len(self._hamlet_of)
            self._hamlet_of.append(hamlet)
            self._slot_of.append(slot)
        return self._ancilla_at[hamlet, slot]

    def pair_along(self, path: list[int]) -> tuple[int, int]:
        """Two mayors joined by an edge, at the ends of a path. Each link makes a pair, and the hamlets between swap."""
        pairs = []
        for a, b in pairwise(path):
            in_a = self._take_ancilla(a, self.mayors[a])
            in_b = self._take_ancilla(b, self.mayors[b])
            self.apply(Op.BELL, [in_a], in_b)
            pairs.append((in_a, in_b))
        near, far = pairs[0]
        for leaving, beyond in pairs[1:]:
            self.apply(Op.CZ, [far], leaving)
            self._measure_edge(far, leaving, [near], [beyond])
            far = beyond
        return near, far

    def _measure_edge(self, near: int, far: int, left: list[int], right: list[int]) -> None:
        """Measuring both ends of an edge in X joins their other neighbours. Each outcome leaves Z on the far side."""
        self.apply(Op.IF_Z, right, self.measure(near))
        self.apply(Op.IF_Z, left, self.measure(far))
