"""Our mapper of tiles, `beam`: choose the order, the size and the cut into layers by the expected layers.

A tile is made in three steps: `order.py` orders the qubits, `beam.py` places and routes their states, and `cut.py`
divides those into layers. A narrow beam tries ever larger sizes until they stop paying, then another order, and
then fuller layers. A wide beam repeats the best of all these.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import CongestionError, Grid
from compile_mbqc.mapping.job import job_for
from compile_mbqc.stmc.beam import place_states
from compile_mbqc.stmc.cut import cut_into_layers
from compile_mbqc.stmc.order import delayed_for_bases, narrow_order
from compile_mbqc.stmc.tasks import Tasks, tasks_for
from compile_mbqc.stmc.tiler import Tile, Tiler
from compile_mbqc.stmc.tips import Setting
from hamlets.model.graph import from_edges


class _Effort(NamedTuple):
    width: int  # the most drafts in the beam
    work: int  # the most drafts times tasks times sites, of which a million take about half a second


# All set by trial on circuits, lattices and random graphs, for a search of a few seconds at most.
_NARROW = _Effort(6, 800_000)
_WIDE = _Effort(32, 1_500_000)
_MOST_WORK = 20_000_000  # of a beam with one draft. Larger jobs are left to the paper's mapper
_NEGLIGIBLE_WORK = 1000  # likewise. Below it every size is tried, since the layers of a short run vary unevenly
_CYCLE_COSTS = (1e-9, 0.01, 0.03, 0.1, 0.3, 1)  # see `cut.py`
_CLEARLY_WORSE = 0.02  # in the logarithm of the layers: greater cycle costs are then not tried
_FULLNESSES = (2, 4)  # multiples of `Risks.layer_fusions` to aim for, besides 1
_SIZES_PAST_BEST = 2
_GROWTH = 1.2  # the least factor from one tile's sites to the next one's
_MOST_SITES_PER_QUBIT = 8  # that waits
_SPARE_SITES = 36  # beyond those, for a layer's new states
_LAYER_PHOTONS = 8  # that a layer's own states put at risk


class _Choice(NamedTuple):
    tasks: Tasks
    size: Grid
    fullness: float


class _Found(NamedTuple):
    tile: Tile
    choice: _Choice
    cycle_cost: float  # of its cut


def beam_tile(tiler: Tiler, size: Grid | None) -> Tile | None:
    """The best tile found, of this size if one is given; or None."""
    narrowest, *others = (tasks_for(tiler.piece, order) for order in _orders(tiler))
    search = _Search(tiler)
    sizes = [size] if size else list(_sizes(tiler, narrowest))
    search.try_sizes(narrowest, sizes, fullness=1)
    if size and not search.best:  # a tight tile may take more care
        for tasks in (narrowest, *others):
            search.improves(_Choice(tasks, size, 1), _WIDE)
    if not search.best:
        return None

    for tasks in others:
        search.improves(search.best.choice._replace(tasks=tasks), _NARROW)
    # Fuller layers pay where copies race, or where a fusion with a waiting photon risks the whole copy.
    may_be_fuller = search.best.cycle_cost > min(_CYCLE_COSTS) or tiler.risks.is_strict
    for fullness in _FULLNESSES if may_be_fuller else ():
        tasks, best_size, _ = search.best.choice
        if not search.try_sizes(tasks, sizes[sizes.index(best_size) :], fullness):
            break
    search.improves(search.best.choice, _WIDE)
    tile = search.best.tile
    return tile.with_details(mapper="beam", ilp=tiler.figures_without_ilp(tile))


def _orders(tiler: Tiler) -> list[list[int]]:
    """Narrowest first. The guides are the program's own order, and one for its graph alone."""
    graph = tiler.request.job.graph
    own = list(tiler.piece.neighbours)
    birth = job_for(from_edges(graph.labels, graph.edges)).birth
    by_graph = sorted(own, key=lambda qubit: birth[qubit])
    needed = tiler.request.job.birth[by_graph]
    if np.arange(len(needed)) @ (needed - needed.mean()) < 0:  # it runs against the measurements
        by_graph.reverse()
    rng = np.random.default_rng(tiler.request.seed)
    orders = [narrow_order(tiler.piece, guide, rng) for guide in ([own] if by_graph == own else [own, by_graph])]
    orders.sort(key=lambda order: order.waiting)
    return [delayed_for_bases(tiler.piece, order.qubits, tiler.request.job.dependencies) for order in orders]


