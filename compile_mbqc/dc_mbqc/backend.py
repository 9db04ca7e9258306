"""`--backend dc-mbqc` (Xue et al.): partition the program, map each QPU's share apart, and schedule their layers.

The paper takes one partition. Here a partitioner may propose several: all are mapped and list-scheduled, and the one
whose depth and lifetime add up to least is refined.
"""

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

# The QPUs' own limit is halved until it is this many times below the user's. Each halving maps everything again, and
# adds refreshes. Set by trial.
_MOST_TIGHTENING = 4


def dc_mbqc(
    request: Request, *, qpus: int = 4, mapper: str = "sweep", partitioner: str = "hamlets", scheduler: str = "bdir"
) -> Compiled:
    choose(dict.fromkeys([*MAPPERS, "oneadapt"]), mapper, "mapper")
    propose = choose(PARTITIONERS, partitioner, "partitioner")
    iterations = choose(SCHEDULERS, scheduler, "scheduler")
    if request.homes is None:
        partitions = list(propose(request.job, qpus, request.seed))
    else:
        partitions = [request.homes]
        partitioner = "plan"
    details = {"qpus": qpus, "mapper": mapper, "partitioner": partitioner}

    if mapper == "oneadapt":  # its QPUs work in step, so there is nothing left to schedule
        lattice = map_lattice(request, partitions[::-1])  # whole wires first: the first depth cuts the others short
        return replace(lattice, details=details)

    layout = request.on_grid(
        lambda hardware: _layout(request, hardware, mapper, partitions, iterations), 2 * request.square_side() - 1
    )
    details["scheduler"] = scheduler
    if len(layout.remote):  # links can cost more layers than they save, so the user gets the figure to compare
        with suppress(CongestionError):
            hardware = Hardware(Grid(*layout.grid), request.resource_state, max_link=request.max_link)
            details["depth_on_one_qpu"] = map_shares(request.job, hardware, mapper).depth
    return replace(layout, details=details)


def _layout(request: Request, hardware: Hardware, mapper: str, partitions: list[Array], iterations: int) -> Layout:
    """Connection layers stretch the links across them, so under a limit the QPUs get less of it until it holds."""
    limit = hardware.max_link
    if limit is None:
        refined, _ = _schedules(request, hardware, mapper, partitions, iterations)
        return refined
    waits = []
    qpu_limit = limit
    while True:
        for layout in _schedules(request, replace(hardware, max_link=qpu_limit), mapper, partitions, iterations):
            wait = fusion_wait(layout)
            if wait <= limit:
                return replace(layout, max_link=limit)
            waits.append(wait)
        if qpu_limit == 1 or _MOST_TIGHTENING * qpu_limit <= limit:
            raise InputError(
                f"photons wait {min(waits)} layers across connection layers, over the limit of {limit}; "
                "raise it, or use the mapper oneadapt, which holds any limit of 2 or more"
            )
        qpu_limit //= 2


def _schedules(
    request: Request, hardware: Hardware, mapper: str, partitions: list[Array], iterations: int
) -> tuple[Layout, Layout]:
    """The best partition's refined schedule, and its list schedule, whose fusions may wait less."""
    unscheduled = [map_shares(request.job, hardware, mapper, homes) for homes in partitions]
    listed = [schedule(layout, iterations=0, seed=request.seed) for layout in unscheduled]
    costs = [layout.depth + layout.lifetime for layout in listed]
    best = costs.index(min(costs))
    return schedule(unscheduled[best], iterations, request.seed), listed[best]
