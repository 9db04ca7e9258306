"""`--backend oneq`."""

from dataclasses import replace

from compile_mbqc.mapping.request import Request
from compile_mbqc.oneq.mappers import MAPPERS, map_shares
from compile_mbqc.results.compiled import Layout
from compile_mbqc.results.figures import fusion_wait
from hamlets.base.errors import InputError, choose


def oneq(request: Request, *, mapper: str = "sweep") -> Layout:
    choose(MAPPERS, mapper, "mapper")
    layout = request.on_grid(lambda hardware: map_shares(request.job, hardware, mapper), 2 * request.side() - 1)
    if request.max_link and fusion_wait(layout) > request.max_link:
        raise InputError(
            f"the mapper {mapper} cannot bound its links, and needs {fusion_wait(layout)} layers; use sweep"
        )
    return replace(layout, details={"mapper": mapper})
