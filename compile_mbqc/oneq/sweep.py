"""The default mapper: grow every vertex as a tree of states, through a window of layers that slides up in time.

A leaf that is not yet fused waits in a delay line at no cost in sites, so each state of a live vertex is a port from
which a later route can start. A busy vertex spreads over the grid, and most of its edges then need no route at all.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise

import numpy as np

from compile_mbqc.hardware.machine import CongestionError, Hardware
from compile_mbqc.mapping.photons import Cells, Piece, Stub
from compile_mbqc.mapping.routing import Path, route
from compile_mbqc.oneq.window import Style, Window
from hamlets.base.arrays import Array

_STYLES = (  # a large graph gets only the first, which suits it best
    Style(rise=16, crowding=6, beside=2, excess=2, from_corner=False),
    Style(rise=8, crowding=32, beside=4, excess=1, from_corner=False),
    Style(rise=2, crowding=32, beside=2, excess=1, from_corner=True),
    Style(rise=8, crowding=8, beside=2, excess=1, from_corner=False),
    Style(rise=4, crowding=48, beside=1, excess=3, from_corner=False),
    Style(rise=8, crowding=8, beside=1, excess=2, from_corner=True),
    Style(rise=8, crowding=6, beside=0, excess=2, from_corner=False),  # coils a chain tightly
)
_WINDOW = 10
_MOST_PORTS = 96  # of one vertex, newest kept
_FEW_PORTS = 4


def sweep(piece: Piece, hardware: Hardware, tries: int = 1) -> Cells:
    """The shallowest mapping in the first few styles. No one style is best on all graphs."""
    best = _mapped(piece, hardware, _STYLES[0])
    for style in _STYLES[1:tries]:
        if _size(best)[0] <= -(-len(best.qubit) // len(hardware.grid)):
            break
        with suppress(CongestionError):
            best = min(best, _mapped(piece, hardware, style), key=_size)
    return best


def _size(cells: Cells) -> tuple[int, int]:
    return max(cells.layer, default=-1) + 1, len(cells.links)


def _mapped(piece: Piece, hardware: Hardware, style: Style) -> Cells:
    mapper = _Sweep(piece, hardware, style)
    stubs = sorted(
        (max(step, piece.birth[qubit]), qubit, stub) for qubit, kept in piece.stubs.items() for step, stub in kept
    )[::-1]
    for qubit in piece.near:
        while stubs and stubs[-1][0] < piece.birth[qubit]:
            mapper.keep_leaf(*stubs.pop()[1:])
        mapper.place(qubit)
    for _, qubit, stub in reversed(stubs):
        mapper.keep_leaf(qubit, stub)
    return _pruned(mapper.cells)


class _Sweep:
    def __init__(self, piece: Piece, hardware: Hardware, style: Style) -> None:
        self.near, self.grid, self.limit = piece.near, hardware.grid, hardware.max_link
        self.leaves, self.two_lanes = len(hardware.state.star_photons) - 1, bool(hardware.state.lane_photons)
        self.left = {qubit: len(near) + len(piece.stubs[qubit]) for qubit, near in piece.near.items()}
        self.cells = Cells()
        self.ports: dict[int, dict[int, int]] = {}  # of each live qubit: its cells' unfused leaves
        self.owned: dict[int, list[int]] = defaultdict(list)
        self.placed: set[int] = set()
        self.window = Window(self.grid, min(_WINDOW, self.limit or _WINDOW), style)
        self.last_site, self.top_is_used = 0 if style.from_corner else self.grid.centre, False

    def place(self, v: int) -> None:
        earlier = sorted((u for u in self.near[v] if u in self.placed), key=self.left.__getitem__)
        self.placed.add(v)
        for u in earlier:
            self._escape(u)
        self.ports[v] = {}
        if len(earlier) > 1 and not self.two_lanes and self._place_between(earlier[0], v, earlier[1]):
            earlier = earlier[2:]
        elif earlier:
            u = earlier.pop(0)
            if self._is_needy(u):
                self._grow(u)
            self._lay(self._find(u, None), [u, v], None)
        else:
            self._start(v)
        for u in earlier:
            self._connect(u, v)
        self._finish(v)

    def keep_leaf(self, qubit: int, stub: Stub) -> None:
        if self._is_needy(qubit):
            self._grow(qubit)
        cell = next(reversed(self.ports[qubit]))
        self._spend(cell)
        self.cells.stubs.append((cell, stub))
        self.left[qubit] -= 1
        self._finish(qubit)

    def _is_needy(self, qubit: int) -> bool:
        """Whether one more fusion would take its last leaf while it still needs others."""
        return self.left[qubit] > 1 and sum(islice(self.ports[qubit].values(), 2)) == 1

    def _place_between(self, a: int, v: int, b: int) -> bool:
        """Put v on the cheapest path between two neighbours. The spare states go to whichever has most edges left."""
        path = self._find(a, b, least=1)
        counts = {a: int(self._is_needy(a)), v: 1 + (self.leaves == 2 and self.left[v] > 2), b: int(self._is_needy(b))}
        if len(path.nodes) < sum(counts.values()):
            return False
        counts[max((v, b), key=lambda qubit: self.left[qubit] - (qubit == v))] += len(path.nodes) - sum(counts.values())
        self._lay(path, [a, *(qubit for qubit, count in counts.items() for _ in range(count))], b)
        return True

    def _connect(self, a: int, b: int) -> None:
        a, b = sorted((a, b), key=self.left.__getitem__)
        while True:
            needy = [qubit for qubit in (a, b) if self._is_needy(qubit)]
            path = None if needy and self.two_lanes else self._find(a, b, least=int(bool(needy)))
            if path and len(path.nodes) >= sum(map(self._is_needy, (a, b))):
                break
            self._grow(next((qubit for qubit in (a, b) if self._is_needy(qubit)), a))
        first = int(self._is_needy(a))
        self._lay(path, [a] * (1 + first) + [b] * (len(path.nodes) - first), b)

    def _grow(self, qubit: int) -> None:
        self._lay(self._find(qubit, None), [qubit, qubit], None)

    def _escape(self, qubit: int) -> None:
        """Each use of a port takes a state on its site, so a qubit whose sites are filling up moves to an empty one."""
        ports = self.ports[qubit]
        if self.left[qubit] < 3 or len(ports) > _FEW_PORTS:
            return
        sites = [self.cells.site[cell] for cell in ports]
        if self.window.crowd[sites].min() >= self.window.crowd.mean() + self.window.style.excess:
            away = (self._steps_from(sites[-1]) + self.window.crowd).argmin()
            cost = self.window.cost * (self.window.free == 1)
            if path := route(self.grid, cost, self._ends(qubit), np.array([[-1, away]]), least=1):
                self._lay(path, [qubit] * (len(path.nodes) + 1), None)

    def _steps_from(self, site: int) -> Array:
        y, x = divmod(site, self.grid.width)
        return np.add.outer(abs(np.arange(self.grid.height) - y), abs(np.arange(self.grid.width) - x)).ravel()

    def _start(self, v: int) -> None:
        """A vertex with no neighbour yet goes near the last work, as low as it can."""
        patience = self._patience()
        while not (self.window.free == 1).any():
            next(patience)
        self._new_cell(
            int(np.where(self.window.free == 1, self.window.cost + self._steps_from(self.last_site), np.inf).argmin()),
            v,
        )
        self._slide_if_used()

    def _ends(self, qubit: int | None) -> Array:
        ports = () if qubit is None else self.ports[qubit]
        return np.array([(self.cells.layer[c], self.cells.site[c]) for c in ports], np.int64).reshape(-1, 2) - (
            self.window.bottom,
            0,
        )

    def _find(self, a: int, b: int | None, least: int = 0) -> Path:
        patience = self._patience()
        while True:
            cost = self.window.cost * (self.window.free == 1) if self.two_lanes and b is None else self.window.cost
            if path := route(self.grid, cost, self._ends(a), self._ends(b), least=least):
                return path
            next(patience)

    def _patience(self) -> Iterator[None]:
        """Open layers until a route is found. That can fail only under a delay limit, whose refreshes fill them."""
        for turn in range(2 * (self.limit or 1) + 2 * (self.grid.width + self.grid.height)):
            if turn:
                self._scatter(turn)
            self._slide()
            yield
        raise CongestionError

    def _scatter(self, turn: int) -> None:
        """Let each qubit that waits in the top layer step towards open ground, so that none stays walled in."""
        free, near = self.window.free[-1], self.grid.near
        for qubit, ports in self.ports.items():
            cell = next(reversed(ports), None)
            if cell is not None and self.cells.layer[cell] == self.window.top:
                sides = [site for site in near[self.cells.site[cell]] if free[site] == 1]
                if sides and len(sides) < 4:
                    step = max(sides, key=lambda site: (sum(free[near[site]] == 1), hash((site, turn))))
                    self._spend(cell)
                    self.cells.links.append(
                        (cell, self._new_cell((len(self.window.free) - 1) * len(self.grid) + step, qubit))
                    )

    def _lay(self, path: Path, owners: list[int], target: int | None) -> None:
        """Build a path. `owners` has the source's qubit and then each node's."""
        ends = [
            next(islice(self.ports[qubit], i, None))
            for qubit, i in ((owners[0], path.source), (target, path.target))
            if qubit is not None
        ]
        chain = [
            ends[0],
            *(self._new_cell(node, qubit) for node, qubit in zip(path.nodes, owners[1:], strict=True)),
            *ends[1:],
        ]
        qubit_of, last_change = self.cells.qubit, len(chain) - 1
        if target is not None:  # the target's own states hang from its tree, so their centres point that way
            last_change = max(i for i in range(1, len(chain)) if qubit_of[chain[i - 1]] != target)
        for i, (a, b) in enumerate(pairwise(chain), 1):
            self.cells.links.append((a, b))
            if qubit_of[a] != qubit_of[b]:
                self._spend(a)
                self._spend(b)
                self.left[qubit_of[a]] -= 1
                self.left[qubit_of[b]] -= 1
            else:
                self._spend(b if i > last_change else a)
        for qubit in dict.fromkeys(qubit_of[cell] for cell in chain):
            self._finish(qubit)
        self._slide_if_used()

    def _new_cell(self, node: int, qubit: int) -> int:
        row, site = divmod(node, len(self.grid))
        cell = self.cells.add(self.window.bottom + row, site, qubit)
        is_second = self.window.free[row, site] == 2
        self.ports[qubit][cell] = 1 if is_second else self.leaves
        self.owned[qubit].append(cell)
        self.window.take(row, site)
        self.last_site, self.top_is_used = site, self.top_is_used or row == len(self.window.free) - 1
        return cell

    def _spend(self, cell: int) -> None:
        ports = self.ports[self.cells.qubit[cell]]
        ports[cell] -= 1
        if not ports[cell]:
            del ports[cell]

    def _finish(self, qubit: int) -> None:
        """Forget a finished qubit's ports, and a busy one's oldest. A finished plain route leaves a second lane."""
        ports = self.ports.get(qubit, {})
        while len(ports) > _MOST_PORTS:
            del ports[next(iter(ports))]
        if self.left[qubit] == 0 and self.ports.pop(qubit, None) is not None:
            for cell in self.owned.pop(qubit)[1:] if self.two_lanes else ():
                row, site = self.cells.layer[cell] - self.window.bottom, self.cells.site[cell]
                if row >= 0 and ports.get(cell) == self.leaves - 1:
                    self.window.offer_second_lane(row, site)

    def _slide_if_used(self) -> None:
        if self.top_is_used and len(self.window.free) > 1:
            self._slide()

    def _slide(self) -> None:
        """Open a layer. A qubit whose newest port is as old as the limit gets a new one there, on the same site."""
        self.window.slide()
        layer = self.cells.layer
        for qubit, ports in self.ports.items() if self.limit else ():
            old = [cell for cell in ports if layer[cell] <= self.window.top - (self.limit or 0)]
            if old and len(old) == len(ports):
                fresh = self._new_cell((len(self.window.free) - 1) * len(self.grid) + self.cells.site[old[-1]], qubit)
                self.cells.links.append((old[-1], fresh))
            for cell in old:
                del ports[cell]
        self.top_is_used = False


def _pruned(cells: Cells) -> Cells:
    """Without the states that were grown for ports and never needed, and with layers counted from 0."""
    branches: dict[int, set[int]] = defaultdict(set)
    pinned = {cell for cell, _ in cells.stubs} | set(
        {qubit: cell for cell, qubit in reversed(list(enumerate(cells.qubit)))}.values()
    )
    for a, b in cells.links:
        if cells.qubit[a] == cells.qubit[b]:
            branches[a].add(b)
            branches[b].add(a)
        else:
            pinned |= {a, b}
    dropped, tips = set(), list(branches)
    while tips:
        if (tip := tips.pop()) not in pinned and len(branches[tip]) == 1:
            dropped.add(tip)
            tips.append(branches[tip].pop())
            branches[tips[-1]].remove(tip)
    kept, layers = (
        Cells(),
        {layer: i for i, layer in enumerate(sorted({t for c, t in enumerate(cells.layer) if c not in dropped}))},
    )
    number = {
        c: kept.add(layers[cells.layer[c]], cells.site[c], t) for c, t in enumerate(cells.qubit) if c not in dropped
    }
    kept.links = [(number[a], number[b]) for a, b in cells.links if a in number and b in number]
    kept.stubs = [(number[cell], stub) for cell, stub in cells.stubs]
    return kept
