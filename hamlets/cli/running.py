"""What every command shares: exit statuses, warnings, and a standard output that holds only the result."""

import functools
import json
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import typer

from hamlets.base.errors import InputError, InputWarning, VerificationError
from hamlets.base.writing import check_writable


def reserve_stdout() -> None:
    """Send whatever C libraries print to standard error, and keep the real standard output for `print`."""
    real = os.dup(1)
    os.dup2(2, 1)
    sys.stdout = os.fdopen(real, "w", encoding=sys.stdout.encoding, errors="backslashreplace", buffering=1)


def note(message: object) -> None:
    print(message, file=sys.stderr)


def _stop(message: str, status: int) -> NoReturn:
    note(message)
    raise typer.Exit(status)


@contextmanager
def _compile_notice() -> Iterator[None]:
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        said = False

        def on_start(self, compiling: Any) -> None:
            if not self.said and compiling.data["dispatcher"].__module__.split(".")[0] in _PACKAGES:
                self.said = True
                note("Compiling kernels for this machine; later runs skip this.")

        def on_end(self, compiling: Any) -> None:
            """Numba requires the method; there is nothing to say at the end."""

    with event.install_listener("numba:compile", Notice()):
        yield


_PACKAGES = ("hamlets", "protocols", "compile_mbqc")


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Give a command the exit statuses: 1 for a failed check, 2 for bad input."""

    @functools.wraps(function)
    def run(**arguments: Any) -> None:
        with warnings.catch_warnings(action="default", category=InputWarning), _compile_notice():
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            try:
                function(**arguments)
            except InputError as error:
                _stop(f"error: {error}", 2)
            except MemoryError:
                _stop("error: the input needs more memory than this machine has free", 2)
            except VerificationError as fault:
                if arguments.get("as_json"):
                    print(json.dumps({"verified": False, "fault": str(fault)}))
                _stop(f"check failed: {fault}", 1)

    return run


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


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | Path | None]) -> None:
    """Refuse, before any work, an output that cannot be written or that would replace another file of this run."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        check_writable(path, folder=path.suffix.lower() == ".netqasm")
        if os.path.realpath(path) in taken:
            raise InputError(f"cannot write {path}: this run already reads or writes that file")
        taken.add(os.path.realpath(path))


def print_fields(fields: Mapping[str, object]) -> None:
    """Print a report of one named fact to a line, leaving out the empty ones."""
    width = max(map(len, fields)) + 2
    for name, value in fields.items():
        if value:
            print(name.ljust(width) + str(value).replace("\n", "\n" + " " * width))
