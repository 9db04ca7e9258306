"""`--backend stmc` (Dong et al., "Small-Tile Multiple-Copy Compilation").

The program is mapped to a small tile, the layer is filled with copies of it, and all run until one gets through. This
module picks the tile: it maps a few candidates greedily, keeps the one with the fewest expected layers, and lets the
ILP improve that one. Beyond the paper, the candidates differ not only in size but in a quota of fusions for each layer.
"""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from compile_mbqc.hardware.machine import CongestionError, Grid, Hardware, fit, grid_of
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.job import qubits_for
from compile_mbqc.mapping.photons import layout_of
from compile_mbqc.mapping.pieces import pieces_of
from compile_mbqc.mapping.request import Request
from compile_mbqc.results.compiled import Layout
from compile_mbqc.stmc.execution import READINGS, chain_of, execution, expected, log10_reruns
from compile_mbqc.stmc.ilp import Solver
from compile_mbqc.stmc.tile import map_tile
from hamlets.base.errors import InputError, choose, probability, whole_number
from hamlets.base.limits import MAX_GRID_SIDE, check_limit

_DEFAULT_LAYER = Grid(96, 96)  # the paper's, for 16 qubits
_TILES_COMPARED = 4  # from the smallest that works. Set by trial: each one more is another mapping
_QUOTA_FACTORS = (0.5, 1, 2)  # the quota of `_quotas`, and one on either side, since its estimate ignores photon loss


def stmc(
    request: Request,
    *,
    tile: int | tuple[int, int] | str = "auto",
    copies: int | str = "auto",
    fusion_success: float = 0.75,
    photon_loss: float = 0.0005,
    failure: str = "paper",
    time_limit: float = 20.0,
) -> Layout:
    """One tile's layout, with the figures of running its copies. `request.grid` is the layer that they share."""
    choose(dict.fromkeys(READINGS), failure, "reading of a failure")
    success = probability(fusion_success, "the fusion success")
    loss = 1 - probability(1 - photon_loss, "one minus the photon loss")
    if request.max_link or not time_limit >= 0:  # written so that NaN fails too
        raise InputError("stmc takes no longest link, and a time limit of 0 seconds or more")
    wanted = None
    if copies != "auto":
        wanted = whole_number(copies, "the number of copies", 1)
        check_limit(wanted, MAX_GRID_SIDE**2, "copies")

    tiler = _Tiler(request, wanted, failure, success, loss)
    best = tiler.best_greedy(None if tile == "auto" else grid_of(tile, "tile"))
    count = tiler.copies_of(best.size)
    layout = best.layout
    with suppress(CongestionError):  # better layers move the delayed nodes, which can block a later layer
        improved = tiler.layout(best.size, best.quota, time_limit)
        layout = min(improved, layout, key=tiler.cost)

    reruns = log10_reruns(layout, success, loss)
    details = {
        "copies": count,
        "fusion_success": fusion_success,
        "photon_loss": photon_loss,
        "failure": failure,
        **execution(chain_of(layout, failure, success, loss), count, request.seed),
        "rerun_log10": {
            "layers": reruns + math.log10(layout.depth),
            "resource_states": reruns + math.log10(len(layout.states)),
        },
        **layout.details,
    }
    return replace(layout, details=details)


def _quotas(success: float) -> list[float]:
    """A layer of f fusions takes success^-f tries, so the tries for each fusion are fewest at f = -1 / ln(success)."""
    if success == 1:
        return []
    return [-factor / math.log(success) for factor in _QUOTA_FACTORS]


class _Cost(NamedTuple):
    layers: float  # the mean, until the first copy ends
    log10_reruns: float  # breaks ties, as when the means are too large for floats


class _Candidate(NamedTuple):
    size: Grid
    quota: float
    layout: Layout
    cost: _Cost


class _Tiler:
    """Maps one job to tiles, and compares them. `copies` is None for as many as fit."""

    def __init__(self, request: Request, copies: int | None, failure: str, success: float, loss: float) -> None:
        self.request = request
        self.copies = copies
        self.failure = failure
        self.success = success
        self.loss = loss
        self.qubits = qubits_for(request.job)
        (piece,) = pieces_of(self.qubits, qpus=1)
        self.fusions = fusion_graph(piece, request.resource_state.leaves, rotation={})

    def best_greedy(self, size: Grid | None) -> _Candidate:
        """The best quota on the given tile; or on the smallest that works, and then the best size for that quota."""
        layout = fit(self.layout, size or Grid(1, 1), chosen=size is not None, what="tile")
        smallest = Grid(*layout.grid)
        best = _Candidate(smallest, math.inf, layout, self.cost(layout))
        for quota in _quotas(self.success):
            best = self._better(best, smallest, quota)
        if size is None:  # Fig. 7: larger tiles take fewer layers, but fail more often and leave room for fewer copies
            for extra in range(1, _TILES_COMPARED):
                best = self._better(best, Grid(smallest.width + extra, smallest.height + extra), best.quota)
        return best

    def layout(self, size: Grid, quota: float = math.inf, seconds: float = 0) -> Layout:
        """Map the job to a tile, with this much time for the ILP."""
        solver = Solver(size, seconds)
        cells = map_tile(self.fusions, size, quota, improve=solver)
        layout = layout_of(self.request.job, self.qubits, [cells], Hardware(size, self.request.resource_state))
        gap = 1 - solver.figures["bound"] / solver.figures["cost"]
        return replace(layout, details={"ilp": solver.figures | {"gap": gap}})

    def cost(self, layout: Layout) -> _Cost:
        chain = chain_of(layout, self.failure, self.success, self.loss)
        means = expected(chain, self.copies_of(Grid(*layout.grid)))
        return _Cost(means.layers, log10_reruns(layout, self.success, self.loss))

    def copies_of(self, size: Grid) -> int:
        """How many copies of a tile run. It is an error if they do not fit the layer."""
        if self.copies is not None and self.request.grid is None:
            return self.copies  # no layer was given, so it is as large as they need
        layer = self.request.grid or _DEFAULT_LAYER
        room = (layer.width // size.width) * (layer.height // size.height)
        needed = self.copies or 1
        if room < needed:
            raise InputError(f"a {layer} layer holds {room} tiles of {size}, not {needed}; give a larger grid")
        return self.copies or room

    def _better(self, best: _Candidate, size: Grid, quota: float) -> _Candidate:
        """The tile of this size and quota if it works and beats `best`, or else `best`."""
        try:
            self.copies_of(size)  # fails before the work of mapping
            layout = self.layout(size, quota)
            cost = self.cost(layout)
        except (CongestionError, InputError):
            return best
        return _Candidate(size, quota, layout, cost) if cost < best.cost else best
