"""`--backend dc-mbqc` (Xue et al.): partition the program, map each QPU's share apart, and schedule their layers.

The paper takes one partition. Here a partitioner may propose several, each with the transfers of one or more
protocols: all are mapped and list-scheduled, and the one whose depth and lifetime add up to least is refined. A plan
settles both the partition and the transfers.
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from compile_mbqc.dc_mbqc.choosing import Candidate, following, warn_if_dearer, worth_mapping
from compile_mbqc.dc_mbqc.network import machine_for, photonic_routes
from compile_mbqc.dc_mbqc.partitions import PARTITIONERS, propose
from compile_mbqc.dc_mbqc.schedule import SCHEDULERS, schedule
from compile_mbqc.hardware.machine import CongestionError, Grid, Hardware
from compile_mbqc.mapping.request import Request
from compile_mbqc.oneadapt.backend import map_lattice
from compile_mbqc.oneq.mappers import MAPPERS, map_shares
from compile_mbqc.results.compiled import Compiled, Layout
from compile_mbqc.results.figures import fusion_wait
from hamlets.base.errors import InputError, choose, warn
from hamlets.base.paths import PathLike
from hamlets.model.network import Network

# The QPUs' own limit is halved until it is this many times below the user's. Each halving maps everything again, and
# adds refreshes. Set by trial.
_MOST_TIGHTENING = 4


class _Scheduled(NamedTuple):
    """The best candidate's layouts."""

    candidate: Candidate
    refined: Layout
    listed: Layout  # by list scheduling alone, under which fusions may wait less


def dc_mbqc(
    request: Request,
    *,
    qpus: int | None = None,
    topology: str | None = None,
    network: Network | PathLike | None = None,
    mapper: str = "sweep",
    partitioner: str = "hamlets",
    scheduler: str = "bdir",
) -> Compiled:
    choose(dict.fromkeys([*MAPPERS, "oneadapt"]), mapper, "mapper")
    choose(PARTITIONERS, partitioner, "partitioner")
    iterations = choose(SCHEDULERS, scheduler, "scheduler")
    machine = machine_for(request, qpus, topology, network)
    job, plan = request.job, request.plan
    if plan is None:
        routes = photonic_routes(machine.network)
        partitions = propose(job, machine, partitioner, request.seed)
        candidates = [candidate for homes in partitions for candidate in worth_mapping(job, homes, routes)]
    else:
        if partitioner != "hamlets":
            warn(f"the plan gives the partition, so the partitioner {partitioner} is not used")
        candidates = [following(job, plan)]
        partitioner = "plan"
    details: dict[str, object] = {"qpus": len(machine.network), "mapper": mapper, "partitioner": partitioner}

    result: Compiled
    if mapper == "oneadapt":  # its QPUs work in step, so there is nothing left to schedule
        if plan is None and topology is None and network is None:
            # Mayors need the format lattice/2, which programs that read lattice/1 must not be handed unasked.
            candidates = [candidate for candidate in candidates if not candidate.qubits.mayors]
        candidates.reverse()  # whole wires and fewest links first: the first depth cuts the others short
        number, result = map_lattice(request, [candidate.qubits for candidate in candidates])
        best = candidates[number]
    else:
        best, result = request.on_grid(
            lambda hardware: _layout(request, hardware, mapper, candidates, iterations), 2 * request.square_side() - 1
        )
        details["scheduler"] = scheduler
        if best.links:  # links can cost more layers than they save, so the user gets the figure to compare
            with suppress(CongestionError):
                hardware = Hardware(Grid(*result.grid), request.resource_state, max_link=request.max_link)
                details["depth_on_one_qpu"] = map_shares(job, hardware, mapper).depth
    details["protocol"] = best.protocol
    if plan is not None and plan.protocol is not None:
        details |= {"plan_protocol": plan.protocol, "plan_bell_pairs": plan.bell_pairs}
        warn_if_dearer(best, plan)
    return replace(result, network=machine.network, details=details)


def _layout(
    request: Request, hardware: Hardware, mapper: str, candidates: list[Candidate], iterations: int
) -> tuple[Candidate, Layout]:
    """Connection layers stretch the links across them, so under a limit the QPUs get less of it until it holds."""
    limit = hardware.max_link
    if limit is None:
        best = _schedules(request, hardware, mapper, candidates, iterations)
        return best.candidate, best.refined
    waits = []
    qpu_limit = limit
    while True:
        best = _schedules(request, replace(hardware, max_link=qpu_limit), mapper, candidates, iterations)
        for layout in (best.refined, best.listed):
            wait = fusion_wait(layout)
            if wait <= limit:
                return best.candidate, replace(layout, max_link=limit)
            waits.append(wait)
        if qpu_limit == 1 or _MOST_TIGHTENING * qpu_limit <= limit:
            raise InputError(
                f"photons wait {min(waits)} layers across connection layers, over the limit of {limit}; "
                "raise it, or use the mapper oneadapt, which holds any limit of 2 or more"
            )
        qpu_limit //= 2


def _schedules(
    request: Request, hardware: Hardware, mapper: str, candidates: list[Candidate], iterations: int
) -> _Scheduled:
    unscheduled = [map_shares(request.job, hardware, mapper, candidate.qubits) for candidate in candidates]
    listed = [schedule(layout, iterations=0, seed=request.seed) for layout in unscheduled]
    costs = [layout.depth + layout.lifetime for layout in listed]
    best = costs.index(min(costs))
    return _Scheduled(candidates[best], schedule(unscheduled[best], iterations, request.seed), listed[best])
