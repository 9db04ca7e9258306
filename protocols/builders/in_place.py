"""Protocols in which a circuit's wires advance in their own villagers, from an itinerary.

The itinerary only counts each hamlet's qubits. Which slot holds a copy is settled here: it arrives in a mayor and stays
there until that mayor is needed, and then moves to a free villager. A wire's home is always a villager. A segment
that changes its home lives in unnamed qubits, and takes its vertex's number in the last one.
"""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from hamlets.dynamic.wires.form import NO_GADGET, operands_by_gate
from hamlets.dynamic.wires.itinerary import KIND, SUBJECT, Event, Itinerary
from hamlets.model.program import Program
from hamlets.partitioning.result import Partition
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol

_PARITY = -1  # in place of a wire, for the sum that a gadget's host is gathering


def build_in_place(split: Partition, name: str) -> Protocol:
    assert split.itinerary is not None
    builder = _Builder(split, split.itinerary)
    if split.resident:
        for w in range(len(builder.homes)):
            builder.start(w)
    for kind, subject, hamlet, source in split.itinerary.events.tolist():
        builder.write(Event(kind), subject, hamlet, source)
    for w in range(len(builder.homes)):
        builder.name_segment(w)
    return builder.writer.finish(name)


def _moving_segments(itinerary: Itinerary) -> set[int]:
    segment = itinerary.wires.first_segment[:-1].tolist()
    moving = set()
    for kind, w in itinerary.events[:, [KIND, SUBJECT]].tolist():
        if kind == Event.ADVANCED:
            segment[w] += 1
        elif kind == Event.REHOMED:
            moving.add(segment[w])
    return moving


