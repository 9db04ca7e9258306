"""`hamlets crosscheck`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

import hamlets
from hamlets.cli import options
from hamlets.cli.printing import note
from hamlets.cli.running import CHECK_FAILED

if TYPE_CHECKING:
    from julia_bridge import Report

_ASSIGNMENT_WORDS = {True: "same", False: "differs", None: "ours"}  # None: Julia only costed our partition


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
    header: options.Header = None,
    columns: options.Columns = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Compare BURY and the costs with QuantumHamlets.jl, the paper's own package."""
    import julia_bridge
    from hamlets.model.graph import describe
    from julia_bridge.recordings import Case, recorded_cases

    if (source is None) != (k is None) or not (source or recorded or install):
        raise hamlets.InputError("give an INPUT and -k, or else only --recorded or --install")
    if install:
        version = julia_bridge.install()
        note(f"QuantumHamlets.jl is installed for Julia {version}")
    read_as = ""
    if source is not None and k is not None:
        graph, read_as = options.load_input(
            source, translation=translation, format=format, index=index, header=header, columns=columns, seed=seed
        )
        cases = [Case(source, graph, k)]
    elif recorded:
        cases = recorded_cases()
    else:  # only --install
        if as_json:
            print(json.dumps({"installed": True, "julia_version": version}))
        return

    reports = {}
    for case in cases:
        title = f"{case.name}: {describe(case.graph)}; k = {case.k}"
        reports[title] = julia_bridge.crosscheck(
            case.graph, case.k, recorded=recorded, timeout=timeout, effort=effort, seed=seed
        )
    differences = [f"{title}: {difference}" for title, report in reports.items() for difference in report.differences]
    if as_json:
        print(json.dumps(_document(reports, differences, in_detail=source is not None) | options.read_as_key(read_as)))
    else:
        _print_report(reports, differences, read_as, in_detail=source is not None)
    for difference in differences:
        note(f"check failed: {difference}")
    if differences:
        raise Exit(CHECK_FAILED)


def _document(reports: dict[str, Report], differences: list[str], in_detail: bool) -> dict[str, Any]:
    """What `--json` prints. `in_detail` is for a single case, and adds its figures."""
    first = next(iter(reports.values()))
    document: dict[str, Any] = {
        "format": "hamlets-crosscheck/1",
        "agree": not differences,
        "source": first.source,
        "cases": len(reports),
        "julia_version": first.julia_version,
        "differences": differences,
    }
    if in_detail:
        document["unanswered"] = first.unanswered
        document["methods"] = {
            method: {
                "same_assignment": comparison.same_assignment,
                "ours": comparison.ours._asdict(),
                "julia": comparison.julia._asdict(),
            }
            for method, comparison in first.methods.items()
        }
    return document


def _print_report(reports: dict[str, Report], differences: list[str], read_as: str, in_detail: bool) -> None:
    title, first = next(iter(reports.items()))
    print(title if in_detail else f"{len(reports)} cases")
    if read_as:
        print(f"Read as {read_as}")
    how = "recorded earlier; Julia was not run" if first.source == "recorded" else "run live"
    print(f"QuantumHamlets.jl on Julia {first.julia_version}, {how}")
    if in_detail:
        _print_table(first)
    print("\nThe two sides DISAGREE." if differences else "\nThe two sides agree on everything compared.")


def _print_table(report: Report) -> None:
    print()
    _print_line("ours / Julia", "assignment", "cut edges", "matchings", "seconds")
    for method, (ours, julia, same_assignment) in report.methods.items():
        _print_line(
            method,
            _ASSIGNMENT_WORDS[same_assignment],
            _both(ours.cut_edges, julia.cut_edges, ","),
            _both(ours.vcg, julia.vcg, ","),
            _both(ours.seconds, julia.seconds, ".2g"),
        )
    if report.source == "recorded":
        print("Julia's seconds were measured on another machine, when the case was recorded.")
    for gap in report.unanswered:
        print(f"Not compared: {gap}.")


def _print_line(method: str, assignment: str, cut_edges: str, matchings: str, seconds: str) -> None:
    print(f"{method:14}{assignment:>12}{cut_edges:>20}{matchings:>20}{seconds:>22}")


def _both(ours: float | None, julia: float | None, number_format: str) -> str:
    return " / ".join("-" if figure is None else format(figure, number_format) for figure in (ours, julia))