def _sizes(tiler: Tiler, tasks: Tasks) -> Iterator[Grid]:
    """Squares and near squares that fit the layer, from the smallest that holds the waiting qubits."""
    most = _useful_sites(tasks)
    sites = float(tasks.most_waiting)
    size = Grid(1, 1)
    while len(size) <= most and tiler.fits(size):
        if len(size) >= sites:
            yield size
            sites = _GROWTH * len(size)
        size = Grid(size.height + 1, size.width)


def _useful_sites(tasks: Tasks) -> int:
    return _MOST_SITES_PER_QUBIT * tasks.most_waiting + _SPARE_SITES


def _useful_corner(choice: _Choice) -> Grid:
    """The part of a tile that is searched: all of it, unless it is far larger than the waiting qubits need."""
    size = choice.size
    sites = _useful_sites(choice.tasks)
    height = min(size.height, max(math.isqrt(sites) + 1, sites // size.width))
    return Grid(min(size.width, sites // height + 1), height)


class _Search:
    """Keeps the best tile so far."""

    def __init__(self, tiler: Tiler) -> None:
        self.best: _Found | None = None
        self._tiler = tiler

    def try_sizes(self, tasks: Tasks, sizes: list[Grid], fullness: float) -> bool:
        """Try them in turn until they stop paying. Return whether any was an improvement."""
        before = self.best
        sizes_past_best = 0
        for size in sizes:
            if self.improves(_Choice(tasks, size, fullness), _NARROW):
                sizes_past_best = 0
            elif self.best and len(tasks.steps) * len(size) > _NEGLIGIBLE_WORK:
                sizes_past_best += 1
            if sizes_past_best == _SIZES_PAST_BEST:
                break
        return self.best is not before

    def improves(self, choice: _Choice, effort: _Effort) -> bool:
        """Make a tile, and keep it if it is the best."""
        corner = _useful_corner(choice)
        work = len(choice.tasks.steps) * len(corner)
        if work > _MOST_WORK:
            return False
        width = min(effort.width, max(1, effort.work // work))
        try:
            cells = place_states(choice.tasks, self._setting(corner, choice.fullness), width)
        except CongestionError:
            return False
        cells.site = [site // corner.width * choice.size.width + site % corner.width for site in cells.site]

        found = None
        for cycle_cost in _CYCLE_COSTS:
            tile = self._tiler.tile_of(cut_into_layers(cells, self._tiler.risks, cycle_cost), choice.size)
            if found and tile.cost.log_layers > found.tile.cost.log_layers + _CLEARLY_WORSE:
                break
            if not found or tile.cost < found.tile.cost:
                found = _Found(tile, choice, cycle_cost)
        if found and (not self.best or found.tile.cost < self.best.tile.cost):
            self.best = found
        return self.best is found

    def _setting(self, size: Grid, fullness: float) -> Setting:
        """A cycle costs `cycle_cost` and a waiting photon `loss`, so their ratio gives the time in photons."""
        risks = self._tiler.risks
        cycle_cost = self.best.cycle_cost if self.best else 0
        return Setting(
            sides=size.sides,
            width=size.width,
            leaves=self._tiler.request.resource_state.leaves,
            layer_fusions=float(max(1, min(fullness * risks.layer_fusions, 2 * len(size)))),
            fusion_photons=_LAYER_PHOTONS + cycle_cost / risks.loss if risks.loss else math.inf,
        )
