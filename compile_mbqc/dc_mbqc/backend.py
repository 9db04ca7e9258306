"""`--backend dc-mbqc`."""

from contextlib import suppress
from dataclasses import replace

from compile_mbqc.dc_mbqc.partitions import PARTITIONERS
from compile_mbqc.dc_mbqc.schedule import SCHEDULERS, schedule
from compile_mbqc.hardware.machine import CongestionError, Grid, Hardware
from compile_mbqc.mapping.request import Request
from compile_mbqc.oneadapt.backend import map_lattice
from compile_mbqc.oneq.mappers import MAPPERS, map_shares
from compile_mbqc.results.compiled import Compiled, Layout
from compile_mbqc.results.figures import fusion_wait
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose


def dc_mbqc(
    request: Request, *, qpus: int = 4, mapper: str = "sweep", partitioner: str = "hamlets", scheduler: str = "bdir"
) -> Compiled:
    """Compile each of the partitioner's offers, and refine the one whose depth and lifetime add up to least."""
    choose({**MAPPERS, "oneadapt": None}, mapper, "mapper")
    offer, iterations = choose(PARTITIONERS, partitioner, "partitioner"), choose(SCHEDULERS, scheduler, "scheduler")
    offers = list(offer(request.job, qpus, request.seed)) if request.homes is None else [request.homes]
    details = {"qpus": qpus, "mapper": mapper, "partitioner": partitioner if request.homes is None else "plan"}
    if mapper == "oneadapt":  # its QPUs work in step, so there is nothing left to schedule
        return replace(map_lattice(request, offers[::-1]), details=details)
    layout = request.on_grid(
        lambda hardware: _layout(request, hardware, mapper, offers, iterations), 2 * request.side() - 1
    )
    details["scheduler"] = scheduler
    if len(layout.remote):  # links can cost more layers than they save, so the user gets the figure to compare
        with suppress(CongestionError):
            hardware = Hardware(Grid(*layout.grid), request.state, max_link=request.max_link)
            details["depth_on_one_qpu"] = map_shares(request.job, hardware, mapper).depth
    return replace(layout, details=details)


def _layout(request: Request, hardware: Hardware, mapper: str, offers: list[Array], iterations: int) -> Layout:
    """Connection layers stretch the links across them, so under a limit the QPUs get less of it until it holds."""
    limit, waits = hardware.max_link, []
    while True:
        shares = [map_shares(request.job, hardware, mapper, homes) for homes in offers]
        listed = [(share, schedule(share, 0, request.seed)) for share in shares]
        share, layout = min(listed, key=lambda pair: pair[1].depth + pair[1].lifetime)
        for found in (schedule(share, iterations, request.seed), layout):
            waits.append(fusion_wait(found))
            if limit is None or waits[-1] <= limit:
                return replace(found, max_link=limit)
        if not (limit and hardware.max_link) or 4 * hardware.max_link <= limit or hardware.max_link == 1:
            raise InputError(
                f"photons wait {min(waits)} layers across connection layers, over the limit of {limit}; "
                "raise it, or use the mapper oneadapt, which holds any limit of 2 or more"
            )
        hardware = replace(hardware, max_link=hardware.max_link // 2)
