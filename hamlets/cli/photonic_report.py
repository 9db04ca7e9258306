"""A layout or a lattice as figures for programs, and as a few lines for people."""

from collections.abc import Mapping
from typing import Any

_NOT_FIGURES = ("format", "vertices", "edges", "grid", "verified", "clock_ns", "delay_loss")


def photonic_summary(result: Any, clock: float = 1.0) -> dict[str, Any]:
    """What the checker vouches for comes last, so that no saved detail can stand in for it."""
    from compile_mbqc.result_files import format_of

    program = {"vertices": len(result.graph), "edges": len(result.graph.edges), "grid": result.grid}
    loss = {"clock_ns": clock, "delay_loss": result.photon_loss(clock)}
    return {
        **result.details,
        "format": format_of(result),
        **program,
        **result.figures,
        **loss,
        "verified": result.verified,
    }


def photonic_report(summary: Mapping[str, Any], source: str) -> dict[str, object]:
    return {
        "Graph": f"{source}: {summary['vertices']:,} vertices, {summary['edges']:,} edges",
        "Grid": "x".join(map(str, summary["grid"])),
        **{
            _words(name).capitalize().replace("Qpu", "QPU").replace("qpu", "QPU"): _text(value)
            for name, value in summary.items()
            if name not in _NOT_FIGURES
        },
        "Delay loss": f"{summary['delay_loss']:.3%} for the longest wait, at {summary['clock_ns']:g} ns a layer",
        "Verified": "yes" if summary["verified"] else "no",
    }


def _words(name: str) -> str:
    return name.replace("_", " ")


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{_words(name)} {_text(part)}" for name, part in value.items())
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "over 1e308"}[value]
    return f"{value:,}" if isinstance(value, int) else f"{value:.4g}" if isinstance(value, float) else str(value)
