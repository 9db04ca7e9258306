"""Measure a case by its partition alone, on fully linked hamlets, with no protocol built."""

import time
from concurrent.futures import ThreadPoolExecutor

from hamlets.model.costs import Costs
from hamlets.partitioning.entry import partition
from hamlets.partitioning.request import loaded
from hamlets.partitioning.result import Partition
from hamlets.sweep.sources import Job
from hamlets.sweep.table import COST_COLUMNS, Row


def measure_costs(job: Job) -> Row:
    """What a worker does for one case of the kind `costs`."""
    case = job.case
    graph = loaded(job.source, job.translation, case.seed).graph
    start = time.perf_counter()
    with ThreadPoolExecutor(1) as one_thread:  # the other cores have cases of their own
        split = partition(
            graph,
            case.k,
            method=case.method,
            protocol="cut-rank" if case.protocol == "auto" else case.protocol,  # search for what the row counts
            effort=case.effort,
            seed=case.seed,
            executor=one_thread,
        )
    seconds = time.perf_counter() - start
    return {
        **partition_figures(split),
        "bell_pairs": _bell_pairs(split.costs, case.protocol),
        "seconds": round(seconds, 3),
    }


def partition_figures(split: Partition) -> Row:
    """The columns that rows of both kinds have from their partition."""
    return {
        "vertices": len(split.graph),
        "edges": len(split.graph.edges),
        "hamlets": len(split.network),
        **{name: getattr(split.costs, name) for name in COST_COLUMNS},
    }


def _bell_pairs(costs: Costs, protocol: str) -> int:
    """With no protocol built, the cut rank also stands for `auto` and `relay`."""
    if protocol == "edges":
        return costs.cut_edges
    if protocol == "vcg":
        return costs.vcg
    return costs.cut_rank
