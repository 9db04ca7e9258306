"""`--backend oneq`: a fusion layout on one QPU."""

from dataclasses import replace

from compile_mbqc.mapping.request import Request
from compile_mbqc.oneq.mappers import MAPPERS, map_shares
from compile_mbqc.results.compiled import Layout
from compile_mbqc.results.figures import fusion_wait
from hamlets.base.errors import InputError, choose


def oneq(request: Request, *, mapper: str = "sweep") -> Layout:
    """Map the whole job with one of `MAPPERS`. The default grid is as wide as the cluster state of the baseline."""
    choose(MAPPERS, mapper, "mapper")
    default_side = 2 * request.square_side() - 1
    layout = request.on_grid(lambda hardware: map_shares(request.job, hardware, mapper), default_side)
    if request.max_link:
        wait = fusion_wait(layout)
        if wait > request.max_link:
            raise InputError(f"the mapper {mapper} cannot bound its links, and needs {wait} layers; use sweep")
    return replace(layout, details={"mapper": mapper})
