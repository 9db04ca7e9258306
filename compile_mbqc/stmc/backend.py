"""`--backend stmc`."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from compile_mbqc.hardware.machine import CongestionError, Grid, Hardware, fit, grid_of
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.job import qubits_for
from compile_mbqc.mapping.photons import layout_of, pieces_of
from compile_mbqc.mapping.request import Request
from compile_mbqc.results.compiled import Layout
from compile_mbqc.stmc.execution import READINGS, chain_of, execution, expected, log10_reruns
from compile_mbqc.stmc.ilp import Solver
from compile_mbqc.stmc.tile import map_tile
from hamlets.base.errors import InputError, choose, probability, whole_number
from hamlets.base.limits import MAX_GRID_SIDE, check_limit

_DEFAULT_LAYER = Grid(96, 96)  # the paper's, for 16 qubits
_TILES_COMPARED = 4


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
    """`request.grid` is the whole layer, which the copies of the tile share."""
    choose(dict.fromkeys(READINGS), failure, "reading of a failure")
    odds = (
        probability(fusion_success, "the fusion success"),
        1 - probability(1 - photon_loss, "one minus the photon loss"),
    )
    if request.max_link or not time_limit >= 0:
        raise InputError("stmc takes no longest link, and a time limit of 0 seconds or more")
    if copies != "auto":
        check_limit(whole_number(copies, "the number of copies", 1), MAX_GRID_SIDE**2, "copies")
    tiler, layer = _Tiler(request), request.grid or _DEFAULT_LAYER

    def copies_of(size: Grid) -> int:
        room = (layer.width // size.width) * (layer.height // size.height)
        if room < (needed := 1 if copies == "auto" else int(copies)) and (request.grid or copies == "auto"):
            raise InputError(f"a {layer} layer holds {room} tiles of {size}, not {needed}; give a larger grid")
        return room if copies == "auto" else needed

    def layers(layout: Layout) -> tuple[float, float]:
        mean = expected(chain_of(layout, failure, *odds), copies_of(Grid(*layout.grid)))[0]
        return mean, log10_reruns(layout, *odds)

    smallest = fit(
        tiler.run, Grid(1, 1) if tile == "auto" else grid_of(tile, "tile"), chosen=tile != "auto", what="tile"
    )
    size = Grid(*smallest.grid)
    options = {(size, math.inf): (layers(smallest), smallest)}

    def best_with(more: Iterable[tuple[Grid, float]]) -> tuple[Grid, float]:
        for size, quota in more:
            with suppress(CongestionError, InputError):
                copies_of(size)
                layout = tiler.run(size, quota)
                options[size, quota] = layers(layout), layout
        return min(options, key=lambda option: options[option][0])

    size, quota = best_with((size, quota) for quota in _quotas(odds[0]))
    if tile == "auto":  # Fig. 7: larger tiles take fewer layers, but fail more often and leave room for fewer copies
        size, quota = best_with((Grid(size.width + i, size.height + i), quota) for i in range(1, _TILES_COMPARED))
    layout = options[size, quota][1]
    count = copies_of(size)
    with suppress(CongestionError):  # better layers move the delayed nodes, which can block a later layer
        layout = min(tiler.run(size, quota, time_limit), layout, key=layers)
    rerun = log10_reruns(layout, *odds)
    details = {"copies": count, "fusion_success": fusion_success, "photon_loss": photon_loss, "failure": failure}
    return replace(
        layout,
        details=details
        | execution(chain_of(layout, failure, *odds), count, request.seed)
        | {
            "rerun_log10": {
                "layers": rerun + math.log10(layout.depth),
                "resource_states": rerun + math.log10(len(layout.states)),
            }
        }
        | dict(layout.details),
    )


def _quotas(success: float) -> list[float]:
    """A layer of f fusions takes success^-f tries, so the tries for each fusion are fewest at f = -1 / ln(success)."""
    return [-share / math.log(success) for share in (0.5, 1, 2)] if 0 < success < 1 else []


class _Tiler:
    def __init__(self, request: Request) -> None:
        self.request, self.qubits = request, qubits_for(request.job)
        self.fusions = fusion_graph(pieces_of(self.qubits, 1)[0], len(request.state.star_photons) - 1, {})

    def run(self, size: Grid, quota: float = math.inf, seconds: float = 0) -> Layout:
        solver, job = Solver(size, seconds), self.request.job
        layout = layout_of(
            job, self.qubits, [map_tile(self.fusions, size, quota, solver)], Hardware(size, self.request.state)
        )
        return replace(
            layout, details={"ilp": solver.figures | {"gap": 1 - solver.figures["bound"] / solver.figures["cost"]}}
        )
