"""A text's lines, one at a time, so that a header is judged before the rest takes any memory."""

from collections.abc import Iterator
from itertools import chain

from hamlets.base.errors import InputError, excerpt, parse_count

_BLOCK_CHARACTERS = 2**20  # split at once; a round number, large enough for the loop over blocks to cost nothing


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Every line with its number, from 1."""
    return enumerate(chain.from_iterable(_blocks_of_lines(text)), 1)


def _blocks_of_lines(text: str) -> Iterator[list[str]]:
    start = 0
    while (end := text.find("\n", start + _BLOCK_CHARACTERS)) >= 0:
        yield text[start:end].split("\n")
        start = end + 1
    yield text[start:].split("\n")


def content_lines(text: str, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
    """Each line that is neither blank nor a comment, without the space around it, and with its number."""
    for number, line in numbered_lines(text):
        if (stripped := line.strip()) and not stripped.startswith(comments):
            yield number, stripped


def vertex_from_one(word: str, n: int) -> int:
    """The vertex, counted from 0, that a file calls by a number from 1 to n."""
    number = parse_count(word, "a vertex")
    if not 1 <= number <= n:
        raise InputError(f"vertices are numbered 1 to {n}, but it has {excerpt(word)}")
    return number - 1


def on_line(number: int, error: InputError) -> InputError:
    """The error with its line. In a loop over millions of lines, `located` would take most of the time."""
    return InputError(f"line {number}: {error}")
