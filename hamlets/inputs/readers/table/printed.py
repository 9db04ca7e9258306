"""Lists and dicts as Python and NumPy print them, and lines such as `a: b, c`.

The text is only cut at its brackets and commas; nothing is evaluated. The cells then go to the same readings as those
of any other table.
"""

import re
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.cells import SPACE
from hamlets.inputs.tables import Lines, Row, Table

_OPENING = ("(", "[", "{")
_CLOSING = (")", "]", "}")
_START = re.compile(r"\s*(?:\w+\s*=\s*)?(?P<call>(?:\w*View|(?:np\.)?array|matrix|tensor|dict_keys)\()?(?=[(\[{])")
_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_TOKEN = re.compile(rf"{_STRING}|[()\[\]{{}},:]|[^\s()\[\]{{}},:]+")
_ESCAPES = {r"\\": "\\", r"\'": "'", r"\"": '"', r"\t": "\t", r"\n": "\n"}
_NUMPY_SCALAR = re.compile(r"np\.(?:u?int\d+|float\d+|str_)\((.*)\)")
_VERTEX_AND_NEIGHBOURS = re.compile(r"\s*([^\s,;:]+)\s*:(\s.*|)")


class Printed(NamedTuple):
    """The cells of such a text."""

    table: Table
    notation: str  # for the report
    lists_neighbours: bool


def read_printed(lines: Lines, format: str | None) -> Printed | None:
    """None if the text is in none of these notations. The format is the kind of table, if the user has said it."""
    if not lines.texts:
        return None
    if start := _START.match(lines.texts[0]):
        return _python(lines, start)
    return _vertices_with_colons(lines, format)


def _python(lines: Lines, start: re.Match[str]) -> Printed | None:
    text = "\n".join(lines.texts)[start.end() :]
    outermost = _items(text, at_spaces=True)
    if start["call"]:
        outermost = outermost[:1]  # what follows is an argument such as the dtype
    if not outermost or not all(_is_group(item) for item in outermost):
        if start["call"] or re.match(r"\[\s*[(\[]|\{\s*[('\"\d]", text):
            raise InputError(f"line {lines.numbers[0]}: the brackets of this printed list do not pair up")
        return None

    if len(outermost) == len(lines.texts) > 1:  # one row to a line
        return _printed(lines, list(map(_cells, outermost)), lines.numbers)
    if len(outermost) > 1:
        is_one_line_of_edges = len(lines.texts) == 1 and len(outermost) > 2 and not outermost[-1].startswith("{")
        if not is_one_line_of_edges:
            return None  # a table whose labels are tuples
        items = outermost
    else:
        items = _contents(outermost[0])
    numbers = _line_numbers(lines, text, items)
    if text.startswith("{") and items and len(_items(items[0], at=":")) == 2:
        return _printed(lines, list(map(_dict_entry, items)), numbers, lists_neighbours=True)
    if not any(map(_is_group, items)):
        return _printed(lines, [list(map(_label, items))], lines.numbers[:1])
    printed = _printed(lines, list(map(_cells, items)), numbers)
    if items[0].startswith("("):  # tuples come from networkx, which writes no index, as with spaces
        return printed._replace(table=printed.table._replace(separator=SPACE))
    return printed


def _printed(lines: Lines, cells: list[list[str]], numbers: list[int], lists_neighbours: bool = False) -> Printed:
    rows = list(map(Row, numbers, cells))
    if not lists_neighbours:
        for line, row in rows:
            if len(row) != len(cells[0]) or len(row) < 2:
                raise InputError(f"line {line}: a printed list holds edges or a matrix's rows, not {excerpt(row)}")
    return Printed(Table(rows, rows, ",", lines.comments), "printed from Python", lists_neighbours)


def _line_numbers(lines: Lines, text: str, items: list[str]) -> list[int]:
    """The line on which each item starts."""
    numbers = []
    row = position = 0
    for item in items:
        found = text.index(item, position)
        row += text.count("\n", position, found)
        numbers.append(lines.numbers[min(row, len(lines.numbers) - 1)])
        row += item.count("\n")
        position = found + len(item)
    return numbers


