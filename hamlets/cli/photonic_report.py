"""A layout or a lattice as figures for programs, and as a few lines for people."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

from hamlets.base.errors import excerpt

# The keys of a summary that the report words itself, or leaves out. Every other key gets a line under its own name.
_NOT_FIGURES = ("format", "vertices", "edges", "grid", "verified", "scope", "unchecked", "clock_ns", "delay_loss")
_LEADING = ("Inputs", "Depth", "Answer cycle", "Fusions", "Remote", "Lifetime", "Longest link", "Measurement wait")


def photonic_summary(result: Any, clock: float = 1.0) -> dict[str, Any]:
    """What `--json` prints. What the checker vouches for comes last, so that no saved detail can stand in for it."""
    from compile_mbqc.results.json_format import format_of
    from compile_mbqc.results.rules import PLUS

    figures = {"depth": result.depth}
    if result.rules is not None:
        figures["answer_cycle"] = result.answer_cycle
    figures |= result.figures
    has_inputs = bool(getattr(result.graph, "inputs", ()))
    inputs = {"inputs": result.rules.inputs if result.rules else PLUS} if has_inputs else {}
    return {
        **{name: value for name, value in result.details.items() if name not in figures},
        "format": format_of(result),
        "vertices": len(result.graph),
        "edges": len(result.graph.edges),
        "grid": result.grid,
        **inputs,
        **figures,
        "clock_ns": clock,
        "delay_loss": result.photon_loss(clock),
        "verified": result.verified,
        **(result.verdict.to_json() if result.verdict else {}),
    }


def photonic_report(summary: Mapping[str, Any], source: str) -> dict[str, object]:
    """A summary's lines for `print_fields`."""
    figures = {_heading(name): _text(value) for name, value in summary.items() if name not in _NOT_FIGURES}
    figures.pop("Graph", None)  # a saved detail must not replace the report's own lines
    figures.pop("Grid", None)
    return {
        "Graph": f"{source}: {summary['vertices']:,} vertices, {summary['edges']:,} edges",
        "Grid": "x".join(map(str, summary["grid"])),
        **{heading: figures[heading] for heading in _LEADING if heading in figures},
        **figures,
        "Delay loss": f"{summary['delay_loss']:.3%} for the longest wait, at {summary['clock_ns']:g} ns a layer",
        "Verified": "yes" if summary["verified"] else "no",
        "Scope": "\n".join(f"{claim}: {finding}" for claim, finding in summary.get("scope", {}).items()),
        "Unchecked": fill(", ".join(map(_printable, summary.get("unchecked", ()))), break_on_hyphens=False),
    }


def _heading(name: str) -> str:
    return _words(name).capitalize().replace("Qpu", "QPU").replace("qpu", "QPU").replace("Pl ratio", "PL ratio")


def _words(name: str) -> str:
    return _printable(name).replace("_", " ")


def _printable(text: str) -> str:
    """A file's own text, quoted if it could start a line of its own or steer the terminal."""
    return text if text.isprintable() else excerpt(text)


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{_words(name)} {_part_text(part)}" for name, part in value.items())
    return _part_text(value)


def _part_text(value: object) -> str:
    if value is None:  # JSON has no infinity, so this stands for a figure that overflows a float
        return "over 1e308"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:.4g}"
    return _printable(value) if isinstance(value, str) else excerpt(value)
