"""A whole number for each vertex, such as its hamlet, from a file or an object."""

import os
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, excerpt, located, parse_count, whole_number
from hamlets.base.limits import MAX_VERTICES
from hamlets.base.paths import file_name
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.tables import Row, column_name, is_number, read_rows
from hamlets.model.graph import Graph, find_vertices
from hamlets.model.labels import label_from_json, labels_to_json

_VALUE_HEADINGS = ("hamlet", "part", "partition", "block", "qpu", "layer")
_LABEL_HEADINGS = ("vertex", "node", "label", "name", "qubit")


def vertex_values(source: Any, graph: Graph, what: str) -> Array:
    """Read `what` for every vertex from a path, a mapping by label, or a sequence in the graph's order."""
    if isinstance(source, str | os.PathLike):
        with located(file_name(source)):
            text = read_text(source)
            is_json = re.match(r"\s*[\[{]", text)
            return _from_json(parse_json(text), graph, what) if is_json else _from_table(text, graph, what)
    if isinstance(source, Mapping):
        return _by_label(list(source), list(source.values()), graph, what)
    if not isinstance(source, Iterable):
        raise InputError(f"expected a {what} for each vertex, found {excerpt(source)}")
    values = [whole_number(value, f"a {what}") for value in source]
    if len(values) != len(graph):
        raise InputError(f"{len(values):,} {what}s are given for {len(graph):,} vertices")
    if max(values, default=0) > MAX_VERTICES:
        raise InputError(f"{what} {max(values):,} is out of range")
    return np.array(values, np.int32)


def _by_label(labels: Sequence[Hashable], values: Sequence[Any], graph: Graph, what: str) -> Array:
    vertices = find_vertices(graph, labels)
    found = dict(zip(vertices, values, strict=True))
    if len(found) < len(vertices):
        raise InputError(f"vertex {excerpt(graph.labels[Counter(vertices).most_common(1)[0][0]])} is listed twice")
    if len(found) < len(graph):
        raise InputError(
            f"vertex {excerpt(next(a for v, a in enumerate(graph.labels) if v not in found))} has no {what}"
        )
    return vertex_values([found[v] for v in range(len(graph))], graph, what)


def _from_json(data: Any, graph: Graph, what: str) -> Array:
    if isinstance(data, dict) and isinstance(values := data.get("assignment"), list):  # a plan
        labels = data.get("vertices")
        if isinstance(labels, list) and len(labels) == len(values) and labels != labels_to_json(graph.labels):
            return _by_label([label_from_json(label) for label in labels], values, graph, what)
        data = values
    return vertex_values(data, graph, what)


def _from_table(text: str, graph: Graph, what: str) -> Array:
    rows, names = read_rows(text), list[str]()
    while rows and _is_heading(rows[0], graph):
        names = [column_name(cell) for cell in rows.pop(0).cells]
    if len(rows) == 1 and len(rows[0].cells) == len(graph) > 1:  # all on one line
        rows = [rows[0]._replace(cells=[cell]) for cell in rows[0].cells]
    if not rows or len(rows[0].cells) == 1:
        return vertex_values([_value(row, 0, what, alone=True) for row in rows], graph, what)
    value_column = next(
        (i for heading in (what, *_VALUE_HEADINGS) for i, name in enumerate(names) if name == heading), 1
    )
    label_column = next((i for i, name in enumerate(names) if name in _LABEL_HEADINGS), int(value_column == 0))
    values = [_value(row, value_column, what) for row in rows]
    return _by_label([(*cells, "")[min(label_column, len(cells))] for _, cells in rows], values, graph, what)


def _is_heading(row: Row, graph: Graph) -> bool:
    """A title or a header has no number, and does not start with a vertex unless it names the columns."""
    names = {column_name(cell) for cell in row.cells}
    is_data = any(map(is_number, row.cells)) or row.cells[0] in map(str, graph.labels)
    return not is_data or (not names.isdisjoint(_VALUE_HEADINGS) and not any(map(is_number, row.cells)))


def _value(row: Row, column: int, what: str, alone: bool = False) -> int:
    with located(f"line {row.line}"):
        if column >= len(row.cells) or (alone and len(row.cells) > 1):
            raise InputError(f"expected rows of a {what}, or of a label and a {what}: {excerpt(' '.join(row.cells))}")
        cell = row.cells[column]
        if (
            is_number(cell)
            and not re.search(r",\d{3}$", cell)
            and (number := float(cell.replace(",", "."))).is_integer()
        ):
            cell = f"{number:.0f}"  # as a spreadsheet may write it: 2.0 or 2E+00
        return parse_count(cell, f"a {what}")
