"""The actions of a dynamic plan, which `protocols` turns into operations.

A `Biclique` and a `SendCopy` take one end-to-end Bell pair each, `Relayed` takes what its relay does, and the rest are
local. The records are not frozen, since a search makes very many of them and frozen ones are slower to make.
"""

from dataclasses import dataclass
from typing import TypeAlias

from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.relay import Relay


@dataclass(slots=True)
class Make:
    """Prepare a vertex, with its edges to the vertices that its hamlet holds."""

    vertex: int


@dataclass(slots=True)
class Measure:
    """Measure a vertex as the program says, which frees its villager."""

    vertex: int


@dataclass(slots=True)
class SendCopy:
    """Copy a vertex, in the Z basis, to another hamlet. A CZ with the copy acts on the vertex."""

    vertex: int
    hamlet: int
    source: int  # the hamlet that sends it: the vertex's home, or under `relay` one that has a copy


@dataclass(slots=True)
class JoinCopy:
    """Make the edges from a vertex to some of its neighbours in a hamlet, through its copy there."""

    vertex: int
    hamlet: int
    neighbours: list[int]


@dataclass(slots=True)
class DropCopy:
    """Measure out a vertex's copy in a hamlet, which frees its qubit."""

    vertex: int
    hamlet: int


@dataclass(slots=True)
class Relayed:
    """Make the edges among some vertices by the static relay protocol, in which `vertices[i]` is vertex i."""

    vertices: list[int]
    relay: Relay


Action: TypeAlias = Make | Measure | Biclique | Relayed | SendCopy | JoinCopy | DropCopy
