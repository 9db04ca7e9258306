"""`hamlets sweep`."""

import json
import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hamlets.base.errors import InputError, counted, parse_count, whole_number
from hamlets.base.limits import MAX_CASES, check_limit
from hamlets.cli import options
from hamlets.cli.printing import note, progress_bar

_DEFAULT_OUTPUT = Path("sweep.csv")

_List = list[str] | None


def sweep(
    inputs: Annotated[list[str], Argument(metavar="INPUT...", help="Files or generators.")],
    ks: Annotated[
        _List, Option("-k", "--hamlets", metavar="LIST", help="Numbers of hamlets, such as 2,4,8-10.")
    ] = None,
    topologies: Annotated[
        _List, Option("--topology", metavar="LIST", help="Of complete, line, ring, star and grid.  [default: complete]")
    ] = None,
    mayors: Annotated[
        _List,
        Option(metavar="LIST", help="1,2 compares two machines; 1+2+1 is one, hamlet by hamlet.  [default: 1]"),
    ] = None,
    capacities: Annotated[
        _List,
        Option(
            "--capacity", metavar="LIST", help="Villagers, written as for --mayors.  [default: the least that fits]"
        ),
    ] = None,
    networks: Annotated[
        _List, Option("--network", metavar="LIST", help="Network files, each of which is a machine of its own.")
    ] = None,
    dynamic: Annotated[_List, Option(metavar="LIST", help="Of static, rigid and eager.  [default: static]")] = None,
    plans: Annotated[bool, Option("--plans", help="Build verified plans, though no option needs them.")] = False,
    methods: Annotated[
        _List, Option("--method", "--methods", metavar="LIST", help="Such as auto,bury.  [default: auto]")
    ] = None,
    protocols: Annotated[
        _List,
        Option(
            "--protocol", metavar="LIST", help="Of auto, edges, vcg, cut-rank, relay and disentangle.  [default: auto]"
        ),
    ] = None,
    seeds: Annotated[_List, Option("--seed", "--seeds", metavar="LIST", help="Such as 0-4.  [default: 0]")] = None,
    effort: options.Effort = "default",
    scheduler: options.Scheduler = None,
    retry: Annotated[bool, Option("--retry", help="Run the cases that failed before again.")] = False,
    translation: options.Translation = None,
    format: options.Format = None,
    index: options.Index = None,
    header: options.Header = None,
    columns: options.Columns = None,
    output: Annotated[Path, Option("-o", "--output", metavar="FILE", help="The CSV file to add to.")] = _DEFAULT_OUTPUT,
    plot: options.Plot = None,
    as_json: options.Json = False,
) -> None:
    """Cost every combination of inputs, machines, methods and seeds into a CSV file. A rerun resumes it.

    A LIST has commas between its values. Each row comes from a verified plan if you describe the machines by more than
    -k, or ask for several protocols or for disentangle. Otherwise it has only a partition's costs.
    """
    from hamlets.base.pictures import renderer_for
    from hamlets.base.workers import cluster
    from hamlets.base.writing import write_whole
    from hamlets.inputs.readers.builder import FileOptions
    from hamlets.sweep.axes import Axes, builds_plans, cases_of
    from hamlets.sweep.costs import measure_costs
    from hamlets.sweep.entry import sweep as run_sweep
    from hamlets.sweep.picture import draw
    from hamlets.sweep.sources import Sources
    from hamlets.sweep.table import typed
    from protocols.sweeping.measuring import measure_plan

    hamlet_counts = [whole_number(k, "the number of hamlets", 1) for k in _numbers(ks)]
    axes = Axes(
        ks=hamlet_counts,
        methods=_items(methods or ["auto"]),
        protocols=_items(protocols or ["auto"]),
        seeds=_numbers(seeds or ["0"]),
        effort=effort,
        topologies=_items(topologies),
        mayors=_counts(mayors, hamlet_counts, "--mayors"),
        capacities=_counts(capacities, hamlet_counts, "--capacity"),
        dynamic=_items(dynamic),
        plans=plans,
    )
    network_files = _files(networks)
    render = renderer_for(plot) if plot else None
    options.check_outputs([output, plot], inputs=[*inputs, *network_files])

    headings = options.parse_columns(columns)
    sources = Sources(
        {name: name for name in inputs},
        {name: name for name in network_files},
        FileOptions(format, index, header, headings),
        translation,
    )
    cases = cases_of(axes, sources)
    measure = measure_plan if builds_plans(axes, sources) else measure_costs
    try:
        with cluster(scheduler) as executor, progress_bar("Sweeping") as progress:
            swept = run_sweep(cases, sources, measure, output, executor=executor, retry=retry, progress=progress)
    except KeyboardInterrupt:
        note(f"Interrupted. The finished cases are in {output}, and the same command goes on from there.")
        raise
    if plot and render:
        write_whole(plot, render(draw(map(typed, swept.rows))))
    total = len(swept.rows)
    if as_json:
        print(json.dumps({"output": str(output), "cases": total, "resumed": swept.resumed, "failed": swept.failed}))
    else:
        print(f"{output}: {counted(total, 'case')}, {swept.resumed:,} there already, {swept.failed:,} failed")


def _items(lists: _List) -> list[str]:
    """An option may be repeated, and each time be a list with commas."""
    return ",".join(lists).split(",") if lists else []


def _numbers(lists: _List) -> list[int]:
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


def _counts(lists: _List, ks: list[int], option: str) -> list[int | tuple[int, ...]]:
    """The axis of mayors or of capacities, on which 1+2+1 is one value with a number for each hamlet."""
    from hamlets.sweep.axes import check_not_per_hamlet
    from hamlets.sweep.table import PER_HAMLET

    values: list[int | tuple[int, ...]] = []
    for text in lists or []:
        if PER_HAMLET not in text and "-" not in text:
            check_not_per_hamlet(_numbers([text]), ks, f"{option} {text}", per_hamlet=text.replace(",", PER_HAMLET))
        for item in _items([text]):
            if PER_HAMLET in item:
                values.append(tuple(parse_count(part, f"each number of {option}") for part in item.split(PER_HAMLET)))
            else:
                values += [whole_number(count, option, 1) for count in _numbers([item])]
    return values


def _files(lists: _List) -> list[str]:
    """The files in such lists. A file's own name may hold a comma."""
    names = [name for text in lists or [] for name in ([text] if os.path.isfile(text) else _items([text]))]
    if "" in names:
        raise InputError("--network has an empty name in its list")
    return names
