"""Run a sweep's cases in parallel, on local processes or on a cluster, and make a row of each."""

import multiprocessing
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager
from functools import lru_cache

from hamlets.base.errors import InputError
from hamlets.base.workers import usable_cores
from hamlets.inputs.generators import is_generator
from hamlets.inputs.loading import load
from hamlets.model.costs import Costs
from hamlets.model.graph import Graph
from hamlets.partitioning.entry import partition
from hamlets.sweep.table import COST_COLUMNS, FORMAT, Case, Row

# A round number: more keeps a larger cluster busy, and holds more graphs in the scheduler's memory.
_IN_FLIGHT_ON_A_CLUSTER = 256


def run_cases(cases: Iterable[Case], executor: Executor | None) -> Iterator[Row]:
    """Yield each case's row. If a local worker dies, the cases then running fail and a new pool takes the rest."""
    waiting = deque(cases)
    read = lru_cache(maxsize=1)(load)  # the cases of one file come one after another
    if executor:
        yield from _run_on(executor, waiting, read, _IN_FLIGHT_ON_A_CLUSTER, replaceable=False)
        return
    while waiting:
        with _local_pool() as pool:
            yield from _run_on(pool, waiting, read, usable_cores(), replaceable=True)


def _run_on(
    pool: Executor, waiting: deque[Case], read: Callable[[str], Graph], at_once: int, *, replaceable: bool
) -> Iterator[Row]:
    """Take cases from `waiting`. If a `replaceable` pool breaks, return and leave there those not yet started."""
    running: dict[Future[Row], Case] = {}
    broken = False
    while running or (waiting and not broken):
        while waiting and not broken and len(running) < at_once:
            case = waiting.popleft()
            try:
                # Files are read here, since a cluster's workers may not see them.
                source = case.input if is_generator(case.input) else read(case.input)
                running[pool.submit(_measure, source, case)] = case
            except InputError as error:
                yield _failed_row(case, error)
            except BrokenExecutor:
                if not replaceable:
                    raise
                waiting.appendleft(case)
                broken = True
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            case = running.pop(future)
            fault = future.exception()
            yield _failed_row(case, fault) if fault else future.result()


@contextmanager
def _local_pool() -> Iterator[Executor]:
    """Processes, so that a crash costs one case. They leave Ctrl-C to us, or a cut-short search would make a row."""
    other_children = set(multiprocessing.active_children())
    with ProcessPoolExecutor(
        max_workers=usable_cores(),
        mp_context=multiprocessing.get_context("spawn"),
        initializer=signal.signal,
        initargs=(signal.SIGINT, signal.SIG_IGN),
    ) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - other_children:
                worker.terminate()
            raise


def _failed_row(case: Case, error: BaseException) -> Row:
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return {**case._asdict(), "error": cause, "format": FORMAT}


def _measure(source: str | Graph, case: Case) -> Row:
    """What a worker does for one case."""
    graph = load(source, seed=case.seed)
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
        **case._asdict(),
        "vertices": len(graph),
        "edges": len(graph.edges),
        "bell_pairs": _bell_pairs(split.costs, case.protocol),
        **{name: getattr(split.costs, name) for name in COST_COLUMNS},
        "seconds": round(seconds, 3),
        "format": FORMAT,
    }


def _bell_pairs(costs: Costs, protocol: str) -> int:
    """A sweep builds no protocols, so the cut rank also stands for `auto` and `relay`."""
    if protocol == "edges":
        return costs.cut_edges
    if protocol == "vcg":
        return costs.vcg
    return costs.cut_rank
