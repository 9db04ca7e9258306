"""Bring a sweep's file up to date: find the cases that it lacks, run them, and append their rows."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

from hamlets.sweep.running import run_cases
from hamlets.sweep.table import Case, append_row, case_key, resume


class Tally(NamedTuple):
    """How many different cases were asked for, how many the file had already, and how many of them all failed."""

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
    wanted = {case_key(case._asdict()): case for case in cases}
    earlier_rows = resume(path, retried=wanted if retry else ())
    has_failed = {case_key(row): bool(row["error"]) for row in earlier_rows}
    missing = [case for key, case in wanted.items() if key not in has_failed]
    with open(path, "a", encoding="utf-8", newline="") as file:
        for done, row in enumerate(run_cases(missing, executor), 1):
            append_row(file, row)
            has_failed[case_key(row)] = "error" in row
            if progress:
                progress(done / len(missing))
    return Tally(
        cases=len(wanted),
        resumed=len(wanted) - len(missing),
        failed=sum(has_failed[key] for key in wanted),
    )
