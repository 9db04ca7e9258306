"""What happens to a circuit's wires, event by event. `protocols` turns this into operations."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.dynamic.wires.form import NO_GADGET, Wires

NOWHERE = -1


class Event(IntEnum):
    SENT = 0  # a wire's segment is copied to a hamlet, over the link from the source
    DROPPED = 1  # a hamlet measures its copy out
    REHOMED = 2  # a hamlet's copy becomes the wire itself, and the old home is left with a copy
    ADVANCED = 3  # a wire goes on to its next segment, at its home
    GATE = 4  # a hamlet does a gate on segments that it holds
    GATHERED = 5  # a hamlet does a gadget, on parities sent from the homes of the wires that are not its own


# The columns of an event. Its subject is a wire, or for the last two kinds a gate.
KIND, SUBJECT, HAMLET, SOURCE = range(4)
EVENT_COLUMNS = 4


class Itinerary(NamedTuple):
    wires: Wires
    first_homes: Array  # of each wire
    events: Array
    cost: float  # the Bell pairs, each weighted by its link's cost


def homes_and_order(itinerary: Itinerary, vertices: int) -> tuple[Array, list[int]]:
    """The hamlet in which each vertex is measured or ends, and the order of the measurements."""
    wires = itinerary.wires
    homes = np.zeros(vertices, np.int32)
    segment = wires.first_segment[:-1].tolist()
    homes[wires.vertex[segment]] = itinerary.first_homes
    order = []
    for kind, subject, hamlet, _ in itinerary.events.tolist():
        if kind == Event.ADVANCED:
            order.append(int(wires.vertex[segment[subject]]))
            segment[subject] += 1
        if kind in (Event.ADVANCED, Event.REHOMED):
            homes[wires.vertex[segment[subject]]] = hamlet
        elif kind in (Event.GATE, Event.GATHERED) and wires.gadget[subject] != NO_GADGET:
            order.append(int(wires.gadget[subject]))
            homes[wires.gadget[subject]] = hamlet
    return homes, order
