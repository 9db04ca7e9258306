"""`hamlets crosscheck`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

import hamlets
from hamlets.cli import options
from hamlets.cli.running import note

if TYPE_CHECKING:
    from julia_bridge import Report


def crosscheck(
    source: Annotated[
        str | None, Argument(metavar="[INPUT]", help="As for distribute. Leave it out to check every recording.")
    ] = None,
    k: options.Hamlets = None,
    recorded: Annotated[bool, Option("--recorded", help="Compare with the shipped recordings; run no Julia.")] = False,
    install: Annotated[bool, Option("--install", help="First download Julia and QuantumHamlets.jl.")] = False,
    timeout: Annotated[float, Option(metavar="SECONDS", help="How long Julia gets, loading included.")] = 900,
    effort: options.Effort = "default",
    translation: options.Translation = None,
    format: options.Format = None,
    index: options.Index = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Compare BURY and the costs with QuantumHamlets.jl, the paper's own package."""
    import julia_bridge
    from hamlets.model.graph import describe
    from julia_bridge.recordings import recorded_cases

    if (source is None) != (k is None) or not (source or recorded or install):
        raise hamlets.InputError("give an INPUT and -k, or else only --recorded or --install")
    if install:
        version = julia_bridge.install()
        note(f"QuantumHamlets.jl is installed for Julia {version}")
    if source is not None and k is not None:
        cases = [(source, hamlets.load(source, translation=translation, format=format, index=index, seed=seed), k)]
    elif recorded:
        cases = recorded_cases()
    else:
        if as_json:
            print(json.dumps({"installed": True, "julia_version": version}))
        return
    reports = {
        f"{name}: {describe(graph)}; k = {k}": julia_bridge.crosscheck(
            graph, k, recorded=recorded, timeout=timeout, effort=effort, seed=seed
        )
        for name, graph, k in cases
    }
    differences = [f"{title}: {found}" for title, report in reports.items() for found in report.differences]
    title, first = next(iter(reports.items()))
    if as_json:
        head = {
            "format": "hamlets-crosscheck/1",
            "agree": not differences,
            "source": first.source,
            "cases": len(reports),
        }
        print(
            json.dumps(
                head
                | {"julia_version": first.julia_version, "differences": differences}
                | (_details(first) if source else {})
            )
        )
    else:
        how = "recorded earlier; Julia was not run" if recorded else "run live"
        print(
            f"{title if source else f'{len(reports)} cases'}\nQuantumHamlets.jl on Julia {first.julia_version}, {how}"
        )
        if source:
            _print_table(first)
        print("\nThe two sides DISAGREE." if differences else "\nThe two sides agree on everything compared.")
    for difference in differences:
        note(f"check failed: {difference}")
    raise Exit(1 if differences else 0)


def _details(report: Report) -> dict[str, Any]:
    methods = {
        method: {"same_assignment": same, "ours": ours._asdict(), "julia": julia._asdict()}
        for method, (ours, julia, same) in report.methods.items()
    }
    return {"unanswered": report.unanswered, "methods": methods}


def _print_table(report: Report) -> None:
    print(f"\n{'ours / Julia':14}{'assignment':>12}{'cut edges':>20}{'matchings':>20}{'seconds':>22}")
    for method, (ours, julia, same) in report.methods.items():
        cells = [
            " / ".join("-" if x is None else f"{x:{form}}" for x in pair).rjust(width)
            for *pair, form, width in zip(ours, julia, (",", ",", ".2g"), (20, 20, 22), strict=True)
        ]
        print(f"{method:14}{ {True: 'same', False: 'differs', None: 'ours'}[same]:>12}{''.join(cells)}")
    for gap in report.unanswered:
        print(f"Not compared: {gap}.")
