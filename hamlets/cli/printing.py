"""The terminal: standard output holds only the result, and notes and progress go to standard error."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

_STDOUT = 1
_STDERR = 2


def reserve_stdout() -> None:
    """Send whatever C libraries print to standard error, and keep the real standard output for `print`."""
    real_stdout = os.dup(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    sys.stdout = os.fdopen(real_stdout, "w", encoding=sys.stdout.encoding, errors="backslashreplace", buffering=1)


def note(message: object) -> None:
    print(message, file=sys.stderr)


def print_fields(fields: Mapping[str, object]) -> None:
    """Print a report of one named fact to a line, leaving out the empty ones."""
    width = max(map(len, fields)) + 2
    for name, value in fields.items():
        if value:
            print(name.ljust(width) + str(value).replace("\n", "\n" + " " * width))


def with_reading(fields: Mapping[str, object], read_as: str) -> dict[str, object]:
    """A report's fields, with how the file was read right below the graph."""
    return {"Graph": fields["Graph"], "Read as": read_as, **fields}


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None] | None]:
    """A callback for the share done. On a terminal, its first call puts a bar on standard error."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(title, total=1)

    def show(done: float) -> None:
        bar.start()
        bar.update(task, completed=done)

    try:
        yield show
    finally:
        bar.stop()
