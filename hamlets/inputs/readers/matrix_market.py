"""Matrix Market adjacency matrices, read by scipy.

A file has a banner, a line of sizes, and the entries: all of them if the banner says `array`, and otherwise one with
its row and column on each line. The sizes are checked here before scipy takes memory for them, and scipy gets a copy
without comments, blank lines or padding.
"""

import io

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import MAX_EDGES, check_graph_size, check_limit
from hamlets.inputs.objects import from_matrix
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.tables import content_lines
from hamlets.model.graph import Graph


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    from scipy.io import mmread
    from scipy.sparse import coo_array

    _, banner = next(content_lines(text, ()))
    signature, *qualifiers = banner.lower().split()
    if signature.lstrip("%") != "matrixmarket":
        raise InputError("line 1: a Matrix Market file starts with '%%MatrixMarket matrix'")
    lines = list(content_lines(text, ("%",)))
    header_line, header = lines[0] if lines else (1, "")
    with located(f"line {header_line}"):
        _check_sizes(header, is_dense="array" in qualifiers, entry_lines=len(lines) - 1)

    tidy_lines = [" ".join(["%%MatrixMarket", *qualifiers])]
    tidy_lines += [" ".join(line.split()) for _, line in lines]
    tidy = "\n".join(tidy_lines) + "\n"
    try:
        matrix = coo_array(mmread(io.BytesIO(tidy.encode())))
    except (ValueError, OverflowError) as error:
        raise InputError(_with_users_line(str(error), [number for number, _ in lines])) from None
    return from_matrix(matrix, first_label=1)


def _check_sizes(header: str, is_dense: bool, entry_lines: int) -> None:
    match [parse_count(word, "each size of the matrix") for word in header.split()]:
        case [rows, columns] if is_dense and rows == columns:
            entries = rows * columns
        case [rows, columns, listed] if not is_dense and rows == columns:
            entries = listed
        case _:
            raise InputError(f"expected the size of a square matrix, found {excerpt(header.strip())}")
    check_graph_size(rows)
    check_limit(entries, 2 * MAX_EDGES, "matrix entries")
    if not is_dense and entries != entry_lines:
        raise InputError(f"the header promises {entries:,} entries, but {entry_lines:,} follow")


def _with_users_line(message: str, line_numbers: list[int]) -> str:
    """scipy's message counts the lines of the tidy copy. Those after its banner came from `line_numbers`."""
    place, _, cause = message.partition(": ")
    if place.startswith("Line "):
        index = int(place.removeprefix("Line ")) - 2  # it counts from 1, and line 1 is the banner
        if 0 <= index < len(line_numbers):
            return f"line {line_numbers[index]}: {cause}"
    return message
