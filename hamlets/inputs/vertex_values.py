"""A whole number for each vertex, such as its hamlet, from a file or an object."""

import os
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, excerpt, located, parse_count, warn, whole_number
from hamlets.base.limits import MAX_VERTICES
from hamlets.base.paths import file_name
from hamlets.inputs.cells import is_number
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.tables import Row, column_name, read_rows
from hamlets.model.graph import Graph, find_vertices
from hamlets.model.labels import label_from_json, labels_to_json

_VALUE_HEADINGS = ("hamlet", "part", "partition", "block", "qpu", "layer")
_LABEL_HEADINGS = ("vertex", "node", "label", "name", "qubit")
_THOUSANDS = re.compile(r",\d{3}$")  # 1,000 may be a thousand or, with a decimal comma, one
_ORDERS = {"graph": "the graph's order", "label": "the order of the labels' numbers"}
_WHOLE_NUMBER = re.compile(r"-?[0-9]{1,18}(\.0*)?")
_SHOWN_LABELS = 6  # in a warning: enough to recognise the order


def vertex_values(source: Any, graph: Graph, what: str, order: str | None = None) -> Array:
    """Read `what` for every vertex from a path, a mapping by label, or a sequence.

    Values without labels are in the graph's order, or with the order `label`, in that of the labels' numbers.
    """
    if order is not None:
        choose(_ORDERS, order, "vertex order")
    if isinstance(source, str | os.PathLike):
        with located(file_name(source)):
            text = read_text(source)
            if text.lstrip().startswith(("[", "{")):
                return _from_json(parse_json(text), graph, what, order)
            return _from_table(text, graph, what, order)
    if isinstance(source, Mapping):
        return _by_label(list(source), list(source.values()), graph, what)
    if not isinstance(source, Iterable):
        raise InputError(f"expected a {what} for each vertex, found {excerpt(source)}")
    return _in_order(_checked(source, graph, what), graph, what, order)


def _in_order(values: Array, graph: Graph, what: str, order: str | None) -> Array:
    """Give bare values to the vertices. Labels 0..n-1 or 1..n suggest a second order, which must not pass unsaid."""
    if order == "graph":
        return values
    numbers = _label_numbers(graph)
    if numbers is None:
        if order == "label":
            raise InputError(f"{what}s in the order of the labels need labels that are different whole numbers")
        return values
    by_label = np.asarray(values[np.argsort(np.argsort(numbers))])
    if order == "label":
        return by_label
    first = min(numbers, default=0)
    if first in (0, 1) and max(numbers, default=0) < first + len(numbers) and not np.array_equal(values, by_label):
        start = ", ".join(map(str, numbers[:_SHOWN_LABELS]))
        warn(
            f"the {what}s have no labels, and were taken in the order in which the vertices first appear "
            f"({start}, ...). If they are for vertex {first}, {first + 1}, {first + 2}, ..., say --vertex-order label; "
            "--vertex-order graph keeps this order"
        )
    return values


def _label_numbers(graph: Graph) -> list[int] | None:
    """Each vertex's label as a number, if they all are different whole numbers."""
    texts = [str(label) for label in graph.labels]
    if not all(map(_WHOLE_NUMBER.fullmatch, texts)):
        return None
    numbers = [int(text.partition(".")[0]) for text in texts]
    return numbers if len(set(numbers)) == len(numbers) else None


def _checked(source: Iterable[Any], graph: Graph, what: str) -> Array:
    """One whole number for each vertex."""
    values = [whole_number(value, f"a {what}") for value in source]
    if len(values) != len(graph):
        raise InputError(f"{len(values):,} {what}s are given for {len(graph):,} vertices")
    if max(values, default=0) > MAX_VERTICES:
        raise InputError(f"{what} {max(values):,} is out of range")
    return np.array(values, np.int32)


