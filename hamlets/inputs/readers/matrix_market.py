"""Matrix Market adjacency matrices, read by scipy."""

import io

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import MAX_EDGES, check_graph_size, check_limit
from hamlets.inputs.objects import from_matrix
from hamlets.inputs.tables import Builder, content_lines
from hamlets.model.graph import Graph


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    from scipy.io import mmread
    from scipy.sparse import coo_array

    banner = next(line for _, line in content_lines(text, ())).lower().split()
    if banner[0].lstrip("%") != "matrixmarket":
        raise InputError("line 1: a Matrix Market file starts with '%%MatrixMarket matrix'")
    lines = list(content_lines(text, ("%",)))
    number, header = lines[0] if lines else (1, "")
    with located(f"line {number}"):
        sizes = [parse_count(word, "each size of the matrix") for word in header.split()]
        if len(sizes) != (2 if "array" in banner else 3) or sizes[0] != sizes[1]:
            raise InputError(f"expected the size of a square matrix, found {excerpt(header.strip())}")
        check_graph_size(sizes[0])
        check_limit(sizes[2] if sizes[2:] else sizes[0] ** 2, 2 * MAX_EDGES, "matrix entries")
        if sizes[2:] and sizes[2] != len(lines) - 1:
            raise InputError(f"the header promises {sizes[2]:,} entries, but {len(lines) - 1:,} follow")
    tidy = [" ".join(["%%MatrixMarket", *banner[1:]]), *(" ".join(line.split()) for _, line in lines), ""]
    try:
        matrix = coo_array(mmread(io.BytesIO("\n".join(tidy).encode())))
    except (ValueError, OverflowError) as error:
        place, _, cause = str(error).partition(": ")
        if place.startswith("Line ") and 0 <= (row := int(place[5:]) - 2) < len(lines):
            raise InputError(f"line {lines[row][0]}: {cause}") from None
        raise InputError(str(error)) from None
    return from_matrix(matrix, first_label=1)
