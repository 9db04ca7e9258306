"""The Z that the Pauli measurements leave on each vertex, as a parity of their outcomes.

A photon that is measured in Z puts its outcome on its neighbours as a Z. A paired photon puts its outcome on the
neighbours of its partner, after it has been flipped by the Zs that reach the photon itself. In a tree of fusions these
rules never go round in a circle, so the parities are written down in one pass, and they are as long as the layout.

Even if all outcomes are 0, a vertex is left with a Z when the fusions join it to itself. In the Z basis, each paired
photon takes the parity of the neighbours of its partner. So the sign of the state with only vertex v set is the
parity of the edges among the photons that v sets.
"""

from collections.abc import Iterable
from graphlib import TopologicalSorter

from compile_mbqc.feed_forward.parities import Parities
from compile_mbqc.feed_forward.photon_graph import PhotonGraph


def byproducts(graph: PhotonGraph, parities: Parities) -> list[int]:
    """For each vertex, the number of the parity that says whether it has a Z."""
    order = _paired_in_order(graph)
    vertex_photons = set(graph.of_vertex)
    flipped_outcome: dict[int, int] = {}

    def z_on(photon: int, own_outcome: tuple[int, ...] = (), constant: int = 0) -> int:
        near = [other for other in graph.near[photon] if other not in vertex_photons]
        from_pairs = [flipped_outcome[graph.partner[other]] for other in near if other in graph.partner]
        measured_in_z = [other for other in near if other not in graph.partner]
        return parities.add(from_pairs, [*own_outcome, *measured_in_z], constant)

    for photon in order:
        flipped_outcome[photon] = z_on(photon, own_outcome=(photon,))
    joined_to_itself = _joined_to_themselves(graph, order)
    return [z_on(photon, constant=int(photon in joined_to_itself)) for photon in graph.of_vertex]


def _paired_in_order(graph: PhotonGraph) -> list[int]:
    """Each paired photon comes after the partners of its neighbours."""
    partner = graph.partner
    earlier = {photon: [partner[other] for other in graph.near[photon] if other in partner] for photon in partner}
    return list(TopologicalSorter(earlier).static_order())


def _joined_to_themselves(graph: PhotonGraph, order: list[int]) -> set[int]:
    """The photons of the vertices that have a Z when every outcome is 0."""
    set_by = {photon: frozenset([photon]) for photon in graph.of_vertex}  # the vertices whose parity a photon takes
    for photon in order:
        set_by[graph.partner[photon]] = _sum(set_by[other] for other in graph.near[photon] if other in set_by)
    edges = [(a, b) for a in set_by for b in graph.near[a] if b in set_by]
    joined: set[int] = set()
    for a, b in (*edges, *graph.partner.items()):
        if a < b:
            joined ^= set_by[a] & set_by[b]
    return joined


def _sum(sets: Iterable[frozenset[int]]) -> frozenset[int]:
    """Modulo 2. A lone set is not copied, so all the photons along a route share one."""
    total: frozenset[int] = frozenset()
    for term in sets:
        total = total ^ term if total else term
    return total