def _items(text: str, at: str = ",", at_spaces: bool = False) -> list[str]:
    """The text cut outside brackets and strings, up to a bracket that closes none.

    With `at_spaces`, it is cut at white space too, and only groups in brackets are wanted: the first other item ends
    the list, which spares a long table that merely starts with a bracket.
    """
    items = []
    depth = end = 0
    begin = None
    for token in _TOKEN.finditer(text):
        if depth == 0 and token[0] in _CLOSING:
            break
        if depth == 0 and begin is not None and (token[0] == at or at_spaces):
            items.append(text[begin:end])
            begin = None
            if at_spaces and not _is_group(items[-1]):
                break
        if begin is None and token[0] != at:
            begin = token.start()
        depth += (token[0] in _OPENING) - (token[0] in _CLOSING)
        end = token.end()
    if begin is not None:
        items.append(text[begin:end] + ("..." if depth else ""))
    return items


def _is_group(item: str) -> bool:
    return item.startswith(_OPENING) and item.endswith(_CLOSING)


def _contents(group: str) -> list[str]:
    """The items inside brackets. NumPy prints no commas between them."""
    inside = group[1:-1]
    items = _items(inside)
    if len(items) == 1 and not group.startswith("{") and not inside.rstrip().endswith(","):
        items = re.findall(rf"\[[^\[\]]*\]|{_STRING}|\S+", inside) if "(" not in inside else items
    if "..." in items:
        raise InputError("this printed array is cut short with ...; save it with numpy.savetxt")
    return items


def _cells(item: str) -> list[str]:
    return list(map(_label, _contents(item))) if _is_group(item) else [item]


def _dict_entry(item: str) -> list[str]:
    """A vertex and its neighbours, which may be the keys of another dict."""
    vertex, *values = _items(item, at=":")
    if len(values) != 1 or not (_is_group(values[0]) or values[0] == "set()"):
        raise InputError(f"a printed dict gives each vertex a list of neighbours, not {excerpt(item)}")
    neighbours = [] if values[0] == "set()" else _contents(values[0])
    return [_label(vertex), *(_label(_items(neighbour, at=":")[0]) for neighbour in neighbours if neighbour != ":")]


def _label(item: str) -> str:
    """A string without its quotes. Anything else stays as it is printed."""
    if scalar := _NUMPY_SCALAR.fullmatch(item):
        item = scalar[1]
    if re.fullmatch(_STRING, item):
        return re.sub(r"\\.", lambda escape: _ESCAPES.get(escape[0], escape[0]), item[1:-1])
    return item


def _vertices_with_colons(lines: Lines, format: str | None) -> Printed | None:
    """Lines such as `a: b c` or `a: [b, c]`, unless the colons belong to the labels of an edge list."""
    rows = []
    for number, text in zip(lines.numbers, lines.texts, strict=True):
        entry = _VERTEX_AND_NEIGHBOURS.fullmatch(text)
        if not entry:
            return None
        listed = entry[2].strip()
        listed = listed[1:-1] if _is_group(listed) else listed
        neighbours = _items(listed) if "," in listed else listed.split()
        rows.append(Row(number, list(map(_label, [entry[1], *neighbours]))))
    vertices = {cells[0] for _, cells in rows}
    all_neighbours = {cell for _, cells in rows for cell in cells[1:]}
    if vertices.isdisjoint(all_neighbours) and format != "adjacency-list":
        if format or len(vertices) < len(rows) or any(":" in neighbour for neighbour in all_neighbours):
            return None
        raise InputError(
            f"line {lines.numbers[0]}: {excerpt(lines.texts[0])} may be a vertex and its neighbours, or an edge with a "
            "colon in a label; choose with --format adjacency-list or --format edge-list"
        )
    return Printed(Table(rows, rows, SPACE, lines.comments), "a colon after each vertex", True)
