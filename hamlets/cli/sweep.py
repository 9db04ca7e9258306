"""`hamlets sweep`."""

import json
from itertools import product
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hamlets.base.errors import InputError, choose, counted, parse_count, whole_number
from hamlets.base.limits import MAX_CASES, check_limit
from hamlets.cli import options
from hamlets.cli.running import check_outputs, progress_bar


def sweep(
    sources: Annotated[list[str], Argument(metavar="INPUT...", help="Files or generators.")],
    ks: Annotated[list[str], Option("-k", "--hamlets", metavar="LIST", help="Numbers of hamlets, such as 2,4,8-10.")],
    output: Annotated[Path, Option("-o", "--output", metavar="FILE", help="The CSV file to add to.")] = Path(
        "sweep.csv"
    ),
    methods: Annotated[
        list[str] | None, Option("--method", "--methods", metavar="LIST", help="Such as auto,bury.  [default: auto]")
    ] = None,
    seeds: Annotated[
        list[str] | None, Option("--seed", "--seeds", metavar="LIST", help="Such as 0-4.  [default: 0]")
    ] = None,
    protocol: options.ProtocolName = "auto",
    effort: options.Effort = "default",
    scheduler: options.Scheduler = None,
    retry: Annotated[bool, Option("--retry", help="Run the cases that failed before again.")] = False,
    as_json: options.Json = False,
) -> None:
    """Cost every combination of inputs, k, methods and seeds into a CSV file. A rerun resumes it."""
    from hamlets.base.workers import cluster
    from hamlets.partitioners.registry import PARTITIONERS
    from hamlets.partitioners.search.auto import EFFORTS
    from hamlets.partitioning.entry import OBJECTIVE_OF
    from hamlets.sweep.entry import Case
    from hamlets.sweep.entry import sweep as run_sweep

    names = ",".join(methods or ["auto"]).split(",")
    for name in names:
        choose(PARTITIONERS, name, "method")
    choose(OBJECTIVE_OF, protocol, "protocol")
    choose(EFFORTS, effort, "effort")
    counts, numbers = [whole_number(k, "the number of hamlets", 1) for k in _expand(ks)], _expand(seeds or ["0"])
    check_limit(len(sources) * len(counts) * len(names) * len(numbers), MAX_CASES, "cases")
    check_outputs([output], sources)
    cases = [Case(*case) for case in product(sources, counts, names, [protocol], [effort], numbers)]
    with cluster(scheduler) as executor, progress_bar("Sweeping") as progress:
        tally = run_sweep(cases, output, executor=executor, retry=retry, progress=progress)
    if as_json:
        print(json.dumps({"output": str(output), **tally._asdict()}))
    else:
        print(f"{output}: {counted(tally.cases, 'case')}, {tally.resumed:,} there already, {tally.failed:,} failed")


def _expand(lists: list[str]) -> list[int]:
    numbers: list[int] = []
    for item in ",".join(lists).split(","):
        first, dash, last = item.partition("-")
        low, high = (
            parse_count(end, "each item of a list such as 2,4,8-10") for end in (first, last if dash else first)
        )
        if high < low:
            raise InputError(f"the range {item} runs backwards")
        check_limit(len(numbers) + high - low + 1, MAX_CASES, "cases")
        numbers += range(low, high + 1)
    return numbers
