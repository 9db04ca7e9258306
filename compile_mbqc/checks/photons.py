"""Which photons a layout or a lattice has, when each can be measured, and which Zs their outcomes leave."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from compile_mbqc.checks.common import need, sites_of
from compile_mbqc.results.records import VERTEX, LatticeRecord, LayoutRecord, Record
from compile_mbqc.results.replay import Shots, measure_mayors, replay


class Life(NamedTuple):
    """The layer that emits a photon, and the first in which it has all its fusions or links."""

    first: int
    ready: int


def lives_of(record: Record) -> dict[int, Life]:
    """For every photon, by its number."""
    layers = [site.layer for site in sites_of(record)]
    connection_layers = [None] * len(record.local_ends) + record.connection_layers.tolist()
    lives = {}
    if isinstance(record, LayoutRecord):
        size = record.resource_state.photons
        for state, layer in enumerate(layers):
            lives.update(dict.fromkeys(range(state * size, (state + 1) * size), Life(layer, layer)))
        for pair, connection in zip(record.fused_photons.tolist(), connection_layers, strict=True):
            own = [layers[photon // size] for photon in pair]
            shared = [] if connection is None else [connection]
            for photon, layer in zip(pair, own, strict=True):
                lives[photon] = Life(min([layer, *shared]), max(own + shared))
        return lives

    assert isinstance(record, LatticeRecord)
    vertex = record.cells[:, VERTEX].tolist()
    lives = {cell: Life(layer, layer) for cell, layer in enumerate(layers)}
    for i, ((a, b), connection) in enumerate(zip(record.all_links.tolist(), connection_layers, strict=True)):
        made = max(layers[a], layers[b], connection or 0)
        for cell in (a, b):
            lives[cell] = Life(layers[cell], max(lives[cell].ready, made))
        if vertex[a] == vertex[b]:
            lives[len(layers) + i] = Life(made, made)
    return lives


def zs_left(record: Record, photon_of: Mapping[int, int], shots: Shots) -> list[int]:
    """For each vertex, the shots that leave a Z on it once all other photons than these are measured."""
    if isinstance(record, LayoutRecord):
        for v, photon in enumerate(record.vertex_photons.tolist()):
            need(photon_of[v] == photon, "vertex {} is photon {}, not {}", v, photon, photon_of[v])
        return replay(record, shots).has_z
    assert isinstance(record, LatticeRecord)
    return _zs_left_in_lattice(record, photon_of, shots)


def _zs_left_in_lattice(lattice: LatticeRecord, photon_of: Mapping[int, int], shots: Shots) -> list[int]:
    """A link's outcome says whether its two cells differ in Z, and a cell's outcome is a Z on its vertex.

    A cell that differs from its vertex's photon puts a Z on each other vertex that it is linked to.
    """
    vertex = lattice.cells[:, VERTEX].tolist()
    for v, cell in photon_of.items():
        need(cell < len(vertex) and vertex[cell] == v, "photon {} is no cell of vertex {}", cell, v)
    branches = defaultdict(list)
    between_vertices = []
    for i, (a, b) in enumerate(lattice.all_links.tolist()):
        if vertex[a] == vertex[b]:
            outcome = shots.outcomes[len(vertex) + i]
            branches[a].append((b, outcome))
            branches[b].append((a, outcome))
        else:
            between_vertices.append((a, b))

    any_cell = {v: cell for cell, v in enumerate(vertex)}  # will do for a mayor
    differs = dict.fromkeys((any_cell | dict(photon_of)).values(), 0)
    reached = list(differs)
    for cell in reached:
        for other, outcome in branches[cell]:
            if other not in differs:
                differs[other] = differs[cell] ^ outcome
                reached.append(other)

    has_z = [0] * lattice.vertex_count
    for cell, v in enumerate(vertex):
        if cell != photon_of.get(v):
            has_z[v] ^= shots.outcomes[cell]
    for a, b in between_vertices:
        has_z[vertex[a]] ^= differs[b]
        has_z[vertex[b]] ^= differs[a]
    edges = [(vertex[a], vertex[b]) for a, b in between_vertices]
    return measure_mayors(lattice, edges, has_z, shots.all).has_z
