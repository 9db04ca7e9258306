"""`hamlets sweep`."""

import json
from itertools import product
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hamlets.base.errors import InputError, choose, counted, parse_count, whole_number
from hamlets.base.limits import MAX_CASES, check_limit
from hamlets.cli import options
from hamlets.cli.printing import progress_bar

_DEFAULT_OUTPUT = Path("sweep.csv")


def sweep(
    sources: Annotated[list[str], Argument(metavar="INPUT...", help="Files or generators.")],
    ks: Annotated[list[str], Option("-k", "--hamlets", metavar="LIST", help="Numbers of hamlets, such as 2,4,8-10.")],
    output: Annotated[Path, Option("-o", "--output", metavar="FILE", help="The CSV file to add to.")] = _DEFAULT_OUTPUT,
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
    from hamlets.partitioning.request import OBJECTIVE_OF
    from hamlets.sweep.entry import sweep as run_sweep
    from hamlets.sweep.table import Case

    method_names = _items(methods or ["auto"])
    for name in method_names:
        choose(PARTITIONERS, name, "method")
    choose(OBJECTIVE_OF, protocol, "protocol")
    if protocol == "disentangle":
        raise InputError("a sweep counts pairwise costs and builds no protocols; for disentangle use distribute")
    choose(EFFORTS, effort, "effort")
    hamlet_counts = [whole_number(k, "the number of hamlets", 1) for k in _numbers(ks)]
    seed_numbers = _numbers(seeds or ["0"])
    check_limit(len(sources) * len(hamlet_counts) * len(method_names) * len(seed_numbers), MAX_CASES, "cases")
    options.check_outputs([output], inputs=sources)

    cases = [
        Case(source, k, method, protocol, effort, seed)
        for source, k, method, seed in product(sources, hamlet_counts, method_names, seed_numbers)
    ]
    with cluster(scheduler) as executor, progress_bar("Sweeping") as progress:
        tally = run_sweep(cases, output, executor=executor, retry=retry, progress=progress)
    if as_json:
        print(json.dumps({"output": str(output), **tally._asdict()}))
    else:
        print(f"{output}: {counted(tally.cases, 'case')}, {tally.resumed:,} there already, {tally.failed:,} failed")


def _items(lists: list[str]) -> list[str]:
    """An option may be repeated, and each time be a list with commas."""
    return ",".join(lists).split(",")


def _numbers(lists: list[str]) -> list[int]:
    """The numbers in such lists, with ranges written out."""
    what = "each item of a list such as 2,4,8-10"
    numbers: list[int] = []
    for item in _items(lists):
        first, dash, last = item.partition("-")
        low = parse_count(first, what)
        high = parse_count(last, what) if dash else low
        if high < low:
            raise InputError(f"the range {item} runs backwards")
        check_limit(len(numbers) + high - low + 1, MAX_CASES, "cases")
        numbers += range(low, high + 1)
    return numbers
