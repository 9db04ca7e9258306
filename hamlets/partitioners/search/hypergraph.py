"""A graph of hubs and gadgets as a hypergraph, and its coarsening.

Circuits compile to a few nodes of high degree (hubs) joined by many small pieces (gadgets). As in the partitioning of
netlists, each gadget is a cell and each hub is a net: a cell must sit in a hamlet which all its hubs reach, and a hub
pays for each hamlet that it reaches. A hub's own villagers are one more cell.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, distinct, offsets, rank_in_group
from hamlets.base.sparse import sparse_matrix
from hamlets.model.graph import from_edges
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.problem import Nodes
from hamlets.partitioners.task import Task, no_pins, random_seed

# All of these were set by trial. The first three decide which graphs spend some of their runs on hubs.
_HUB_DEGREE = 2.5  # times the median degree
_FEWEST_HUBS = 3
_LEAST_HUB_SHARE = 1 / 8  # of all ends of edges
_CELLS_A_HAMLET = 12  # cells are cut to about this fraction of a hamlet: smaller ones pack better, and are more to move
_DENSE_ONE_IN = 3  # if one pair of hubs in so many shares a cell, METIS has no structure to find


class Hypergraph(NamedTuple):
    """The incidences are listed twice, in compressed rows: by cell and by hub."""

    cell_starts: Array
    hubs: Array  # of each cell
    hub_starts: Array
    cells: Array  # of each hub
    copy_cost: Array  # of each hub
    size: Array  # of each cell
    miss_cost: Array  # what a cell pays for each of its hubs that does not reach it

    @property
    def hub_count(self) -> int:
        return len(self.copy_cost)

    @property
    def cell_count(self) -> int:
        return len(self.size)

    def incident_cells(self) -> Array:
        """The cell of each entry of `hubs`."""
        return np.repeat(np.arange(self.cell_count), np.diff(self.cell_starts))


class Level(NamedTuple):
    """A hypergraph whose cells are made of finer things: nodes, or the cells of another."""

    graph: Hypergraph
    cell_of: Array  # for each of the finer things


def _hypergraph(cell: Array, hub: Array, *, copy_cost: Array, size: Array, miss_cost: Array) -> Hypergraph:
    """The hypergraph in which each `cell[i]` needs `hub[i]`."""
    cell, hub = _distinct_pairs(cell, hub, len(copy_cost))
    return Hypergraph(
        cell_starts=offsets(cell, len(size)).astype(np.uint32),
        hubs=hub.astype(np.uint32),
        hub_starts=offsets(hub, len(copy_cost)).astype(np.uint32),
        cells=cell[np.argsort(hub, kind="stable")].astype(np.uint32),
        copy_cost=copy_cost.astype(int),
        size=size.astype(int),
        miss_cost=miss_cost.astype(float),
    )


def _distinct_pairs(cell: Array, hub: Array, hub_count: int) -> tuple[Array, Array]:
    return np.divmod(distinct(cell.astype(np.int64) * hub_count + hub), hub_count)


def _renumbered(keys: Array) -> Array:
    """The keys as 0, 1, 2 and so on, in the same order."""
    return np.unique(keys, return_inverse=True)[1]


def find_hubs(nodes: Nodes, capacity: int) -> Level | None:
    """The hypergraph and each node's cell, or None if hubs touch too few of the edges."""
    n = len(nodes.size)
    degree = np.diff(nodes.indptr).astype(int)
    is_hub = degree > _HUB_DEGREE * np.median(degree)
    if is_hub.sum() < _FEWEST_HUBS or degree[is_hub].sum() < _LEAST_HUB_SHARE * degree.sum():
        return None
    u = np.repeat(np.arange(n), degree)
    v = nodes.indices.astype(int)
    in_gadget = ~is_hub[u] & ~is_hub[v]
    cell_of = _cells(n, u[in_gadget], v[in_gadget], largest=max(2, capacity // _CELLS_A_HAMLET))

    # A hub must reach its neighbours' cells and its own. Of two hubs that are joined, the one of higher degree does.
    precedence = degree * n + np.arange(n)
    v_reaches_u = is_hub[v] & (precedence[v] > precedence[u])
    hubs = np.flatnonzero(is_hub)
    reaching = np.concatenate((v[v_reaches_u], hubs))
    reached = np.concatenate((u[v_reaches_u], hubs))
    hub_of = np.cumsum(is_hub) - 1
    graph = _hypergraph(
        cell_of[reached],
        hub_of[reaching],
        copy_cost=nodes.copy_cost[is_hub],
        size=np.bincount(cell_of, weights=nodes.size),
        miss_cost=np.bincount(cell_of, weights=nodes.copy_cost) / np.bincount(cell_of),  # one of its nodes is copied
    )
    return Level(graph, cell_of)


def _cells(n: int, u: Array, v: Array, largest: int) -> Array:
    """Each node's cell: its connected component under the edges u-v, cut into runs of a breadth-first order."""
    from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

    gadgets = sparse_matrix(u, v, (n, n))
    _, component = connected_components(gadgets)
    order = reverse_cuthill_mckee(gadgets, symmetric_mode=True)
    run = np.empty(n, int)
    run[order] = rank_in_group(component[order]) // largest
    return _renumbered(component.astype(int) * n + run)


def group_hubs(graph: Hypergraph, groups: int, rng: np.random.Generator) -> Array:
    """Split the hubs into about equal groups that share many cells."""
    n = graph.hub_count
    cell = graph.incident_cells()
    consecutive = np.column_stack((graph.hubs[:-1], graph.hubs[1:]))
    sharing = from_edges(range(n), consecutive[cell[:-1] == cell[1:]])  # a path through the hubs of each cell
    task = Task(sharing, capacities=np.full(groups, -(-n // groups)), pinned=no_pins(n), seed=random_seed(rng))
    if _DENSE_ONE_IN * len(sharing.indices) > n * n:
        return rng.permutation(n) % groups
    return _renumbered(metis(task))


def coarsen(graph: Hypergraph, group_of: Array, capacity: int) -> Level:
    """Merge each group of hubs, and then the cells that need the same groups, as far as they stay small."""
    groups = int(group_of.max()) + 1
    cell, group = _distinct_pairs(graph.incident_cells(), group_of[graph.hubs], groups)
    # Sets of groups are compared by sums of random keys, small enough for floats to add exactly.
    keys = np.random.default_rng(0).integers(2**36, size=groups)
    kind = _renumbered(np.bincount(cell, weights=keys[group], minlength=graph.cell_count))
    run = rank_in_group(kind) * graph.size.mean() // max(1, capacity // _CELLS_A_HAMLET)
    cell_of = _renumbered(kind * graph.cell_count + run.astype(int))
    coarse = _hypergraph(
        cell_of[cell],
        group,
        copy_cost=np.bincount(group_of, weights=graph.copy_cost),
        size=np.bincount(cell_of, weights=graph.size),
        miss_cost=np.bincount(cell_of, weights=graph.miss_cost),
    )
    return Level(coarse, cell_of)
