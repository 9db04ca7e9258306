"""Layouts and lattices in one form: a graph state of photons, most of which are measured in X in pairs.

A fusion is the same as joining its two photons by an edge and measuring both in X. In a lattice, a link between two
cells of one vertex has a photon of its own between them. Measuring that photon and one of the cells in X hands the
cell's neighbours to the other cell, just as a fusion would, and so a tree of cells shrinks to its root.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from compile_mbqc.results.records import LAYER, VERTEX, LatticeRecord, LayoutRecord, Record


class PhotonGraph(NamedTuple):
    """Photons go by their numbers in the file. One that is neither a vertex nor in a pair is measured in Z."""

    near: dict[int, list[int]]  # the neighbours of each vertex and paired photon, without its partner
    partner: dict[int, int]
    of_vertex: list[int]
    emitted: list[int]  # each photon's first layer
    ready: list[int]  # the first layer in which it can be measured


def photon_graph(record: Record) -> PhotonGraph:
    if isinstance(record, LayoutRecord):
        return _of_layout(record)
    assert isinstance(record, LatticeRecord)
    return _of_lattice(record)


def _of_layout(layout: LayoutRecord) -> PhotonGraph:
    size = layout.resource_state.photons
    pairs = layout.fused_photons
    emitted = np.repeat(layout.states[:, LAYER], size)
    ready = emitted.copy()
    ready[pairs] = emitted[pairs].max(axis=1, keepdims=True)
    # A connection layer may come before a state's own layer, and the link then waits for the state.
    remote = pairs[len(layout.fusions) :]
    connection_layers = layout.connection_layers[:, None]
    ready[remote] = np.maximum(ready[remote], connection_layers)
    emitted[remote] = np.minimum(emitted[remote], connection_layers)

    within_state: list[list[int]] = [[] for _ in range(size)]
    for p, q in layout.resource_state.edges:
        within_state[p].append(q)
        within_state[q].append(p)
    partner = dict(pairs.tolist()) | dict(pairs[:, ::-1].tolist())
    of_vertex = layout.vertex_photons.tolist()
    near = {}
    for photon in (*of_vertex, *partner):
        first_of_state = photon - photon % size
        near[photon] = [first_of_state + q for q in within_state[photon % size]]
    return PhotonGraph(near, partner, of_vertex, emitted.tolist(), ready.tolist())


def _of_lattice(lattice: LatticeRecord) -> PhotonGraph:
    """Cell c is photon c, and link i has the photon len(cells) + i if its cells are of one vertex."""
    cells = len(lattice.cells)
    links = lattice.all_links
    cell_layers = lattice.cells[:, LAYER]
    link_layers = cell_layers[links].max(axis=1)
    of_remote = slice(len(lattice.links), None)
    link_layers[of_remote] = np.maximum(link_layers[of_remote], lattice.connection_layers)
    emitted = np.concatenate((cell_layers, link_layers))
    ready = emitted.copy()
    np.maximum.at(ready, links, link_layers[:, None])  # a cell is measured once it has all its links

    vertex = lattice.cells[:, VERTEX].tolist()
    mayor_pairs = set(map(frozenset, lattice.mayors.tolist()))
    roots = {vertex[cell]: cell for cell in np.argsort(cell_layers, kind="stable").tolist()}  # each vertex's last cell
    near: dict[int, list[int]] = {cell: [] for cell in range(cells)}
    partner: dict[int, int] = {}
    branches = defaultdict(list)  # of each cell: the photon of a link within its vertex, and the cell beyond
    for photon, (a, b) in enumerate(links.tolist(), start=cells):
        if vertex[a] == vertex[b]:
            branches[a].append((photon, b))
            branches[b].append((photon, a))
        elif frozenset((vertex[a], vertex[b])) in mayor_pairs:
            # All the cells of a mayor are measured in X, so any can be its root.
            roots |= {vertex[a]: a, vertex[b]: b}
            partner |= {a: b, b: a}
        else:
            near[a].append(b)
            near[b].append(a)

    parents = list(roots.values())
    while parents:
        parent = parents.pop()
        for photon, child in branches[parent]:
            if photon not in partner:
                partner |= {photon: child, child: photon}
                near[photon] = [parent]
                near[parent].append(photon)
                parents.append(child)
    of_vertex = [roots[v] for v in range(len(lattice.graph))]
    return PhotonGraph(near, partner, of_vertex, emitted.tolist(), ready.tolist())
