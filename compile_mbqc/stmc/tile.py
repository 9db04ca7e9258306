"""Map a fusion graph to a tile, layer by layer (STMC, sections III-A and III-B).

Each layer takes the next subgraph, with a mapping that is first greedy and then improved. A node with edges still to
come is delayed: it keeps its site in the next layer. So the next subgraph is cut only once this one's sites are final.
"""

from collections.abc import Callable
from itertools import pairwise

from compile_mbqc.hardware.machine import Grid
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.fusion_graph import FusionGraph
from compile_mbqc.stmc.subgraphs import Cutter, Mapping, Subgraph


def map_tile(fusions: FusionGraph, grid: Grid, quota: float, improve: Callable[[Subgraph, Mapping], Mapping]) -> Cells:
    """A layer takes no further node once it has `quota` fusions. Raises `CongestionError` if the tile is too small."""
    cutter = Cutter(fusions, grid, quota)
    cells = Cells()
    cell_of: dict[int, int] = {}
    delayed: dict[int, int] = {}  # nodes and their sites
    layer = 0
    while not cutter.is_done():
        subgraph, greedy = cutter.next_layer(delayed)
        mapping = improve(subgraph, greedy)
        for node, site in mapping.sites.items():
            cell_of[node] = cells.add(layer, site, fusions.qubit[node])
        for (a, b), sites in zip(subgraph.edges, mapping.routes, strict=True):
            route = [cells.add(layer, site, fusions.qubit[a]) for site in sites]
            cells.links += pairwise([cell_of[a], *route, cell_of[b]])
        for node in delayed:
            cells.held[cell_of[node]] = layer
        present = delayed | mapping.sites
        delayed = {node: site for node, site in present.items() if node in subgraph.staying}
        layer += 1
    cells.stubs = [(cell_of[node], stub) for node, stub in fusions.stubs]
    return cells
