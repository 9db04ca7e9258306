"""Split the text into tokens, one at a time, and say on which line a fault is."""

import re
from typing import NoReturn

from hamlets.base.errors import InputError, excerpt

END = ""  # the token after the last

_STRING = r""""[^"\n]*"|'[^'\n]*'"""
_STRING_OR_COMMENT = re.compile(rf"{_STRING}|//.*|/\*[\s\S]*?(?:\*/|\Z)")
_TOKEN = re.compile(
    rf"""[^\W\d]\w*                          # a name
    | [][(){{}},;]
    | \.?[0-9](?:[eE][-+][0-9]|[\w.])*       # a number, with any unit
    | \$[0-9]+                               # a physical qubit
    | {_STRING}
    | -> | \+\+ | && | \|\| | (?:\*\*|<<|>>|[-+*/%&|^<>=!])=?
    | \S""",
    re.VERBOSE,
)


class LineError(InputError):
    """A fault at a position in the text. Lines are counted only once there is one."""

    def __init__(self, cause: object, position: int) -> None:
        super().__init__(str(cause))
        self.position = position

    def in_text(self, text: str) -> InputError:
        line = text.count("\n", 0, self.position) + 1
        return InputError(f"line {line}: {self}")


def located_at(error: InputError, position: int) -> LineError:
    """The fault at this position, unless it has one."""
    return error if isinstance(error, LineError) else LineError(error, position)


def without_comments(text: str) -> str:
    """Every line keeps its number."""

    def blank(found: re.Match[str]) -> str:
        if not found[0].startswith("/"):
            return found[0]
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            raise LineError("this comment is never closed", found.start()).in_text(text)
        return "\n" * found[0].count("\n") or " "

    return _STRING_OR_COMMENT.sub(blank, text)


def is_name(token: str) -> bool:
    return token[:1].isalpha() or token.startswith("_")


class Tokens:
    """A cursor: `current` is the next token to be taken, and `position` is where it starts."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._matches = _TOKEN.finditer(text)
        self.current = END
        self.position = self._previous_position = 0
        self.take()

    def take(self) -> str:
        taken = self.current
        self._previous_position = self.position
        if found := next(self._matches, None):
            self.current = found[0]
            self.position = found.start()
        else:
            self.current = END
        return taken

    def accept(self, token: str) -> bool:
        """Take this token if it is next."""
        if self.current != token:
            return False
        self.take()
        return True

    def expect(self, token: str) -> None:
        if self.current != token:
            if token == ";":  # it is missing from the line of the token before
                self.position = self._previous_position
            self.unexpected(repr(token))
        self.take()

    def name(self) -> str:
        if not is_name(self.current):
            self.unexpected("a name")
        return self.take()

    def rest_of_line(self) -> str:
        """Take the current token and all after it on its line, as text."""
        end = self._text.find("\n", self.position)
        if end < 0:
            end = len(self._text)
        line = self._text[self.position : end]
        self._matches = _TOKEN.finditer(self._text, end)
        self.take()
        return line

    def unexpected(self, wanted: str) -> NoReturn:
        found = "the end of the file" if self.current == END else excerpt(self.current)
        raise InputError(f"expected {wanted}, but found {found}")
