"""The default mapper, ours: grow every qubit as a tree of states, through a window of layers that slides up in time.

A leaf that is not yet fused waits in a delay line at no cost in sites, so each state with such a leaf is a port from
which a later route can start. Qubits are placed in the build order. A new one goes on the cheapest path between two of
its placed neighbours, or next to its only one, and then each further edge is routed from any port of one end to any
port of the other. The states of a route join the tree of one end and are ports in turn. So a busy qubit spreads over
the grid, and most of its edges then need no route at all.

This module decides where to build. `trees` keeps the account of states and leaves, and `window` sets the costs.
"""

import math
from collections import deque
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import CongestionError, Hardware
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.pieces import Piece, Stub
from compile_mbqc.mapping.routing import Path, route
from compile_mbqc.oneq.pruning import pruned
from compile_mbqc.oneq.trees import Trees
from compile_mbqc.oneq.window import EMPTY, Weighting, Window

# Set by trial: no one weighting is best on all graphs. A large graph gets only the first, which suits it best, and the
# last coils a chain tightly.
_WEIGHTINGS = (
    Weighting(height=16, crowding=6, crowding_around=2, escape_margin=2, from_corner=False),
    Weighting(height=8, crowding=32, crowding_around=4, escape_margin=1, from_corner=False),
    Weighting(height=2, crowding=32, crowding_around=2, escape_margin=1, from_corner=True),
    Weighting(height=8, crowding=8, crowding_around=2, escape_margin=1, from_corner=False),
    Weighting(height=4, crowding=48, crowding_around=1, escape_margin=3, from_corner=False),
    Weighting(height=8, crowding=8, crowding_around=1, escape_margin=2, from_corner=True),
    Weighting(height=8, crowding=6, crowding_around=0, escape_margin=2, from_corner=False),
)
_WINDOW_LAYERS = 10  # set by trial: a deeper window fills more gaps, but each search is slower
# Leaving a crowd costs a route, so only a qubit with this many leaves still to use, and no more than this many ports to
# choose from, does it. Both were set by trial.
_ESCAPE_LEAST_USES = 3
_ESCAPE_MOST_PORTS = 4

_NO_TARGETS = np.zeros((0, 2), np.int64)
_BEFORE_THE_WINDOW = -1  # as a target's layer: a route may end on its site in any layer


def sweep(piece: Piece, hardware: Hardware, tries: int = 1) -> Cells:
    """The shallowest mapping under the first `tries` weightings, or under the first alone if `tries` is 0."""
    best = _Sweep(piece, hardware, _WEIGHTINGS[0]).run()
    for weighting in _WEIGHTINGS[1:tries]:
        depth_if_packed = math.ceil(len(best.qubit) / len(hardware.grid))
        if _depth(best) <= depth_if_packed:
            break
        with suppress(CongestionError):
            other = _Sweep(piece, hardware, weighting).run()
            best = min(best, other, key=lambda cells: (_depth(cells), len(cells.links)))
    return best


def _depth(cells: Cells) -> int:
    return max(cells.layer, default=-1) + 1


class _DueStub(NamedTuple):
    step: int  # when both the stub is needed and its qubit exists
    qubit: int
    stub: Stub


def _stubs_in_order(piece: Piece) -> deque[_DueStub]:
    stubs = []
    for qubit, its_stubs in piece.stubs.items():
        stubs += [_DueStub(max(stub.step, piece.birth[qubit]), qubit, stub) for stub in its_stubs]
    return deque(sorted(stubs, key=lambda due: (due.step, due.qubit, due.stub.use, due.stub.partner)))


