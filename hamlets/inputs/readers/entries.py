"""What an entry of an adjacency matrix says: no edge, an edge, or an edge with a weight."""

import re
from enum import Enum
from functools import lru_cache

from hamlets.base.errors import InputError, excerpt

# With a decimal point or comma. Fortran writes an exponent with a D.
_NUMBER = re.compile(
    r"[-+]?(?:(?P<digits>[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[ed][-+]?[0-9]+)?|inf|infinity|nan)",
    re.IGNORECASE | re.ASCII,
)


class Entry(Enum):
    ZERO = 0
    ONE = 1
    WEIGHT = 2


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


@lru_cache  # most matrices hold few different values
def entry_of(word: str) -> Entry:
    """The whole word must be a number. It is zero only if all its digits are, however small a float would round it."""
    number = _NUMBER.fullmatch(word)
    if number is None:
        raise InputError(f"expected a number, found {excerpt(word)}")
    if number["digits"] and not number["digits"].strip("0.,"):
        return Entry.ZERO
    value = float(word.lower().replace(",", ".").replace("d", "e"))
    return Entry.ONE if value == 1 else Entry.WEIGHT
