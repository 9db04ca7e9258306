"""`--backend oneq`."""

from dataclasses import replace

from compile_mbqc._figures import fusion_wait
from compile_mbqc._request import Request
from compile_mbqc._results import Layout
from compile_mbqc.oneq._mappers import MAPPERS, map_shares
from hamlets.base.errors import InputError, choose


def oneq(request: Request, *, mapper: str = "sweep") -> Layout:
    choose(MAPPERS, mapper, "mapper")
    layout = request.on_grid(lambda hardware: map_shares(request.job, hardware, mapper), 2 * request.side() - 1)
    if request.max_link and fusion_wait(layout) > request.max_link:
        raise InputError(
            f"the mapper {mapper} cannot bound its links, and needs {fusion_wait(layout)} layers; use sweep"
        )
    return replace(layout, details={"mapper": mapper})