def _by_label(labels: Sequence[Hashable], values: Sequence[Any], graph: Graph, what: str) -> Array:
    vertices = find_vertices(graph, labels)
    value_of = dict(zip(vertices, values, strict=True))
    if len(value_of) < len(vertices):
        [(repeated, _)] = Counter(vertices).most_common(1)
        raise InputError(f"vertex {excerpt(graph.labels[repeated])} is listed twice")
    if len(value_of) < len(graph):
        missing = next(v for v in range(len(graph)) if v not in value_of)
        raise InputError(f"vertex {excerpt(graph.labels[missing])} has no {what}")
    return _checked([value_of[v] for v in range(len(graph))], graph, what)


def _from_json(document: Any, graph: Graph, what: str, order: str | None) -> Array:
    """A bare list, an object by label, or a saved plan."""
    is_plan = isinstance(document, dict) and isinstance(document.get("assignment"), list)
    if not is_plan:
        return vertex_values(document, graph, what, order)
    values = document["assignment"]
    labels = document.get("vertices")
    is_labelled = isinstance(labels, list) and len(labels) == len(values)
    # Some labels do not survive JSON, so a plan that lists this graph's own is taken in order.
    if is_labelled and labels != labels_to_json(graph.labels):
        return _by_label([label_from_json(label) for label in labels], values, graph, what)
    return vertex_values(values, graph, what, "graph" if is_labelled else order)


def _from_table(text: str, graph: Graph, what: str, order: str | None) -> Array:
    """Bare numbers, or rows of a label and a number. Either may have a title and a header."""
    rows = read_rows(text)
    headings: list[str] = []
    while rows and _is_heading(rows[0], graph):
        headings = [column_name(cell) for cell in rows.pop(0).cells]
    if len(rows) == 1 and len(rows[0].cells) == len(graph):  # all on one line
        rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]
    if not rows or len(rows[0].cells) == 1:
        return vertex_values([_value(row, 0, what, alone=True) for row in rows], graph, what, order)

    value_column = _value_column(headings, what)
    label_column = _label_column(headings, value_column)
    values = [_value(row, value_column, what) for row in rows]
    labels = [_cell(row, label_column) for row in rows]
    return _by_label(labels, values, graph, what)


def _is_heading(row: Row, graph: Graph) -> bool:
    """A title or a header has no number, and does not start with a vertex unless it names the columns."""
    if any(map(is_number, row.cells)):
        return False
    if any(column_name(cell) in _VALUE_HEADINGS for cell in row.cells):
        return True
    return row.cells[0] not in map(str, graph.labels)


def _value_column(headings: list[str], what: str) -> int:
    """The column headed `what`, or else by another word for a value, or else the second."""
    for heading in (what, *_VALUE_HEADINGS):
        if heading in headings:
            return headings.index(heading)
    return 1


def _label_column(headings: list[str], value_column: int) -> int:
    """The first column headed by a word for a vertex, or else the first that does not hold the values."""
    for column, heading in enumerate(headings):
        if heading in _LABEL_HEADINGS:
            return column
    return 1 if value_column == 0 else 0


def _cell(row: Row, column: int) -> str:
    """A row lacks the empty cells at its end."""
    return row.cells[column] if column < len(row.cells) else ""


def _value(row: Row, column: int, what: str, alone: bool = False) -> int:
    """The number in a column. With `alone`, the row may hold nothing else."""
    with located(f"line {row.line}"):
        if column >= len(row.cells) or (alone and len(row.cells) > 1):
            raise InputError(f"expected rows of a {what}, or of a label and a {what}: {excerpt(' '.join(row.cells))}")
        return parse_count(_plain_digits(row.cells[column]), f"a {what}")


def _plain_digits(cell: str) -> str:
    """Turn a whole number as a spreadsheet may write it (2.0, 2,0 or 2E+00) into digits. Other text stays."""
    if not is_number(cell) or _THOUSANDS.search(cell):
        return cell
    number = float(cell.replace(",", "."))
    return f"{number:.0f}" if number.is_integer() else cell