class _Sweep:
    """One mapping of a piece, under one weighting."""

    def __init__(self, piece: Piece, hardware: Hardware, weighting: Weighting) -> None:
        self.piece = piece
        self.grid = hardware.grid
        self.window = Window(self.grid, min(_WINDOW_LAYERS, hardware.max_link or _WINDOW_LAYERS), weighting)
        self.trees = Trees(piece, hardware, self.window)
        self.placed: set[int] = set()
        # The layers to open for one route before giving up: enough, twice over, for every port to be refreshed and
        # for a qubit to step across the grid.
        self.most_new_layers = 2 * ((hardware.max_link or 1) + self.grid.width + self.grid.height)

    def run(self) -> Cells:
        stubs = _stubs_in_order(self.piece)
        for qubit in self.piece.neighbours:
            while stubs and stubs[0].step < self.piece.birth[qubit]:
                self._keep_leaf(stubs.popleft())
            self._place(qubit)
        for due in stubs:
            self._keep_leaf(due)
        return pruned(self.trees.cells)

    def _place(self, v: int) -> None:
        """Give v its first states and its edges to placed neighbours, starting with those nearest to being finished."""
        earlier = [u for u in self.piece.neighbours[v] if u in self.placed]
        earlier.sort(key=self.trees.uses_left.__getitem__)
        self.placed.add(v)
        for u in earlier:
            self._escape_crowd(u)

        self.trees.begin(v)
        # A path between two neighbours may run through second lanes, which cannot hold a new qubit.
        may_go_between = len(earlier) >= 2 and not self.trees.has_two_lanes
        if may_go_between and self._place_between(earlier[0], v, earlier[1]):
            unjoined = earlier[2:]
        elif earlier:
            self._place_next_to(earlier[0], v)
            unjoined = earlier[1:]
        else:
            self._place_alone(v)
            unjoined = []
        for u in unjoined:
            self._join(u, v)
        self.trees.release_ports(v)

    def _place_between(self, a: int, v: int, b: int) -> bool:
        """Put v on the cheapest path between two neighbours. Return False if that is too short for the three."""
        trees = self.trees
        path = self._path_between(a, b, least=1)
        states = {a: 0, v: 1, b: 0}  # how many of the path's each gets, in the path's order
        for end in (a, b):
            if trees.must_grow(end):
                states[end] += 1
        if trees.leaves == 2 and trees.uses_left[v] > 2:  # these two edges would take both leaves of a single state
            states[v] += 1
        spare = len(path.nodes) - sum(states.values())
        if spare < 0:
            return False
        # The path takes two of v's uses and one of b's. The spare states go to whichever then has more left.
        busier = v if trees.uses_left[v] - 2 >= trees.uses_left[b] - 1 else b
        states[busier] += spare
        trees.build(path, source=a, owners=[a] * states[a] + [v] * states[v] + [b] * states[b], target=b)
        return True

    def _place_next_to(self, u: int, v: int) -> None:
        if self.trees.must_grow(u):
            self._grow(u)
        self.trees.build(self._step_from(u), source=u, owners=[v])

    def _place_alone(self, v: int) -> None:
        """A qubit with no neighbour yet goes near the last work, as low as it can."""
        opened = 0
        while not (self.window.room == EMPTY).any():
            self._open_layer(opened)
            opened += 1
        cost = self.window.cost + self.grid.steps_from(self.trees.last_site)
        node = np.where(self.window.room == EMPTY, cost, np.inf).argmin()
        self.trees.build_first_state(int(node), v)

    def _join(self, u: int, v: int) -> None:
        """Route an edge between two placed qubits. The route's states go to the one with more uses left."""
        trees = self.trees
        source, target = sorted((u, v), key=trees.uses_left.__getitem__)
        while True:
            # An end that must grow can take a state of the route, unless that might be a second lane.
            must_grow = self._that_must_grow(source, target)
            if not (must_grow and trees.has_two_lanes):
                path = self._path_between(source, target, least=1 if must_grow else 0)
                must_grow = self._that_must_grow(source, target)  # ports may have expired while layers were opened
                if len(path.nodes) >= len(must_grow):
                    break
            self._grow(must_grow[0])
        owners = [target] * len(path.nodes)
        if source in must_grow:
            owners[0] = source
        trees.build(path, source=source, owners=owners, target=target)

    def _that_must_grow(self, *qubits: int) -> list[int]:
        return [qubit for qubit in qubits if self.trees.must_grow(qubit)]

    def _keep_leaf(self, due: _DueStub) -> None:
        if self.trees.must_grow(due.qubit):
            self._grow(due.qubit)
        self.trees.keep_leaf(due.qubit, due.stub)

    def _grow(self, qubit: int) -> None:
        """Add one state to a qubit's tree, for its leaves."""
        self.trees.build(self._step_from(qubit), source=qubit, owners=[qubit])

    def _escape_crowd(self, qubit: int) -> None:
        """Each use of a port takes a state on its site, so a qubit whose sites are filling up grows to emptier ones."""
        ports = self.trees.ports[qubit]
        if self.trees.uses_left[qubit] < _ESCAPE_LEAST_USES or len(ports) > _ESCAPE_MOST_PORTS:
            return
        sites = [self.trees.cells.site[cell] for cell in ports]
        crowd = self.window.crowd
        if crowd[sites].min() < crowd.mean() + self.window.weighting.escape_margin:
            return
        near_and_empty = (self.grid.steps_from(sites[-1]) + crowd).argmin()
        target = np.array([[_BEFORE_THE_WINDOW, near_and_empty]])
        path = route(self.grid, self.window.cost_of_whole_states(), self.trees.port_places(qubit), target, least=1)
        if path:
            self.trees.build(path, source=qubit, owners=[qubit] * len(path.nodes))

    def _path_between(self, a: int, b: int, least: int) -> Path:
        """The cheapest path of at least `least` states between ports of a and b, opening layers until one exists."""
        ports = self.trees.port_places
        opened = 0
        while not (path := route(self.grid, self.window.cost, ports(a), ports(b), least=least)):
            self._open_layer(opened)
            opened += 1
        return path

    def _step_from(self, qubit: int) -> Path:
        """The cheapest whole state that a port of the qubit can be fused with, opening layers until one exists."""
        opened = 0
        while True:
            cost = self.window.cost_of_whole_states() if self.trees.has_two_lanes else self.window.cost
            if path := route(self.grid, cost, self.trees.port_places(qubit), _NO_TARGETS):
                return path
            self._open_layer(opened)
            opened += 1

    def _open_layer(self, opened: int) -> None:
        """Open a layer for a search that has failed, after `opened` others.

        One is enough unless there is a delay limit, whose refreshes can fill each new layer.
        """
        if opened >= self.most_new_layers:
            raise CongestionError
        if opened > 0:
            self._spread_out(salt=opened)
        self.trees.slide()

    def _spread_out(self, salt: int) -> None:
        """Let each qubit that waits in the top layer step towards empty sites, so that none stays walled in."""
        cells = self.trees.cells
        room = self.window.room[self.window.top_row]  # a view, so it follows each step

        def empty_beside(site: int) -> list[int]:
            return [beside for beside in self.grid.neighbours[site] if room[beside] == EMPTY]

        for ports in self.trees.ports.values():
            newest = next(reversed(ports), None)
            if newest is None or cells.layer[newest] != self.window.top:
                continue
            options = empty_beside(cells.site[newest])
            if 0 < len(options) < 4:  # it can move, and is not already clear on all four sides
                # The hash breaks ties differently each time, so that the same jam does not recur.
                site = max(options, key=lambda site: (len(empty_beside(site)), hash((site, salt))))
                self.trees.step_aside(newest, site)
