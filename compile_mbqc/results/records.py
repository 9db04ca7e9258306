"""The plain arrays of a fusion layout and of a lattice. docs/photonic-files.md defines every one."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from compile_mbqc.hardware.machine import ResourceState
from compile_mbqc.results.rules import Rules
from hamlets.base.arrays import Array
from hamlets.model.graph import Graph
from hamlets.model.network import Network
from hamlets.model.verdict import Verdict

QPU, LAYER, X, Y = range(4)  # the columns of a layout's states and of a lattice's cells
VERTEX = 4  # the further column of a lattice's cells
CONNECTION_LAYER = -1  # the last column of `remote`, in both


def rows(values: Any, columns: int) -> Array:
    """A table of integers that has its columns even when it is empty."""
    return np.array(values, np.int64).reshape(-1, columns)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Record(ABC):
    """What a layout and a lattice share.

    Attributes:
        graph: the program, with its measurements if it came from a circuit.
        dependencies: rows (u, v) where v's basis needs u's outcome.
        grid: the width and the height of a layer.
        k_max: the most remote links of a QPU in one connection layer.
        max_link: the delay limit that was asked for, if any.
        network: which QPUs are linked. None stands for one QPU, or for a file that does not say.
        rules: how to run the program on it. None for a file from a release that saved only the graph state.
        details: what the back end adds, such as its name and STMC's execution figures.
        verified: whether the checker has accepted it.
        verdict: if it is verified, what that covers.
    """

    graph: Graph
    dependencies: Array
    grid: tuple[int, int]
    k_max: int = 0
    max_link: int | None = None
    network: Network | None = None
    rules: Rules | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    verified: bool = False
    verdict: Verdict | None = None

    @property
    @abstractmethod
    def sites(self) -> Array:
        """A row (qpu, layer, x, y) for each resource state or cell."""

    @property
    @abstractmethod
    def local_ends(self) -> Array:
        """The two rows of `sites` that each fusion or link within a QPU joins."""

    @property
    @abstractmethod
    def remote_ends(self) -> Array:
        """The two rows of `sites` that each remote link joins."""

    @property
    @abstractmethod
    def connection_layers(self) -> Array:
        """The layer in which each remote link is made."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LayoutRecord(Record):
    """Every resource state and fusion that makes the program's graph state."""

    resource_state: ResourceState
    states: Array  # qpu, layer, x, y
    vertices: Array  # state, photon
    fusions: Array  # state, photon, state, photon
    remote: Array  # the same, and the connection layer
    held: Array  # state, last layer

    @property
    def sites(self) -> Array:
        return self.states

    @property
    def local_ends(self) -> Array:
        return self.fusions[:, [0, 2]]

    @property
    def remote_ends(self) -> Array:
        return self.remote[:, [0, 2]]

    @property
    def connection_layers(self) -> Array:
        return self.remote[:, CONNECTION_LAYER]

    @property
    def vertex_states(self) -> Array:
        """The state that holds each vertex's photon."""
        return self.vertices[:, 0]

    @property
    def vertex_photons(self) -> Array:
        """The number of each vertex's photon."""
        return self.photon_numbers(self.vertices).ravel()

    @property
    def fused_photons(self) -> Array:
        """The numbers of the two photons in each row of `fusions`, and then of `remote`."""
        return self.photon_numbers(np.concatenate((self.fusions, self.remote[:, :CONNECTION_LAYER])))

    def photon_numbers(self, table: Array) -> Array:
        """For columns that are a state and a photon in turn. Photon p of state s has the number s * photons + p."""
        states, photons = table[:, 0::2], table[:, 1::2]
        return np.asarray(states.astype(np.int64) * self.resource_state.photons + photons)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LatticeRecord(Record):
    """The program embedded in layers of logical cells: a tree of cells for each vertex.

    A row of `mayors` names two further vertices, numbered after the program's. They are joined by an edge and both
    measured in X, which toggles the edges between their other neighbours. So one remote link can make a biclique.
    """

    cells: Array  # qpu, layer, x, y, vertex
    links: Array  # cell, cell
    remote: Array  # cell, cell, connection layer
    mayors: Array = field(default_factory=lambda: rows([], 2))  # vertex, vertex

    @property
    def vertex_count(self) -> int:
        """The program's vertices and the mayors."""
        return len(self.graph) + self.mayors.size

    @property
    def all_links(self) -> Array:
        """The two cells of each row of `links`, and then of `remote`."""
        return np.concatenate((self.links, self.remote_ends))

    @property
    def sites(self) -> Array:
        return self.cells[:, :VERTEX]

    @property
    def local_ends(self) -> Array:
        return self.links

    @property
    def remote_ends(self) -> Array:
        return self.remote[:, :CONNECTION_LAYER]

    @property
    def connection_layers(self) -> Array:
        return self.remote[:, CONNECTION_LAYER]
