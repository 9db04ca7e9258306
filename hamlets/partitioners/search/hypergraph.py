"""A graph of hubs and gadgets as a hypergraph, and its coarsening.

Circuits compile to a few nodes of high degree (hubs) joined by many small pieces (gadgets). Each gadget is a cell
that must sit in a hamlet which all its hubs reach. A hub's own villagers are one more cell.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, distinct, offsets, rank_in_group
from hamlets.model.graph import from_edges
from hamlets.partitioners.metis import metis
from hamlets.partitioners.search.problem import Nodes
from hamlets.partitioners.task import Task

_HUB_FACTOR = 2.5  # times the median degree
_PIECES_A_HAMLET = 12  # no cell is larger than this share of a hamlet


class Hypergraph(NamedTuple):
    cell_starts: Array
    hubs: Array  # of each cell
    hub_starts: Array
    cells: Array  # of each hub
    price: Array  # of one copy of each hub
    size: Array  # of each cell
    fine: Array  # what a cell pays for each hub that does not reach it


def _hypergraph(cell: Array, hub: Array, price: Array, size: Array, fine: Array) -> Hypergraph:
    cell, hub = np.divmod(distinct(cell.astype(np.int64) * len(price) + hub), len(price))
    lists = (offsets(cell, len(size)), hub, offsets(hub, len(price)), cell[np.argsort(hub, kind="stable")])
    cell_starts, hubs, hub_starts, cells = (indices.astype(np.uint32) for indices in lists)
    return Hypergraph(cell_starts, hubs, hub_starts, cells, price.astype(int), size.astype(int), fine.astype(float))


def find_hubs(nodes: Nodes, capacity: int) -> tuple[Hypergraph, Array] | None:
    """The hypergraph and each node's cell, or None if hubs touch too few of the edges."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

    degree, n = np.diff(nodes.indptr).astype(int), len(nodes.size)
    is_hub = degree > _HUB_FACTOR * np.median(degree)
    if is_hub.sum() < 3 or 8 * degree[is_hub].sum() < degree.sum():
        return None
    u, v = np.repeat(np.arange(n), degree), nodes.indices.astype(int)
    light = ~is_hub[u] & ~is_hub[v]
    gadgets = coo_array((np.ones(light.sum()), (u[light], v[light])), (n, n)).tocsr()
    piece, order = connected_components(gadgets)[1].astype(int), reverse_cuthill_mckee(gadgets, symmetric_mode=True)
    chunk = np.empty(n, int)  # a large piece is cut into runs of a breadth-first order
    chunk[order] = rank_in_group(piece[order]) // max(2, capacity // _PIECES_A_HAMLET)
    cell_of, hub_of = np.unique(piece * n + chunk, return_inverse=True)[1], np.cumsum(is_hub) - 1
    # Of two hubs that are joined, the one of higher degree comes to the other.
    visits = is_hub[v] & (degree[v] * n + v > degree[u] * n + u)
    visitor, host = (
        np.concatenate((v[visits], np.flatnonzero(is_hub))),
        np.concatenate((u[visits], np.flatnonzero(is_hub))),
    )
    size = np.bincount(cell_of, nodes.size)
    fine = np.bincount(cell_of, nodes.price) / np.bincount(cell_of)
    return _hypergraph(cell_of[host], hub_of[visitor], nodes.price[is_hub], size, fine), cell_of


def group_hubs(fine: Hypergraph, groups: int, rng: np.random.Generator) -> Array:
    """Split the hubs into about equal groups that share many cells."""
    n, cell = len(fine.price), np.repeat(np.arange(len(fine.size)), np.diff(fine.cell_starts))
    shared = from_edges(range(n), np.column_stack((fine.hubs[:-1], fine.hubs[1:]))[cell[:-1] == cell[1:]])
    task = Task(shared, np.full(groups, -(-n // groups)), np.full(n, -1, np.int32), seed=int(rng.integers(2**31)))
    if 3 * len(shared.indices) > n * n:  # nearly all pairs share a cell, so one split is as good as another
        return rng.permutation(n) % groups
    return np.unique(metis(task), return_inverse=True)[1]


def coarsen(fine: Hypergraph, group: Array, capacity: int) -> tuple[Hypergraph, Array]:
    """Merge each group of hubs, and then cells with the same hubs. Also return each cell's coarse cell."""
    cell, groups = np.repeat(np.arange(len(fine.size)), np.diff(fine.cell_starts)), int(group.max()) + 1
    cell, hub = np.divmod(distinct(cell * groups + group[fine.hubs]), groups)
    signature = np.bincount(cell, np.random.default_rng(0).integers(2**36, size=groups)[hub], len(fine.size))
    kind = np.unique(signature, return_inverse=True)[1]
    piece = rank_in_group(kind) * fine.size.mean() // max(1, capacity // _PIECES_A_HAMLET)
    merged = np.unique(kind * len(kind) + piece.astype(int), return_inverse=True)[1]
    weights = np.bincount(group, fine.price), np.bincount(merged, fine.size), np.bincount(merged, fine.fine)
    return _hypergraph(merged[cell], hub, *weights), merged
