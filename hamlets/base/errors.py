"""What the toolkit raises and warns, and the checks of arguments that raise it."""

import operator
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """The input cannot be used. The message names the cause."""


class InputWarning(UserWarning):
    """The input was used, but not all of it: a weight or a self-loop was dropped, say."""


class VerificationError(Exception):
    """A checker rejected a result."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def choose(table: Mapping[str, T], name: object, what: str) -> T:
    """Look a name up; the error lists what would have been accepted."""
    if not isinstance(name, str) or name not in table:
        raise InputError(f"unknown {what} {name!r}; choose from {', '.join(table)}")
    return table[name]


def whole_number(value: Any, what: str, least: int = 0) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return operator.index(value)


def probability(value: Any, what: str) -> float:
    if not isinstance(value, int | float) or not 0 < value <= 1:
        raise InputError(f"{what} must be above 0 and at most 1, not {value!r}")
    return float(value)


def parse_count(text: str, what: str) -> int:
    """Read a count that a person typed or a file holds."""
    text = text.strip()
    if not (text.isascii() and text.isdigit() and len(text) <= 18):
        raise InputError(f"{what} must be a whole number, not {excerpt(text)}")
    return int(text)


def excerpt(text: object) -> str:
    """Quote a user's text for a message, cut to a readable length."""
    quoted = repr(text)
    return quoted if len(quoted) <= 60 else quoted[:57] + "..."


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a file's name or a line's number in front of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def missing_extra(feature: str, extra: str) -> InputError:
    return InputError(f'{feature} needs the extra "{extra}": in the hamlets checkout, run pip install ".[{extra}]"')
