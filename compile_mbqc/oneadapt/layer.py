"""One layer of one QPU while it is filled: which qubits are refreshed onto it, where, and what joins them."""

import math

import numpy as np

from compile_mbqc.mapping.routing import Path, route_in_layer
from compile_mbqc.oneadapt.embedding import Embedding

# What a refresh minimises. Set by trial, so that nearing the goal outweighs the rest, which mostly breaks ties.
_DISTANCE_COST = 8  # for each step by which it misses the wanted distance from its goal
_MOVE_COST = 1  # for leaving its own site
_PUSH_COST = 2  # for pushing another qubit aside
_PUSH_DISTANCE_COST = 2  # for each step that this takes the other qubit away from its partner


class Layer:
    """A refreshed qubit at first only reserves a site, and others may push it aside. Committing it makes its cell."""

    def __init__(self, embedding: Embedding, time: int) -> None:
        self.embedding = embedding
        self.grid = embedding.grid
        self.time = time
        self.partner: dict[int, int] = {}  # the other end of each qubit's most urgent edge
        self._free = np.ones(len(self.grid), np.int64)  # also the router's costs, in which 0 is blocked
        self._reserved: dict[int, int] = {}  # a site for each qubit
        self._reserved_by: dict[int, int] = {}  # a qubit for each site
        self._cells: dict[int, list[int]] = {}  # of each committed qubit
        self._new_qubits = 0

    def __contains__(self, qubit: int) -> bool:
        return qubit in self._reserved or qubit in self._cells

    @property
    def refreshed(self) -> int:
        """How many of the qubits here came from earlier layers."""
        return len(self._reserved) + len(self._cells) - self._new_qubits

    def where(self, qubit: int) -> int:
        """The site that a qubit has reserved, or else that of its newest cell, on this layer or an earlier one."""
        return self._reserved[qubit] if qubit in self._reserved else self.embedding.site(qubit)

    def partner_site(self, qubit: int) -> int:
        """Where a qubit's partner is. One with no partner is best left where it is."""
        return self.where(self.partner.get(qubit, qubit))

    def are_adjacent(self, u: int, v: int) -> bool:
        """Whether both are on this layer, side by side."""
        return u in self and v in self and self.grid.steps(self.where(u), self.where(v)) == 1

    def free_site_beside(self, qubit: int, goal: int) -> int | None:
        """The free site next to a qubit that is nearest to a goal."""
        sites = [site for site in self.grid.neighbours[self.where(qubit)] if self._free[site]]
        return min(sites, key=lambda site: self.grid.steps(site, goal), default=None)

    def nearest_free_site(self, goal: int) -> int | None:
        sites = np.flatnonzero(self._free)
        if not len(sites):
            return None
        y, x = np.divmod(sites, self.grid.width)
        goal_y, goal_x = divmod(goal, self.grid.width)
        distances = abs(x - goal_x) + abs(y - goal_y)
        return int(sites[distances.argmin()])

    def reserve(self, qubit: int, site: int) -> None:
        self._reserved[qubit] = site
        self._reserved_by[site] = qubit
        self._free[site] = 0

    def release(self, qubit: int) -> None:
        """Take back a qubit's reservation, if it has one."""
        if qubit in self._reserved:
            site = self._reserved.pop(qubit)
            del self._reserved_by[site]
            self._free[site] = 1

    def approach(self, qubit: int, goal: int, distance: int = 1) -> bool:
        """Reserve the site within a qubit's reach that comes closest to being `distance` steps from a goal.

        A qubit that has reserved that site is pushed aside, which may swap the two. A committed qubit stays where it
        is. Returns whether the qubit is on the layer.
        """
        if qubit in self._cells:
            return True
        self.release(qubit)
        steps = self.grid.steps
        origin = self.embedding.site(qubit)
        least_cost = math.inf
        best_site = best_aside = None
        for site in self.embedding.reach(qubit):
            cost = _DISTANCE_COST * abs(steps(site, goal) - distance)
            if site != origin:
                cost += _MOVE_COST
            aside = None
            if site in self._reserved_by:
                other = self._reserved_by[site]
                room = [spare for spare in self.embedding.reach(other) if self._free[spare]]
                if not room:
                    continue
                other_goal = self.partner_site(other)
                aside = min(room, key=lambda spare: steps(spare, other_goal))
                cost += _PUSH_COST + _PUSH_DISTANCE_COST * (steps(aside, other_goal) - steps(site, other_goal))
            elif not self._free[site]:
                continue
            if cost < least_cost:
                least_cost = cost
                best_site, best_aside = site, aside
        if best_site is None:
            return False
        if best_aside is not None:
            other = self._reserved_by[best_site]
            self.release(other)
            self.reserve(other, best_aside)
        self.reserve(qubit, best_site)
        return True

    def commit(self, qubit: int) -> None:
        """Turn a qubit's reservation, if it has one, into a cell that is linked to the one where it waited."""
        if qubit in self._reserved:
            site = self._reserved.pop(qubit)
            del self._reserved_by[site]
            self.extend(qubit, site)

    def commit_all(self) -> None:
        for qubit in list(self._reserved):
            self.commit(qubit)

    def extend(self, qubit: int, site: int) -> None:
        """Give a qubit one more cell, linked to its newest."""
        self._add_cell(qubit, site, self.embedding.waits_at[qubit])

    def add_new(self, qubit: int, site: int, linked_to: int | None = None) -> None:
        """Make the first cell of a qubit that starts on this layer."""
        self._add_cell(qubit, site, linked_to)
        self._new_qubits += 1

    def connect(self, mover: int, other: int) -> bool:
        """Route an edge between two qubits on the layer. The first takes the route's cells, and so ends up close."""
        path = self._path(mover, other)
        if path is None:
            return False
        self.commit(mover)
        self.commit(other)
        cell = self._cells[mover][path.source]
        for site in path.nodes:
            cell = self._add_cell(mover, site, cell)
        self.embedding.links.append((cell, self._cells[other][path.target]))
        return True

    def _path(self, u: int, v: int) -> Path | None:
        u_site, v_site = self.where(u), self.where(v)
        if self.grid.steps(u_site, v_site) == 1:
            return Path(self._sites(u).index(u_site), self._sites(v).index(v_site), [])
        targets = self._sites(v)
        if not any(self._free[beside] for site in targets for beside in self.grid.neighbours[site]):
            return None  # walled in, which is quicker to see here than by a search that fails
        return route_in_layer(self.grid, self._free, self._sites(u), targets)

    def _sites(self, qubit: int) -> list[int]:
        if qubit in self._cells:
            return [self.embedding.cell_site[cell] for cell in self._cells[qubit]]
        return [self._reserved[qubit]]

    def _add_cell(self, qubit: int, site: int, linked_to: int | None) -> int:
        cell = self.embedding.add_cell(qubit, self.time, site, linked_to)
        self._cells.setdefault(qubit, []).append(cell)
        self._free[site] = 0
        return cell
