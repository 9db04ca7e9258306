"""Measure a sweep's case by the plan that `distribute` makes for it."""

import json
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from hamlets.inputs.network_file import StatedNetwork, network_to_json
from hamlets.model.network import Network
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
    with ThreadPoolExecutor(1) as one_thread, _as_argument(job.network) as network:
        plan = distribute(
            job.source,
            case.k,
            method=case.method,
            protocol=case.protocol,
            effort=case.effort,
            seed=case.seed,
            topology=case.topology,
            network=network,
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


@contextmanager
def _as_argument(stated: StatedNetwork | None) -> Iterator[Network | Path | None]:
    """Only a file can leave the capacities for `distribute` to choose, so the worker writes one of its own."""
    if stated is None or stated.has_capacities:
        yield stated.network if stated else None
        return
    document = network_to_json(stated.network)
    for hamlet in document["hamlets"]:
        del hamlet["capacity"]
    with TemporaryDirectory() as folder:
        path = Path(folder, "network.json")
        path.write_text(json.dumps(document), "utf-8")
        yield path
