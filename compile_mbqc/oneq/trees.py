"""The sweep mapper's account of what it has built: each qubit's tree of states, and the leaves that are not yet fused.

A cell with an unfused leaf is a port. A link within a tree takes a leaf of the parent and the centre of the child; a
link between two trees is an edge, and takes a leaf of each. Under a delay limit a port expires when it gets too old,
and a qubit that would lose its last one is refreshed: it gets a new state on the same site.
"""

from collections import defaultdict
from itertools import islice, pairwise

import numpy as np

from compile_mbqc.hardware.machine import Hardware
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.pieces import Piece, Stub
from compile_mbqc.mapping.routing import Path
from compile_mbqc.oneq.window import SECOND_LANE, Window
from hamlets.base.arrays import Array

_MOST_PORTS = 96  # of one qubit. Set by trial: more give shorter routes, but every search starts from all of them


class Trees:
    """The cells of one mapping. Building here takes room in the window, and slides it on when its top layer is used.

    Attributes:
        cells: all that is built.
        ports: for each qubit that is begun and not finished, its ports from the oldest on, with their unfused leaves.
        uses_left: the edges and stubs that each qubit has yet to give a leaf.
        leaves: of a whole state.
        has_two_lanes: whether a state can carry two routes.
        last_site: where the newest cell is.
    """

    def __init__(self, piece: Piece, hardware: Hardware, window: Window) -> None:
        self.cells = Cells()
        self.ports: dict[int, dict[int, int]] = {}
        self.uses_left = {qubit: len(near) + len(piece.stubs[qubit]) for qubit, near in piece.neighbours.items()}
        self.leaves = hardware.resource_state.leaves
        self.has_two_lanes = bool(hardware.resource_state.lane_photons)
        self.last_site = 0 if window.weighting.from_corner else hardware.grid.centre
        self._window = window
        self._sites = len(hardware.grid)
        self._max_link = hardware.max_link
        self._cells_of: dict[int, list[int]] = defaultdict(list)
        self._top_is_used = False

    def must_grow(self, qubit: int) -> bool:
        """Whether one more fusion would take the qubit's last leaf while it still needs others."""
        # Every port has a leaf, so two ports are enough to tell.
        return self.uses_left[qubit] > 1 and sum(islice(self.ports[qubit].values(), 2)) == 1

    def port_places(self, qubit: int) -> Array:
        """A qubit's ports as the ends of a route: rows (row of the window, site)."""
        bottom = self._window.bottom
        places = [(self.cells.layer[cell] - bottom, self.cells.site[cell]) for cell in self.ports[qubit]]
        return np.array(places, np.int64).reshape(-1, 2)

    def begin(self, qubit: int) -> None:
        """Start a qubit's tree, with no state yet."""
        self.ports[qubit] = {}

    def build_first_state(self, node: int, qubit: int) -> None:
        """Give a qubit a state that is fused with nothing."""
        row, site = divmod(node, self._sites)
        self._add_cell(row, site, qubit)
        self._slide_if_top_is_used()

    def build(self, path: Path, *, source: int, owners: list[int], target: int | None = None) -> None:
        """Fuse a chain of new states along a path, from a port of `source` and, if there is one, to a port of `target`.

        `owners` has the qubit that each state becomes a part of. Wherever it changes along the chain, that is an edge.
        """
        first = self._port(source, path.source)
        last = None if target is None else self._port(target, path.target)
        chain = [first]
        for node, owner in zip(path.nodes, owners, strict=True):
            row, site = divmod(node, self._sites)
            chain.append(self._add_cell(row, site, owner))
        if last is not None:
            chain.append(last)

        qubit_of = self.cells.qubit
        for a, b in pairwise(chain):
            self.cells.links.append((a, b))
            if qubit_of[a] != qubit_of[b]:
                self._use_leaf(a)
                self._use_leaf(b)
                self.uses_left[qubit_of[a]] -= 1
                self.uses_left[qubit_of[b]] -= 1
            elif qubit_of[a] == target:  # the target's new states hang from the far end of the chain
                self._use_leaf(b)
            else:
                self._use_leaf(a)
        for qubit in dict.fromkeys(qubit_of[cell] for cell in chain):
            self.release_ports(qubit)
        self._slide_if_top_is_used()

    def keep_leaf(self, qubit: int, stub: Stub) -> None:
        """Set a leaf of the qubit's newest port aside for a stub."""
        newest = next(reversed(self.ports[qubit]))
        self._use_leaf(newest)
        self.cells.stubs.append((newest, stub))
        self.uses_left[qubit] -= 1
        self.release_ports(qubit)

    def step_aside(self, port: int, site: int) -> None:
        """Extend a port in the top layer to an adjacent site."""
        self._use_leaf(port)
        self._extend_to_top(port, site)

    def release_ports(self, qubit: int) -> None:
        """Forget a qubit's oldest ports if it has too many, and all of them if it is finished."""
        ports = self.ports.get(qubit)
        if ports is None:
            return
        while len(ports) > _MOST_PORTS:
            oldest = next(iter(ports))
            del ports[oldest]
        if self.uses_left[qubit] == 0:
            if self.has_two_lanes:
                self._offer_second_lanes(qubit)
            del self.ports[qubit]

    def slide(self) -> None:
        """Open a layer, and let the ports expire that no later layer could be fused with."""
        self._window.slide()
        if self._max_link:
            self._expire_ports(up_to=self._window.top - self._max_link)
        self._top_is_used = False  # refreshes do not count, or the window would never rest

    def _slide_if_top_is_used(self) -> None:
        """Keep an empty layer on top. A window of one layer has no room for that, and slides only when it must."""
        if self._top_is_used and self._window.top_row > 0:
            self.slide()

    def _expire_ports(self, up_to: int) -> None:
        layer = self.cells.layer
        for ports in self.ports.values():
            old = [cell for cell in ports if layer[cell] <= up_to]
            if old and len(old) == len(ports):
                newest = old[-1]
                self._extend_to_top(newest, self.cells.site[newest])
            for cell in old:
                del ports[cell]

    def _offer_second_lanes(self, qubit: int) -> None:
        """A finished qubit's state that used only its centre and one leaf is a plain route, so has a lane to spare."""
        _root, *others = self._cells_of[qubit]  # the root also holds the qubit's own photon
        for cell in others:
            row = self.cells.layer[cell] - self._window.bottom
            if row >= 0 and self.ports[qubit].get(cell) == self.leaves - 1:
                self._window.offer_second_lane(row, self.cells.site[cell])

    def _port(self, qubit: int, index: int) -> int:
        """The cell behind a row of `port_places`."""
        return next(islice(self.ports[qubit], index, None))

    def _extend_to_top(self, cell: int, site: int) -> None:
        child = self._add_cell(self._window.top_row, site, self.cells.qubit[cell])
        self.cells.links.append((cell, child))

    def _add_cell(self, row: int, site: int, qubit: int) -> int:
        window = self._window
        cell = self.cells.add(window.bottom + row, site, qubit)
        self.ports[qubit][cell] = 1 if window.room[row, site] == SECOND_LANE else self.leaves
        self._cells_of[qubit].append(cell)
        window.take(row, site)
        self.last_site = site
        if row == window.top_row:
            self._top_is_used = True
        return cell

    def _use_leaf(self, cell: int) -> None:
        ports = self.ports[self.cells.qubit[cell]]
        ports[cell] -= 1
        if ports[cell] == 0:
            del ports[cell]
