"""`--backend stmc` (Dong et al., "Small-Tile Multiple-Copy Compilation").

The program is mapped to a small tile, the layer is filled with copies of it, and all run until one gets through. There
are two mappers, the paper's (`paper.py`) and ours (`search.py`). By default both run, and the faster tile is kept.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

from compile_mbqc.hardware.machine import CongestionError, Grid, fit, grid_of
from compile_mbqc.mapping.request import Request
from compile_mbqc.results.compiled import Layout
from compile_mbqc.stmc.execution import READINGS, Risks, chain_of, execution, log10_reruns
from compile_mbqc.stmc.paper import paper_tile
from compile_mbqc.stmc.search import beam_tile
from compile_mbqc.stmc.tiler import Tile, Tiler
from hamlets.base.errors import InputError, choose, whole_number
from hamlets.base.limits import MAX_GRID_SIDE, check_limit

_MAPPERS = ("auto", "stmc")


def stmc(
    request: Request,
    *,
    fusion_success: float,
    photon_loss: float,
    mapper: str = "auto",
    tile: int | tuple[int, int] | str = "auto",
    copies: int | str = "auto",
    failure: str = "paper",
    time_limit: float = 20.0,
) -> Layout:
    """One tile's layout, with the figures of running its copies. `request.grid` is the layer that they share."""
    choose(dict.fromkeys(_MAPPERS), mapper, "mapper")
    choose(dict.fromkeys(READINGS), failure, "reading of a failure")
    if request.max_link or not time_limit >= 0:  # written so that NaN fails too
        raise InputError("stmc takes no longest link, and a time limit of 0 seconds or more")
    wanted = None
    if copies != "auto":
        wanted = whole_number(copies, "the number of copies", 1)
        check_limit(wanted, MAX_GRID_SIDE**2, "copies")

    loss = 1 - (1 - photon_loss)  # rounded as the chance of survival is, from which the checker works
    risks = Risks(fusion_success, loss, is_strict=failure == "strict")
    tiler = Tiler(request, wanted, risks)
    attempt = partial(_best_tile, tiler, mapper, time_limit)
    best = attempt(None) if tile == "auto" else fit(attempt, grid_of(tile, "tile"), chosen=True, what="tile")
    count = tiler.copies_of(best.size)
    layout = best.layout

    reruns = log10_reruns(layout, risks)
    ilp = layout.details["ilp"]
    details = {
        "mapper": layout.details["mapper"],
        "copies": count,
        "fusion_success": fusion_success,
        "photon_loss": photon_loss,
        "failure": failure,
        **execution(chain_of(layout, risks), count, request.seed),
        "rerun_log10": {
            "layers": reruns + math.log10(layout.depth),
            "resource_states": reruns + math.log10(len(layout.states)),
        },
        "ilp": ilp | {"gap": 1 - ilp["bound"] / ilp["cost"]},
    }
    return replace(layout, details=details)


def _best_tile(tiler: Tiler, mapper: str, seconds: float, size: Grid | None) -> Tile:
    """On the given size, or else on the best. Raises `CongestionError` if the given size is too small."""
    ours = beam_tile(tiler, size) if mapper == "auto" else None
    if ours is None:
        return paper_tile(tiler, size, seconds, rival=None)
    with suppress(CongestionError):
        theirs = paper_tile(tiler, size, seconds, rival=ours)
        if tiler.fits(theirs.size) and theirs.cost <= ours.cost:
            return theirs
    return ours
