"""What the toolkit raises and warns, and the checks of arguments that raise it."""

import operator
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

MAX_DIGITS = 18  # any whole number this long fits in 64 bits
_LONGEST_EXCERPT = 60  # characters: half a line, which leaves room for the message around it


class InputError(ValueError):
    """The input cannot be used. The message names the cause."""


class InputWarning(UserWarning):
    """The input was used, but not all of it: a weight or a self-loop was dropped, say."""


class VerificationError(Exception):
    """A checker rejected a result."""


def warn(message: str) -> None:
    """Issue an `InputWarning`, placed at the caller of the function that warns."""
    warnings.warn(message, InputWarning, stacklevel=3)


def choose(table: Mapping[str, T], name: object, what: str) -> T:
    """Look a name up; the error lists what would have been accepted."""
    if not isinstance(name, str) or name not in table:
        raise InputError(f"unknown {what} {name!r}; choose from {', '.join(table)}")
    return table[name]


def whole_number(value: Any, what: str, least: int = 0) -> int:
    """Check an argument, which the message calls `what`. NumPy's integers pass; booleans and floats do not."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return operator.index(value)


def probability(value: Any, what: str) -> float:
    """Check an argument that is a probability other than 0."""
    if not isinstance(value, int | float) or not 0 < value <= 1:
        raise InputError(f"{what} must be above 0 and at most 1, not {value!r}")
    return float(value)


def parse_count(text: str, what: str) -> int:
    """Read a count that a person typed or a file holds."""
    text = text.strip()
    if not (text.isascii() and text.isdigit() and len(text) <= MAX_DIGITS):
        raise InputError(f"{what} must be a whole number, not {excerpt(text)}")
    return int(text)


def excerpt(text: object) -> str:
    """Quote a user's text for a message, cut to a readable length."""
    quoted = repr(text)
    if len(quoted) <= _LONGEST_EXCERPT:
        return quoted
    return quoted[: _LONGEST_EXCERPT - len("...")] + "..."


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, such as "1 edge" or "1,200 edges". Give the plural if it takes more than an s."""
    if count != 1:
        noun = plural or f"{noun}s"
    return f"{count:,} {noun}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a file's name or a line's number in front of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def missing_extra(feature: str, extra: str) -> InputError:
    """The error for a feature whose optional dependencies are not installed."""
    return InputError(f'{feature} needs the extra "{extra}": in the hamlets checkout, run pip install ".[{extra}]"')
