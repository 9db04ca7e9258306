"""Arguments that several commands take, and how they are parsed and checked."""

from __future__ import annotations

import csv
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from hamlets.base.errors import InputError, parse_count
from hamlets.base.writing import check_writable

if TYPE_CHECKING:
    from hamlets.inputs.loading import Described

Input = Annotated[
    str,
    Argument(
        metavar="INPUT",
        help="A graph, OpenQASM or Stim file, - for standard input, or a generator: grid:40x40, regular:6,200, "
        "complete:64, rhg:5, qaoa:100, toric:8, bicycle:72, qft:16, rca:16.",
    ),
]
Hamlets = Annotated[int | None, Option("-k", "--hamlets", metavar="K", help="The number of hamlets (QPUs).")]
Capacity = Annotated[
    str | None,
    Option(metavar="N[,N...]", help="Memory qubits (villagers) in all hamlets, or in each.  [default: ceil(n/k)]"),
]
ProtocolName = Annotated[
    str,
    Option(
        "--protocol",
        metavar="NAME",
        help="auto (the cheapest), edges, vcg, cut-rank, relay or disentangle. The search minimises its cost.",
    ),
]
Mayors = Annotated[
    str | None, Option(metavar="M[,M...]", help="Communication qubits in all hamlets, or in each.  [default: 1]")
]
Topology = Annotated[
    str | None, Option(metavar="NAME", help="complete, line, ring, star or grid.  [default: complete]")
]
NetworkFile = Annotated[Path | None, Option("--network", metavar="FILE", help="Hamlets and links as TOML or JSON.")]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw the result: .png, .svg or .pdf.")]
Pins = Annotated[
    list[str] | None,
    Option("--pin", metavar="LABEL=HAMLET", help="Fix the hamlet of a vertex, or of a circuit's qubit. Repeatable."),
]
Format = Annotated[
    str | None,
    Option(
        "--format",
        metavar="NAME",
        help="The input's format, where its suffix and content do not tell. "
        "A table is an edge-list, an adjacency-list or an adjacency-matrix.",
    ),
]
Index = Annotated[int | None, Option(metavar="I", help="Which graph to take, from 0, if the file holds several.")]
Header = Annotated[
    bool | None,
    Option("--header/--no-header", help="Whether a table's first row is a header.  [default: its content tells]"),
]
Columns = Annotated[
    str | None, Option(metavar="U,V", help="A table's two columns of vertices, by heading or by number from 1.")
]
Effort = Annotated[str, Option(metavar="NAME", help="How long auto searches: fast, default or max.")]
TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Stop auto or exact after this long.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler, not on local cores.")]
Translation = Annotated[
    str | None, Option(metavar="NAME", help="For a circuit: plain or simplified.  [default: simplified]")
]
Seed = Annotated[int, Option(metavar="N", help="Fixes every random choice.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object in place of the report.")]


def parse_columns(text: str | None) -> list[str] | None:
    """The headings or numbers of `--columns`. One that holds a comma is quoted, as in a CSV file."""
    return None if text is None else [name.strip() for row in csv.reader(text.splitlines()) for name in row]


def load_input(
    source: str,
    *,
    translation: str | None,
    format: str | None,
    index: int | None,
    header: bool | None,
    columns: str | None,
    seed: int,
) -> Described:
    """Read INPUT as these options say. A heading that holds a comma is quoted, as in the table itself."""
    from hamlets.inputs.loading import load_described
    from hamlets.inputs.readers.builder import FileOptions

    names = parse_columns(columns)
    return load_described(source, FileOptions(format, index, header, names), translation, seed)


def read_as_key(read_as: str) -> dict[str, str]:
    """What `--json` says of how INPUT was read: nothing, unless it is a file."""
    return {"read_as": read_as} if read_as else {}


def parse_each(text: str | None, what: str) -> int | list[int] | None:
    """One number for every hamlet, or a list with one for each."""
    if text is None:
        return None
    counts = [parse_count(part, what) for part in text.split(",")]
    return counts if len(counts) > 1 else counts[0]


def parse_pins(pins: list[str] | None) -> dict[str, int]:
    """Each pinned vertex's hamlet, by label. A label may itself hold an equals sign."""
    parsed: dict[str, int] = {}
    for pin in pins or []:
        label, equals, number = pin.rpartition("=")
        if not equals:
            raise InputError(f"--pin takes LABEL=HAMLET, not {pin!r}")
        hamlet = parse_count(number, "a pinned vertex's hamlet")
        if parsed.setdefault(label, hamlet) != hamlet:
            raise InputError(f"vertex {label!r} is pinned to two hamlets")
    return parsed


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | Path | None]) -> None:
    """Refuse, before any work, an output that cannot be written or that would replace another file of this run."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        check_writable(path, folder=path.suffix.lower() == ".netqasm")
        if os.path.realpath(path) in taken:
            raise InputError(f"cannot write {path}: this run already reads or writes that file")
        taken.add(os.path.realpath(path))
