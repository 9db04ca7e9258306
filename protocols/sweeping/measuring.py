"""Measure a sweep's case by the plan that `distribute` makes for it."""

import time
from concurrent.futures import ThreadPoolExecutor

from hamlets.sweep.case import STATIC
from hamlets.sweep.costs import partition_figures
from hamlets.sweep.sources import Job
from hamlets.sweep.table import Row
from protocols.distributing import distribute
from protocols.operations import is_in_place


def measure_plan(job: Job) -> Row:
    """What a worker does for one case of the kind `plan`."""
    case = job.case
    start = time.perf_counter()
    # One thread, as the other cores have cases of their own.
    with ThreadPoolExecutor(1) as one_thread:
        plan = distribute(
            job.source,
            case.k,
            method=case.method,
            protocol=case.protocol,
            effort=case.effort,
            seed=case.seed,
            topology=case.topology,
            network=job.network,
            mayors=case.mayors,
            capacity=case.capacity,
            dynamic=None if case.dynamic == STATIC else case.dynamic,
            translation=job.translation,
            executor=one_thread,
        )
    seconds = time.perf_counter() - start
    fidelity = plan.fidelity(seed=case.seed)
    row = {
        **partition_figures(plan.partition),
        "bell_pairs": plan.bell_pairs,
        "built_protocol": plan.protocol.name,
        "rounds": len(plan.rounds),
        "local_gates": plan.local_gates,
        "peak_villagers": max(plan.peak),
        "link_cost": plan.link_cost,
        "run_time": plan.run_time,
        "fidelity": fidelity.estimate if fidelity else None,
        "fidelity_error": fidelity.error if fidelity else None,
        "verified": plan.verified,
        "seconds": round(seconds, 3),
    }
    if is_in_place(plan.protocol):  # the bound is for a graph that is cut once, and here a vertex can change its hamlet
        row["lower_bound"] = None
    return row
