"""Bring a sweep up to date: find the cases that its file lacks, run them, and append their rows."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from hamlets.base.errors import warn
from hamlets.sweep.case import Case
from hamlets.sweep.running import Measure, run_cases
from hamlets.sweep.sources import Sources
from hamlets.sweep.table import Row, Table, case_columns, case_key, format_for

_MOST_NAMED = 3  # in a warning; a round number that keeps it to one line


class Swept(NamedTuple):
    """A row for each different case, in the cases' order, and how many of them the file had already.

    The figures of those earlier rows are still text, as the file has them.
    """

    rows: list[Row]
    resumed: int

    @property
    def failed(self) -> int:
        return sum(bool(row.get("error")) for row in self.rows)


def sweep(
    cases: Sequence[Case],
    sources: Sources,
    measure: Measure,
    path: Path | None,
    *,
    executor: Executor | None = None,
    retry: bool = False,
    progress: Callable[[float], None] | None = None,
) -> Swept:
    """Run the cases that the file has no row for (with `retry`, no good row), appending each as it finishes.

    Without an `executor` they run in new processes, one for each core.
    """
    wanted = {case_key(case_columns(case)): case for case in cases}
    table = Table(path, format_for(cases), retried=wanted if retry else ()) if path else None
    rows = {case_key(row): row for row in table.earlier_rows} if table else {}
    missing = [case for key, case in wanted.items() if key not in rows]
    _warn_of_edits(missing, rows.values())
    if progress and missing:
        progress(0)
    with closing(run_cases(missing, sources, measure, executor)) as new_rows:
        for done, row in enumerate(new_rows, 1):
            if table:
                table.append(row)
            rows[case_key(row)] = row
            if progress:
                progress(done / len(missing))
    return Swept([rows[key] | case_columns(case) for key, case in wanted.items()], len(wanted) - len(missing))


def _warn_of_edits(missing: list[Case], earlier_rows: Iterable[Row]) -> None:
    """Say so if a case runs again because its input or its network is not what it was."""
    measured = {_key_whatever_the_content(row) for row in earlier_rows if not row["error"]}
    edited = dict.fromkeys(
        f"{case.input} on {case.network}" if case.network else case.input
        for case in missing
        if case.fingerprint and _key_whatever_the_content(case_columns(case)) in measured
    )
    if edited:
        names = ", ".join(list(edited)[:_MOST_NAMED]) + (" and more" if len(edited) > _MOST_NAMED else "")
        warn(
            f"an input or a network has changed, so the cases of {names} run again; "
            "their earlier rows stay in the file, with another fingerprint"
        )


def _key_whatever_the_content(row: Row) -> tuple[str, ...]:
    return case_key(row | {"fingerprint": None, "k": None if row.get("network") else row["k"]})