class _Builder:
    def __init__(self, split: Partition, itinerary: Itinerary) -> None:
        assert isinstance(split.graph, Program)
        wires = itinerary.wires
        self.writer = Writer(split)
        self.inputs = set(split.graph.inputs)
        self.vertex_of = wires.vertex.tolist()
        self.gadget_of = wires.gadget.tolist()
        self.wires_of = [wires.wire[segments].tolist() for segments in operands_by_gate(wires)]
        self.moving = _moving_segments(itinerary)
        self.homes: list[int] = np.asarray(itinerary.first_homes).tolist()
        self.segment: list[int] = wires.first_segment[:-1].tolist()
        self.at_home: dict[int, int] = {}  # the qubit of each wire that has started
        self.copies: dict[int, dict[int, int]] = defaultdict(dict)  # for each hamlet, the qubit of each copied wire

    def write(self, kind: Event, subject: int, hamlet: int, source: int) -> None:
        match kind:
            case Event.SENT:
                self.start(subject)
                self._free_a_mayor(source)
                self._free_a_mayor(hamlet)
                self.copies[hamlet][subject] = self.writer.send([self._qubit(subject, source)], hamlet, direct=True)
            case Event.DROPPED:
                self.writer.erase(self.copies[hamlet].pop(subject), [self.at_home[subject]])
            case Event.REHOMED:
                self._rehome(subject, hamlet)
            case Event.ADVANCED:
                self._advance(subject)
            case Event.GATE | Event.GATHERED:
                for w in self.wires_of[subject]:
                    self.start(w)
                if kind == Event.GATE:
                    self._gate(subject, [self._qubit(w, hamlet) for w in self.wires_of[subject]])
                else:
                    self._gather(subject, hamlet)

    def start(self, w: int) -> None:
        """Prepare a wire's first segment, unless that is done."""
        if w in self.at_home:
            return
        v = self.vertex_of[self.segment[w]]
        self._free_a_villager(self.homes[w])
        if self.segment[w] in self.moving:
            self.at_home[w] = self.writer.make_unnamed(self.homes[w], v if v in self.inputs else None)
        else:
            self.writer.make(v)
            self.at_home[w] = v

    def name_segment(self, w: int) -> int:
        """Bring the wire's segment into the qubit of its vertex, and return that."""
        self.start(w)
        v = self.vertex_of[self.segment[w]]
        if self.at_home[w] != v:
            self.at_home[w] = self.writer.hand_over(Op.RENAME, self.at_home[w], v)
        return self.at_home[w]

    def _advance(self, w: int) -> None:
        v = self.name_segment(w)
        self.segment[w] += 1
        successor = None if self.segment[w] in self.moving else self.vertex_of[self.segment[w]]
        self.at_home[w] = self.writer.hand_over(Op.ADVANCE, v, successor)

    def _qubit(self, w: int, hamlet: int) -> int:
        return self.at_home[w] if hamlet == self.homes[w] else self.copies[hamlet][w]

    def _rehome(self, w: int, hamlet: int) -> None:
        copies = self.copies[hamlet]
        if self.writer.is_mayor(copies[w]) and self.writer.villagers[hamlet].any_free():
            copies[w] = self.writer.move(copies[w])
        elif self.writer.is_mayor(copies[w]):  # a villager holds another copy, so the two change places
            other = next(u for u, qubit in copies.items() if not self.writer.is_mayor(qubit))
            self.writer.swap(copies[w], copies[other])
            copies[w], copies[other] = copies[other], copies[w]
        self.copies[self.homes[w]][w] = self.at_home[w]
        self.at_home[w] = copies.pop(w)
        self.homes[w] = hamlet

    def _gate(self, gate: int, qubits: list[int]) -> None:
        """An edge is a CZ. A gadget rotates the parity of its qubits, which is summed into one of them meanwhile.

        A sum of three or more may take several rounds. It goes into a copy if there is one, since two wires that were
        each added to the other would for that time be known only to mayors.
        """
        if self.gadget_of[gate] == NO_GADGET:
            self.writer.apply(Op.CZ, qubits[:1], qubits[1])
            return
        at_home = {self.at_home[w] for w in self.wires_of[gate]}
        homes_first = sorted(qubits, key=lambda qubit: qubit not in at_home)
        target = homes_first[0] if len(qubits) <= 2 else homes_first[-1]
        others = [qubit for qubit in qubits if qubit != target]
        self.writer.apply(Op.CX, others, target)
        self.writer.rotate(self.gadget_of[gate], target)
        self.writer.apply(Op.CX, others, target)

    def _gather(self, gate: int, host: int) -> None:
        by_home = defaultdict(list)
        for w in self.wires_of[gate]:
            by_home[self.homes[w]].append(self.at_home[w])
        local = by_home.pop(host, [])
        held = self.copies[host]
        for sender, qubits in by_home.items():
            arrived = self._forward(qubits, sender, host)
            if _PARITY in held:
                self.writer.apply(Op.CX, [arrived], held[_PARITY])
                self.writer.erase(arrived, qubits)
            else:
                held[_PARITY] = arrived
        parity = held.pop(_PARITY)
        self._gate(gate, [*local, parity])
        self.writer.erase(parity, [qubit for qubits in by_home.values() for qubit in qubits])

    def _forward(self, qubits: list[int], sender: int, host: int) -> int:
        """Send the parity of some qubits link by link, and return the host's mayor that holds it."""
        parity = None
        for here, there in pairwise(self.writer.routes.path_into(sender, host)):
            self._free_a_mayor(here)
            self._free_a_mayor(there)
            arrived = self.writer.send(qubits if parity is None else [parity], there, direct=True)
            if parity is not None:
                self.writer.erase(parity, qubits)
            parity = arrived
        assert parity is not None
        return parity

    def _free_a_mayor(self, hamlet: int) -> None:
        if not self.writer.mayors[hamlet].any_free():
            self._move_a_copy(hamlet, from_mayor=True)

    def _free_a_villager(self, hamlet: int) -> None:
        if not self.writer.villagers[hamlet].any_free():
            self._move_a_copy(hamlet, from_mayor=False)

    def _move_a_copy(self, hamlet: int, *, from_mayor: bool) -> None:
        copies = self.copies[hamlet]
        w = next(w for w, qubit in copies.items() if self.writer.is_mayor(qubit) == from_mayor)
        copies[w] = self.writer.move(copies[w])
