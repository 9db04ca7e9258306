"""Which kind of table a file is.

Each kind of reading either accounts for the whole table, and says how well it fits, or raises an `InputError` that
says what it cannot account for. The best fit is taken. If the best are two that give different graphs, or there is
none, the file is refused.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from hamlets.base.errors import InputError, warn
from hamlets.inputs.readers.builder import Content, FileOptions
from hamlets.inputs.readers.table import adjacency_list, adjacency_matrix, edge_list
from hamlets.inputs.readers.table.doubts import check_comments, doubt_labels
from hamlets.inputs.readers.table.edge_checks import USUAL_WIDTH
from hamlets.inputs.readers.table.printed import read_printed
from hamlets.inputs.readers.table.reading import Fit, Reading, UndecidedError
from hamlets.inputs.readers.table.size import check_table_size
from hamlets.inputs.separators import NAMES
from hamlets.inputs.tables import Table, read_lines, read_table
from hamlets.model.graph import from_listed_edges

FORMATS: dict[str, Callable[[Table, FileOptions], Reading]] = {
    "edge-list": edge_list.read,
    "adjacency-list": adjacency_list.read,
    "adjacency-matrix": adjacency_matrix.read,
}
SUFFIXES = (".edgelist", ".edges", ".el", ".csv", ".tsv", ".adjlist")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and looking for some among millions of them takes longer than reading them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def read(text: str, suffix: str, options: FileOptions) -> Content:
    """The graph in a table, and how it was read."""
    if options.header not in (None, True, False):
        raise InputError(f"header must be True, False or None, not {options.header!r}")
    check_table_size(text)
    lines = read_lines(text)
    implied = "edge-list" if options.columns else "adjacency-list" if suffix == ".adjlist" else None
    printed = read_printed(lines, options.format or implied)
    table = printed.table if printed else read_table(lines)
    if not table.rows:
        check_comments(table, (), any_width=True)
        return Content(from_listed_edges((), []), "empty table")
    is_adjlist = suffix == ".adjlist" or adjacency_list.is_from_networkx(table)
    if options.format is None and (printed.lists_neighbours if printed else is_adjlist):
        options = options._replace(format="adjacency-list")

    name, reading = _choose(table, options)
    check_comments(table, reading.labels, any_width=name == "adjacency-list")
    for warning in reading.warnings:
        warn(warning)
    if name != "adjacency-matrix":
        doubt_labels(list(map(str, reading.labels)))
    graph = from_listed_edges(
        reading.labels, reading.edges, directed=reading.directed, weighted=reading.weighted, both_ways=reading.both_ways
    )
    notation = printed.notation if printed else NAMES.get(table.separator, repr(table.separator))
    return Content(graph, ", ".join([_in_words(name), notation, *reading.details]))


def _choose(table: Table, options: FileOptions) -> tuple[str, Reading]:
    if options.columns is not None:
        if options.format not in (None, "edge-list"):
            raise InputError(f"columns are an option for an edge list, not for an {_in_words(options.format)}")
        return "edge-list", edge_list.read(table, options._replace(format="edge-list"))
    if options.format == "edge-list" and (matrix := _unmistakable_matrix(table, options)):
        return "adjacency-matrix", matrix
    if options.format:
        return options.format, FORMATS[options.format](table, options)

    readings: dict[str, Reading] = {}
    faults: dict[str, InputError] = {}
    for name, read_as in FORMATS.items():
        try:
            readings[name] = read_as(table, options)
        except InputError as fault:
            faults[name] = fault
    best = max((reading.fit for reading in readings.values()), default=Fit.POSSIBLE)
    names = [name for name, reading in readings.items() if reading.fit == best]
    undecided = [fault for fault in faults.values() if isinstance(fault, UndecidedError)]
    if undecided and (best < Fit.CERTAIN or isinstance(faults.get("adjacency-matrix"), UndecidedError)):
        raise undecided[-1]
    if not names or (best == Fit.POSSIBLE and "edge-list" in faults and len(table.rows) <= USUAL_WIDTH):
        raise _nothing_fits(faults, names)
    if any(_edge_set(readings[name]) != _edge_set(readings[names[0]]) for name in names[1:]):
        kinds = " or ".join(f"an {_in_words(name)}" for name in names)
        flags = " or ".join(f"--format {name}" for name in names)
        raise InputError(f"this table may be {kinds}, which give different graphs; choose with {flags}")
    return names[0], readings[names[0]]


def _unmistakable_matrix(table: Table, options: FileOptions) -> Reading | None:
    """`--format edge-list` also takes a matrix that cannot be an edge list, as it does in version 0.1.0."""
    try:
        matrix = adjacency_matrix.read(table, options)
    except InputError:
        return None
    is_labelled = not table.rows[0].cells[0]
    return matrix if matrix.fit == Fit.CERTAIN and (is_labelled or not matrix.weighted) else None


def _nothing_fits(faults: dict[str, InputError], possible: list[str]) -> InputError:
    """The edge list's fault comes first, since most tables are meant as one."""
    others = [f"As an {_in_words(name)}: {fault}" for name, fault in faults.items() if name != "edge-list"]
    others += [f"It could be an {_in_words(name)}" for name in possible]
    advice = f"--format takes {', '.join(FORMATS)}"
    return InputError(". ".join([f"{faults['edge-list']} (as an edge list)", *others, advice]))


def _edge_set(reading: Reading) -> set[frozenset[str]]:
    """The graph by its labels' text: each vertex alone, and each edge."""
    names = list(map(str, reading.labels))
    edges = {frozenset((names[u], names[v])) for u, v in reading.edges.tolist()}
    return edges | {frozenset([name]) for name in names}


def _in_words(format: str) -> str:
    return format.replace("-", " ")
