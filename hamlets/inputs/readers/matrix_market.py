"""Matrix Market adjacency matrices.

A file has a banner, a line of sizes, and the entries, one a line. If the banner says `coordinate`, each comes with its
row and column. If it says `array`, they come column by column, and a symmetric matrix gives only its lower triangle.
scipy's reader is not used, because it takes as much of a value as it can parse: `0,5` would become 0, and so no edge.
"""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt, located, parse_count
from hamlets.base.limits import MAX_EDGES, check_limit, check_stated_size
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.entries import Entry, entry_of, is_number
from hamlets.inputs.readers.lines import content_lines, on_line, vertex_from_one
from hamlets.model.graph import Graph, from_listed_edges

_VALUES_PER_ENTRY = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "hermitian", "skew-symmetric")


class _Banner(NamedTuple):
    is_dense: bool
    values_per_entry: int
    symmetry: str


def read(text: str) -> list[Builder]:
    return [lambda: _graph(text)]


def _graph(text: str) -> Graph:
    banner_line, banner_text = next(content_lines(text, ()), (1, ""))
    with located(f"line {banner_line}"):
        banner = _banner(banner_text)
    lines = (line for line in content_lines(text, ("%",)) if line[0] > banner_line)
    header_line, header = next(lines, (banner_line, ""))
    with located(f"line {header_line}"):
        n, promised = _sizes(header, banner)

    places = _dense_places(n, banner.symmetry)
    ends = array("q")
    weighted = False
    listed = 0
    for number, line in lines:
        listed += 1
        if listed > promised:
            continue
        words = line.split()
        try:
            place = next(places) if banner.is_dense else _listed_place(words, n)
            entry = _entry(words if banner.is_dense else words[2:], banner.values_per_entry)
        except InputError as error:
            raise on_line(number, error) from None
        if entry is not Entry.ZERO:
            ends.extend(place)
            weighted |= entry is Entry.WEIGHT
    if listed != promised:
        raise InputError(f"line {header_line}: the header promises {promised:,} entries, but {listed:,} follow")
    return from_listed_edges(range(1, n + 1), ends, weighted=weighted, both_ways=banner.symmetry == "general")


def _banner(line: str) -> _Banner:
    match line.lower().lstrip("%").split():
        case ["matrixmarket", "matrix", "array" | "coordinate" as layout, field, symmetry, *_]:
            if field in _VALUES_PER_ENTRY and symmetry in _SYMMETRIES:
                return _Banner(layout == "array", _VALUES_PER_ENTRY[field], symmetry)
    raise InputError(
        "a Matrix Market file starts with a line such as '%%MatrixMarket matrix coordinate real symmetric', "
        f"not {excerpt(line)}"
    )


def _sizes(header: str, banner: _Banner) -> tuple[int, int]:
    """The numbers of vertices and of entries that follow."""
    match [parse_count(word, "each size of the matrix") for word in header.split()]:
        case [n, columns] if banner.is_dense and n == columns:
            check_stated_size(n)
            check_limit(n * n, 2 * MAX_EDGES, "matrix entries")
            below_diagonal = n * (n - 1) // 2
            return n, {"general": n * n, "skew-symmetric": below_diagonal}.get(banner.symmetry, below_diagonal + n)
        case [n, columns, listed] if not banner.is_dense and n == columns:
            off_diagonal = max(0, listed - n)
            check_stated_size(n, off_diagonal // 2 if banner.symmetry == "general" else off_diagonal)
            return n, listed
    raise InputError(f"expected the size of a square matrix, found {excerpt(header)}")


def _dense_places(n: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """The row and column of each entry of an `array`, in the file's order."""
    for column in range(n):
        first_row = {"general": 0, "skew-symmetric": column + 1}.get(symmetry, column)
        for row in range(first_row, n):
            yield row, column


def _listed_place(words: list[str], n: int) -> tuple[int, int]:
    if len(words) < 2:
        raise InputError(f"expected a row and a column, found {excerpt(words[0])}")
    return vertex_from_one(words[0], n), vertex_from_one(words[1], n)


def _entry(words: list[str], expected: int) -> Entry:
    """What an entry's values say together. Surplus words are let pass only where they cannot hide or undo an edge."""
    if len(words) < expected:
        raise InputError("a value that the banner promises is missing")
    if expected == 0:
        if words and is_number(words[0]) and entry_of(words[0]) is Entry.ZERO:
            raise InputError("the banner says 'pattern', which makes every entry an edge, but this one has the value 0")
        return Entry.ONE
    entry = entry_of(words[0])
    if expected == 2 and entry_of(words[1]) is not Entry.ZERO:  # the imaginary part
        return Entry.WEIGHT
    if entry is Entry.ZERO and len(words) > expected and not words[expected].startswith(("%", "#")):
        raise InputError(f"there are more values than the banner promises: {excerpt(' '.join(words))}")
    return entry
