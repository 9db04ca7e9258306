"""The mapper `stmc`, which is the paper's: map a fusion graph to a tile, layer by layer (sections III-A and III-B).

Each layer takes the next subgraph, with a mapping that is first greedy and then improved. A node with edges still to
come is delayed: it keeps its site in the next layer. So the next subgraph is cut only once this one's sites are final.
A few tiles are mapped greedily, and the ILP improves the one with the fewest expected layers. Beyond the paper, they
differ not only in size but in a quota of fusions for each layer.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise

from compile_mbqc.hardware.machine import CongestionError, Grid, fit
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.fusion_graph import FusionGraph
from compile_mbqc.stmc.ilp import Solver
from compile_mbqc.stmc.subgraphs import Cutter, Mapping, Subgraph
from compile_mbqc.stmc.tiler import Tile, Tiler

_TILES_COMPARED = 4  # from the smallest that works. Set by trial: each one more is another mapping
_QUOTA_FACTORS = (0.5, 1, 2)  # of `Risks.layer_fusions`, which ignores photon loss and so is only an estimate
# The ILP is left out if another tile is this many times faster. In trials it gained at most a fifth on narrow graphs.
_ILP_REACH = 1.25


def paper_tile(tiler: Tiler, size: Grid | None, seconds: float, rival: Tile | None) -> Tile:
    """The best quota on the given tile; or on the smallest that works, and then the best size for that quota.

    The ILP then has this many seconds, unless `rival` is far ahead. Raises `CongestionError` if `size` is too small.
    """

    def without_quota(size: Grid) -> Tile:
        return _tile(tiler, size, math.inf)

    best = without_quota(size) if size else fit(without_quota, Grid(1, 1), chosen=False, what="tile")
    best_quota = math.inf

    def compare(size: Grid, quota: float, seconds: float = 0) -> None:
        nonlocal best, best_quota
        with suppress(CongestionError):  # other layers move the delayed nodes, which can block a later layer
            if tiler.fits(size):
                tile = _tile(tiler, size, quota, seconds)
                if tile.cost < best.cost or (seconds and tile.cost == best.cost):  # the ILP's has the better bound
                    best, best_quota = tile, quota

    smallest = best.size
    if tiler.risks.success < 1:
        for factor in _QUOTA_FACTORS:
            compare(smallest, factor * tiler.risks.layer_fusions)
    if size is None:  # Fig. 7: larger tiles take fewer layers, but fail more often and leave room for fewer copies
        for extra in range(1, _TILES_COMPARED):
            compare(Grid(smallest.width + extra, smallest.height + extra), best_quota)
    if seconds and (rival is None or best.cost.log_layers <= rival.cost.log_layers + math.log(_ILP_REACH)):
        compare(best.size, best_quota, seconds)
    return best


def _tile(tiler: Tiler, size: Grid, quota: float, seconds: float = 0) -> Tile:
    solver = Solver(size, seconds)
    cells = _cells(tiler.fusions, size, quota, improve=solver)
    return tiler.tile_of(cells, size).with_details(mapper="stmc", ilp=solver.figures)


def _cells(fusions: FusionGraph, grid: Grid, quota: float, improve: Callable[[Subgraph, Mapping], Mapping]) -> Cells:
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
