"""One layer of one QPU while it is filled: which qubits are refreshed onto it, where, and what joins them."""

from dataclasses import dataclass, field

import numpy as np

from compile_mbqc.hardware.machine import Grid
from compile_mbqc.mapping.routing import route_in_layer


@dataclass
class Board:
    """The lattice so far. A live qubit waits at `exit`, the cell from which its next link through time will leave."""

    grid: Grid
    skew: bool
    cells: list[tuple[int, int, int]] = field(default_factory=list)  # layer, site, qubit
    links: list[tuple[int, int]] = field(default_factory=list)
    exit: dict[int, int] = field(default_factory=dict)

    def layer(self, qubit: int) -> int:
        return self.cells[self.exit[qubit]][0]

    def site(self, qubit: int) -> int:
        return self.cells[self.exit[qubit]][1]


class Layer:
    """A qubit on the layer is first only pencilled in, and others may push it about. Inking it makes its cell."""

    def __init__(self, board: Board, time: int) -> None:
        self.board, self.grid, self.time = board, board.grid, time
        self.free = np.ones(len(self.grid), np.int64)
        self.pencilled: dict[int, int] = {}
        self.holder: dict[int, int] = {}  # of each pencilled site
        self.inked: dict[int, list[int]] = {}  # each qubit's cells here
        self.partner: dict[int, int] = {}  # whom each qubit most wants to meet
        self.newborn = 0

    @property
    def refreshed(self) -> int:
        return len(self.pencilled) + len(self.inked) - self.newborn

    def __contains__(self, qubit: int) -> bool:
        return qubit in self.pencilled or qubit in self.inked

    def where(self, qubit: int) -> int:
        return self.pencilled[qubit] if qubit in self.pencilled else self.board.site(qubit)

    def _reach(self, qubit: int) -> list[int]:
        origin = self.board.site(qubit)
        return [origin, *self.grid.near[origin]] if self.board.skew else [origin]

    def pencil(self, qubit: int, site: int) -> None:
        self.pencilled[qubit], self.holder[site], self.free[site] = site, qubit, 0

    def rub_out(self, qubit: int) -> None:
        if (site := self.pencilled.pop(qubit, None)) is not None:
            del self.holder[site]
            self.free[site] = 1

    def approach(self, qubit: int, goal: int, apart: int = 1) -> bool:
        """Put a qubit as near to a site as its link reaches, moving a pencilled one aside or swapping with it."""
        if qubit in self.inked:
            return True
        self.rub_out(qubit)
        best, steps = None, self.grid.steps
        for site in self._reach(qubit):
            score, aside = 8 * abs(steps(site, goal) - apart) + (site != self.board.site(qubit)), None
            if site in self.holder:
                other = self.holder[site]
                wish = self.where(self.partner.get(other, other))
                room = [s for s in self._reach(other) if self.free[s]]
                if not room:
                    continue
                aside = min(room, key=lambda s: steps(s, wish))
                score += 2 + 2 * (steps(aside, wish) - steps(site, wish))
            elif not self.free[site]:
                continue
            if best is None or score < best[0]:
                best = score, site, aside
        if best is None:
            return False
        _, site, aside = best
        if aside is not None:
            other = self.holder[site]
            self.rub_out(other)
            self.pencil(other, aside)
        self.pencil(qubit, site)
        return True

    def ink(self, qubit: int) -> None:
        if qubit in self.pencilled:
            del self.holder[site := self.pencilled.pop(qubit)]
            self.add(qubit, site, self.board.exit[qubit])

    def add(self, qubit: int, site: int, linked_to: int | None) -> int:
        cell = self.board.exit[qubit] = len(self.board.cells)
        self.board.cells.append((self.time, site, qubit))
        self.inked.setdefault(qubit, []).append(cell)
        self.free[site] = 0
        if linked_to is not None:
            self.board.links.append((linked_to, cell))
        return cell

    def _sites(self, qubit: int) -> list[int]:
        return (
            [self.board.cells[cell][1] for cell in self.inked[qubit]]
            if qubit in self.inked
            else [self.pencilled[qubit]]
        )

    def connect(self, mover: int, other: int) -> bool:
        """Route an edge between two qubits on the layer. The first takes the route's cells, and so ends up close."""
        nodes: list[int]
        if self.grid.steps(self.where(mover), self.where(other)) == 1:
            source, nodes, target = (
                self._sites(mover).index(self.where(mover)),
                [],
                self._sites(other).index(self.where(other)),
            )
        elif any(self.free[s] for site in self._sites(other) for s in self.grid.near[site]) and (
            path := route_in_layer(self.grid, self.free, self._sites(mover), self._sites(other))
        ):
            source, target, nodes = path
        else:
            return False
        self.ink(mover)
        self.ink(other)
        cell = self.inked[mover][source]
        for site in nodes:
            cell = self.add(mover, site, cell)
        self.board.links.append((cell, self.inked[other][target]))
        return True

    def beside(self, qubit: int, goal: int) -> int | None:
        """The free site next to a qubit that is nearest to a goal."""
        return min(
            (s for s in self.grid.near[self.where(qubit)] if self.free[s]),
            key=lambda s: self.grid.steps(s, goal),
            default=None,
        )

    def nearest_free(self, goal: int) -> int | None:
        sites, width = np.flatnonzero(self.free), self.grid.width
        return (
            int(sites[(abs(sites % width - goal % width) + abs(sites // width - goal // width)).argmin()])
            if len(sites)
            else None
        )
