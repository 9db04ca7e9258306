"""Run a sweep's cases in parallel, on local processes or on a cluster, and make a row of each."""

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from typing import TypeAlias

from hamlets.base.errors import InputError
from hamlets.base.workers import usable_cores
from hamlets.sweep.case import Case
from hamlets.sweep.sources import Job, Sources
from hamlets.sweep.table import Row, case_columns

Measure: TypeAlias = Callable[[Job], Row]  # runs on a worker, and gives the figures of one case

# A round number: more keeps a larger cluster busy, and holds more graphs in the scheduler's memory.
_IN_FLIGHT_ON_A_CLUSTER = 256


def run_cases(
    cases: Iterable[Case], sources: Sources, measure: Measure, executor: Executor | None
) -> Generator[Row, None, None]:
    """Yield each case's row. If a local worker dies, the cases then running fail and a new pool takes the rest."""
    waiting = deque(cases)
    if executor:
        yield from _run_on(executor, waiting, sources, measure, is_local=False)
        return
    while waiting:
        with _local_pool() as pool:
            yield from _run_on(pool, waiting, sources, measure, is_local=True)


def _run_on(
    pool: Executor, waiting: deque[Case], sources: Sources, measure: Measure, *, is_local: bool
) -> Iterator[Row]:
    """Take cases from `waiting`. If a local pool breaks, return and leave there those not yet started."""
    at_once = usable_cores() if is_local else _IN_FLIGHT_ON_A_CLUSTER
    running: dict[Future[Row], Job] = {}
    broken = False
    try:
        while running or (waiting and not broken):
            while waiting and not broken and len(running) < at_once:
                case = waiting.popleft()
                try:
                    job = sources.job(case)
                    running[pool.submit(partial(measure, job))] = job  # Dask would take a plain argument apart
                except InputError as error:
                    yield {**case_columns(case), "error": _cause(error)}
                except BrokenExecutor:
                    if not is_local:
                        raise
                    waiting.appendleft(case)
                    broken = True
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield _row(running.pop(future), future)
    finally:
        if not is_local:  # the caller's executor lives on, and must not go on with a sweep that has stopped
            for future in running:
                future.cancel()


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


def _row(job: Job, finished: Future[Row]) -> Row:
    fault = finished.exception()
    figures = {"error": _cause(fault)} if fault else finished.result()
    return {**case_columns(job.case), **figures, "warnings": job.warnings or None}


def _cause(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
