"""`hamlets compile`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import hamlets
from hamlets.base.errors import parse_count, warn
from hamlets.cli import options
from hamlets.cli.photonic_report import photonic_report, photonic_summary
from hamlets.cli.printing import print_fields, with_reading

_NANOSECONDS_IN_A_SECOND = 1e9


def compile(
    source: Annotated[
        str | None,
        Argument(
            metavar="INPUT", help="A file or a generator, as for distribute. Leave it out to take the one in --plan."
        ),
    ] = None,
    backend: Annotated[str, Option(metavar="NAME", help="oneq, dc-mbqc, oneadapt or stmc.")] = "oneq",
    grid: Annotated[
        str | None, Option(metavar="W[xH]", help="The sites of a layer.  [default: the paper's size]")
    ] = None,
    resource_state: Annotated[
        str | None, Option(metavar="NAME", help="line3, line4, star4, star5, star7, ring4, ring6, or a graph file.")
    ] = None,
    max_link: Annotated[
        int | None, Option(metavar="D", help="The most layers that a photon waits for a fusion.")
    ] = None,
    mapper: Annotated[
        str | None,
        Option(
            metavar="NAME", help="sweep (the default) or oneq; under dc-mbqc also oneadapt; under stmc, auto or stmc."
        ),
    ] = None,
    qpus: Annotated[int | None, Option(metavar="N", help="The number of QPUs.  [default: 4]")] = None,
    topology: options.Topology = None,
    network: options.NetworkFile = None,
    k_max: Annotated[int, Option(metavar="N", help="The most remote links of a QPU in one connection layer.")] = 4,
    partitioner: Annotated[
        str | None, Option(metavar="NAME", help="How to share out the program: hamlets (the default) or modularity.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="NAME", help="How to order the layers: bdir (the default) or list.")
    ] = None,
    refresh: Annotated[
        str | None, Option(metavar="NAME", help="When to refresh: dynamic (the default) or periodic.")
    ] = None,
    no_skew: Annotated[bool, Option("--no-skew", help="Keep each link between layers on one site.")] = False,
    tile: Annotated[
        str | None, Option(metavar="W[xH]", help="The size of a tile, within --grid.  [default: auto]")
    ] = None,
    copies: Annotated[str | None, Option(metavar="N", help="How many copies of the tile run.  [default: auto]")] = None,
    fusion_success: Annotated[
        float | None, Option(metavar="P", help="The chance that a fusion succeeds.  [default: 0.75]")
    ] = None,
    photon_loss: Annotated[
        float | None, Option(metavar="P", help="The chance of losing a photon in a layer.  [default: 0.0005]")
    ] = None,
    failure: Annotated[
        str | None, Option(metavar="NAME", help="What a failure costs: paper (the default) or strict.")
    ] = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="The time for all integer programs together.  [default: 20]")
    ] = None,
    plan: Annotated[Path | None, Option(metavar="FILE", help="Follow a saved plan's partition and network.")] = None,
    hamlet: Annotated[int | None, Option(metavar="H", help="Compile only this hamlet's share of the plan.")] = None,
    clock: Annotated[float, Option(metavar="NS", help="The clock period, for the photon loss in delay lines.")] = 1.0,
    baseline: Annotated[bool, Option("--baseline", help="Add OneQ's cluster-state estimate for a circuit.")] = False,
    output: Annotated[Path | None, Option("-o", "--output", metavar="FILE", help="Save the result as JSON.")] = None,
    plot: options.Plot = None,
    verify: Annotated[bool, Option(help="Check the result.")] = True,
    translation: options.Translation = None,
    format: options.Format = None,
    index: options.Index = None,
    header: options.Header = None,
    columns: options.Columns = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Place a program's resource states and fusions on photonic hardware."""
    import compile_mbqc
    from compile_mbqc.compiling import compilable_sizes
    from hamlets.base.pictures import renderer_for
    from protocols import load_plan

    if source is None and baseline:
        raise hamlets.InputError("give an INPUT")
    if source is None and plan is None:
        raise hamlets.InputError("give an INPUT or a --plan")
    if not 0 < clock < _NANOSECONDS_IN_A_SECOND:
        raise hamlets.InputError(f"the clock period must be above 0 ns and below a second, not {clock}")
    if plot:
        renderer_for(plot)  # refuses an unknown suffix before the work
    options.check_outputs([output, plot], inputs=[source, plan, resource_state, network])
    backend_options: dict[str, Any] = {
        "mapper": mapper,
        "qpus": qpus,
        "topology": topology,
        "network": network,
        "partitioner": partitioner,
        "scheduler": scheduler,
        "refresh": refresh,
        "skew": False if no_skew else None,
        "fusion_success": fusion_success,
        "tile": tile,
        "photon_loss": photon_loss,
        "failure": failure,
        "time_limit": time_limit,
        "copies": _parse_copies(copies),
    }
    # A back end refuses the options of the others, so only those that the user gave are passed on.
    given_options = {name: value for name, value in backend_options.items() if value is not None}

    estimate = compile_mbqc.cluster_baseline(source, seed=seed) if baseline else None
    program, read_as = None, ""
    if source is not None:
        with compilable_sizes():
            program, read_as = options.load_input(
                source, translation=translation, format=format, index=index, header=header, columns=columns, seed=seed
            )
    saved_plan = load_plan(plan, verify=False) if plan else None
    result = compile_mbqc.compile(
        program,
        backend,
        grid=grid,
        resource_state=resource_state,
        k_max=k_max,
        max_link=max_link,
        plan=saved_plan,
        hamlet=hamlet,
        seed=seed,
        verify=verify,
        **given_options,
    )
    if saved_plan is not None:
        _warn_of_plan(saved_plan.partition.graph, program, translation)

    if output:
        result.save(output)
    if plot:
        result.plot(plot)
    summary = photonic_summary(result, clock)
    if estimate is not None:
        summary["baseline"] = estimate._asdict()
    if as_json:
        print(json.dumps(summary | options.read_as_key(read_as)))
    else:
        fields = with_reading(photonic_report(summary, source or str(plan)), read_as)
        fields["Wrote"] = ", ".join(str(path) for path in (output, plot) if path)
        print_fields(fields)


def _warn_of_plan(planned: hamlets.Graph, given: hamlets.Graph | None, translation: str | None) -> None:
    """Say where the program that a plan brings may not be the one that the user has in mind."""
    if translation is not None and (given is None or len(given) != len(planned)):
        warn(f"the plan brings its own translation, so --translation {translation} is not used")
    if given is None and isinstance(planned, hamlets.Program) and planned.inputs and planned.origin is None:
        warn(
            "the plan holds no circuit, so its inputs start in |+>, as a pattern's do; "
            "if it was made from a circuit, give that as INPUT too"
        )


def _parse_copies(text: str | None) -> int | str | None:
    if text is None or text == "auto":
        return text
    return parse_count(text, "the number of copies")
