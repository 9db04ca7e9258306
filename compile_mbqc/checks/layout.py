"""Check that the hardware can make a layout's fusions, and that replaying them leaves the program's graph."""

from compile_mbqc.checks.common import Site, check_edges, check_remote, check_sites, check_wait, need, sites_of, steps
from compile_mbqc.results.records import LayoutRecord
from compile_mbqc.results.replay import replay


def check_layout(layout: LayoutRecord) -> None:
    _check_photons(layout)
    sites = sites_of(layout)
    last_layers = _last_layers(layout, sites)
    check_sites(sites, last_layers, layout.grid)
    _check_fusions(layout, sites, last_layers)
    check_remote(layout, sites, last_layers)
    check_edges(replay(layout).edges, layout.graph)


def _check_photons(layout: LayoutRecord) -> None:
    """Every photon that is named exists, and is either one vertex or in one fusion."""
    used = [(state, photon) for state, photon in layout.vertices.tolist()]
    for s, p, t, q, *_ in layout.fusions.tolist() + layout.remote.tolist():
        used += [(s, p), (t, q)]
    states = len(layout.states)
    for state, photon in used:
        exists = 0 <= state < states and 0 <= photon < layout.resource_state.photons
        need(exists, "there is no photon {}", (state, photon))
    need(len(layout.vertices) == len(layout.graph), "not every vertex has exactly one photon")
    need(len(set(used)) == len(used), "a photon is used twice")


def _last_layers(layout: LayoutRecord, sites: list[Site]) -> list[int]:
    """The last layer in which each state has its site: its own, unless it is held."""
    last_layers = [site.layer for site in sites]
    held = layout.held.tolist()
    need(len(dict(held)) == len(held), "a state is held twice")
    for state, last in held:
        can_be_held = 0 <= state < len(sites) and last >= sites[state].layer
        need(can_be_held, "state {} cannot be held until layer {}", state, last)
        last_layers[state] = last
    return last_layers


def _check_fusions(layout: LayoutRecord, sites: list[Site], last_layers: list[int]) -> None:
    """A fusion joins grid neighbours that are there at the same time, or two states of one site."""
    for i, j in layout.local_ends.tolist():
        a, b = sites[i], sites[j]
        distance = steps(a, b)
        side_by_side = distance == 1 and max(a.layer, b.layer) <= min(last_layers[i], last_layers[j])
        need(i != j and a.qpu == b.qpu and (side_by_side or distance == 0), "{} cannot fuse with {}", a, b)
        check_wait(abs(a.layer - b.layer), layout)
