"""What shows that a table is not the edge list that it could be read as."""

import re

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.cells import ARROW, SPACE, as_number, is_number
from hamlets.inputs.readers.table.end_columns import Ends
from hamlets.inputs.readers.table.reading import EDGE_DATA
from hamlets.inputs.tables import Row

USUAL_WIDTH = 4  # the most columns that edges commonly have without a header: two ends, a weight and a time

_NO_LABEL = re.compile(r"""^[{}]$|(^|[ ,])\{[}'"]""")


def check_labels(body: list[Row], numbers: dict[str, int]) -> None:
    """An arrow, a brace or an edge's data among the labels shows that the rows are not what they seem."""
    for label in numbers:
        if _NO_LABEL.search(label) or ARROW.fullmatch(label):
            line = next(line for line, cells in body if label in cells)
            raise InputError(f"line {line}: {excerpt(label)} stands in the column of a label")


def check_not_entries(body: list[Row], headings: list[str], ends: Ends, labels: dict[str, int]) -> None:
    """A matrix with a row or a column too many or too few has its headings down a side, or only zeros and ones."""
    if len(body) < 3 or len(body[0].cells) < 3:
        return
    is_binary = all(cell in ("0", "1", "0.0", "1.0") for _, c in body for cell in c[ends.first : ends.second + 1])
    words = {heading for heading in headings if heading and not is_number(heading)} - labels.keys()
    sides = {cells[side] for _, cells in body for side in (0, -1)} if len(words) > 2 else set()
    if is_binary or len(words & sides) > 2:
        raise InputError("the rows look like those of a matrix; if they are edges, name their --columns")


def check_data(
    body: list[Row],
    ends: Ends,
    data: set[str],
    labels: dict[str, int],
    separator: str,
    *,
    is_headed: bool,
    is_declared: bool,
) -> None:
    """Refuse what is more likely another kind of table, or a damaged one, than edges with their data."""
    if not data:
        return
    after = ends.second + 1
    words = {cell for cell in data if cell and not is_number(cell) and not cell.startswith(("{", "["))}
    is_ragged = len({len(cells) for _, cells in body} - {1}) > 1 and not is_headed
    # Between spaces, words may be the rest of a label, unless the ends share labels and so are whole.
    may_be_cut = bool(words) and separator == SPACE and not is_headed and not _share_labels(body, ends)
    for line, cells in body if words or is_ragged else ():
        rest = cells[after:]
        starts_with_word = bool(rest) and rest[0] in words
        is_label = any(cell in words and (cell in labels or ARROW.fullmatch(cell)) for cell in rest)
        is_before_dict = starts_with_word and rest[-1].startswith(EDGE_DATA)
        is_suspect = is_label or is_before_dict or (starts_with_word and may_be_cut)
        if (starts_with_word and is_ragged) or (is_suspect and not is_declared):
            raise InputError(
                f"line {line}: expected two labels and perhaps a weight, found {excerpt(' '.join(cells))}; "
                "quote labels that hold spaces, start a title with #, or name the --columns"
            )
        if is_ragged and len(rest) > 1:
            raise InputError(f"line {line}: {len(cells)} columns, unlike other rows; an edge list has one edge a row")
    if not is_declared:
        _check_numbers(body, ends, data)


def _share_labels(body: list[Row], ends: Ends) -> bool:
    joined = [cells for _, cells in body if len(cells) > ends.second]
    return len(joined) == 1 or not {cells[ends.first] for cells in joined}.isdisjoint(c[ends.second] for c in joined)


def _check_numbers(body: list[Row], ends: Ends, data: set[str]) -> None:
    """Rows of numbers may be a matrix that is not square, or have the ends in other columns."""
    advice = "if they are edges, name their --columns"
    width = max(len(cells) for _, cells in body) - (ends.second - 1)
    if any(cell.startswith(EDGE_DATA) for cell in data) and width > 3:
        raise InputError(f"there are cells between the labels and their data; quote labels with spaces, or {advice}")
    if not all(is_number(cell) for cell in data if cell):
        return
    seconds = {cells[ends.second] for _, cells in body if len(cells) > ends.second}
    if not all(map(is_number, seconds)):
        return
    values = set(map(as_number, seconds))
    entries = {as_number(cell) if cell else 0 for cell in data}
    if (
        len(body) == 2
        and ends.second == 1
        and (width > USUAL_WIDTH or len(set(body[0].cells) & set(body[1].cells)) > 2)
    ):
        raise InputError(f"two long rows may list an edge in each column; {advice}")
    is_binary = values | entries <= {0, 1} and 0 in entries and len(body) > 1
    if is_binary or (width > USUAL_WIDTH and 0 in values & entries and len(values) <= len(body) // 2):
        raise InputError(f"the rows look like those of a matrix; {advice}")
    firsts = {as_number(cells[ends.first]) for _, cells in body if is_number(cells[ends.first])}
    if not all(map(float.is_integer, firsts | values)) and (firsts.isdisjoint(values) or 0 in values & entries):
        raise InputError(f"fractions stand in the columns of the labels; {advice}")
