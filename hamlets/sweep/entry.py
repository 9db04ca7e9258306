"""Partition many cases in parallel into a CSV file that a rerun resumes."""

import csv
import io
import multiprocessing
import os
import signal
import time
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from hamlets.base.errors import InputError, located
from hamlets.base.workers import usable_cores
from hamlets.base.writing import write_whole
from hamlets.inputs.decoding import read_text
from hamlets.inputs.generators import is_generator
from hamlets.inputs.loading import load
from hamlets.inputs.tables import read_rows
from hamlets.partitioning.entry import partition

FORMAT = "hamlets-sweep/1"
_IN_FLIGHT_ON_A_CLUSTER = 256


class Case(NamedTuple):
    input: str
    k: int
    method: str
    protocol: str
    effort: str
    seed: int


_COSTS = ("cut_edges", "vcg", "cut_rank", "lower_bound")
COLUMNS = (*Case._fields, "vertices", "edges", "bell_pairs", *_COSTS, "seconds", "error", "format")


class Tally(NamedTuple):
    cases: int
    resumed: int
    failed: int


def sweep(
    cases: Sequence[Case],
    path: Path,
    *,
    executor: Executor | None = None,
    retry: bool = False,
    progress: Callable[[float], None] | None = None,
) -> Tally:
    """Run the cases that the file has no row for (with `retry`, no good row), appending each as it finishes."""
    wanted = {_key(case._asdict()): case for case in cases}
    rows = _resume(path, dropping=set(wanted) if retry else set())
    errors = {_key(row): bool(row["error"]) for row in rows}
    todo = [case for key, case in wanted.items() if key not in errors]
    with open(path, "a", encoding="utf-8", newline="") as file:
        for done, row in enumerate(_run(todo, executor), 1):
            file.write(_csv_text([row]))
            file.flush()
            os.fsync(file.fileno())
            errors[_key(row)] = "error" in row
            if progress:
                progress(done / len(todo))
    return Tally(len(wanted), len(wanted) - len(todo), sum(errors[key] for key in wanted))


def _cell(value: object) -> str:
    """One line of text that a spreadsheet will not take for a formula."""
    text = " ".join(str(value).splitlines()).strip()
    return "'" + text if text.startswith(("=", "+", "-", "@", "#", "%", "//")) else text


def _key(row: dict[str, Any]) -> tuple[str, ...]:
    return tuple(unicodedata.normalize("NFKC", _cell(row[name])) for name in Case._fields)


def _csv_text(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_cell(row.get(name, "")) for name in COLUMNS] for row in rows)
    return text.getvalue()


def _resume(path: Path, dropping: set[tuple[str, ...]]) -> list[dict[str, Any]]:
    """Leave the file ready to append to, and return its rows. Failed rows of the `dropping` cases go."""
    rows: list[dict[str, Any]] = []
    with located(str(path)):
        text = read_text(path) if path.exists() and path.stat().st_size else ""
        whole, _, last = text.rpartition("\n")
        # A run that was killed can leave half a row, which then lacks the closing format column.
        torn = whole and FORMAT not in last
        for line, cells in read_rows(whole if torn else text):
            if tuple(cells) == COLUMNS:
                continue
            if len(cells) != len(COLUMNS) or cells[-1] != FORMAT:
                raise InputError(f"line {line}: this is no row of a {FORMAT} file, so the sweep will not add to it")
            rows.append(dict(zip(COLUMNS, cells, strict=True)))
    rows = [row for row in rows if not (row["error"] and _key(row) in dropping)]
    write_whole(path, ",".join(COLUMNS) + "\n" + _csv_text(rows))
    return rows


def _run(cases: list[Case], executor: Executor | None) -> Iterator[dict[str, Any]]:
    """Yield each case's row. If a local worker dies, the cases then running fail and a new pool takes the rest."""
    read, waiting = lru_cache(maxsize=1)(load), cases[::-1]
    while waiting:
        with nullcontext(executor) if executor else _local_pool() as pool:
            running: dict[Future[dict[str, Any]], Case] = {}
            room = _IN_FLIGHT_ON_A_CLUSTER if executor else usable_cores()
            while waiting or running:
                while waiting and len(running) < room:
                    case = waiting.pop()
                    try:  # files are read here, since a cluster's workers may not see them
                        graph = case.input if is_generator(case.input) else read(case.input)
                        running[pool.submit(_measure, graph, case)] = case
                    except InputError as error:
                        yield _failure(case, error)
                    except BrokenExecutor:
                        if executor:
                            raise
                        waiting.append(case)
                        room = 0
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    case = running.pop(future)
                    yield _failure(case, fault) if (fault := future.exception()) else future.result()
                if not room and not running:
                    break


@contextmanager
def _local_pool() -> Iterator[Executor]:
    """Processes, so that a crash costs one case. They leave Ctrl-C to us, or a cut-short search would make a row."""
    before = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(usable_cores(), context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - before:
                worker.terminate()
            raise


def _failure(case: Case, error: BaseException) -> dict[str, Any]:
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return {**case._asdict(), "error": cause, "format": FORMAT}


def _measure(source: object, case: Case) -> dict[str, Any]:
    graph, start = load(source, seed=case.seed), time.perf_counter()
    with ThreadPoolExecutor(1) as alone:  # the other cores have cases of their own
        split = partition(
            graph,
            case.k,
            method=case.method,
            protocol=case.protocol,
            effort=case.effort,
            seed=case.seed,
            executor=alone,
        )
    seconds, costs = round(time.perf_counter() - start, 3), {name: getattr(split.costs, name) for name in _COSTS}
    pairs = costs[{"edges": "cut_edges", "vcg": "vcg"}.get(case.protocol, "cut_rank")]
    figures = {"vertices": len(graph), "edges": len(graph.edges), "bell_pairs": pairs, "seconds": seconds}
    return {**case._asdict(), **figures, **costs, "format": FORMAT}
