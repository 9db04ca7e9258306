"""What surrounds every command: its exit status, its warnings, and a notice when kernels compile."""

import functools
import json
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

from hamlets.base.errors import InputError, InputWarning, VerificationError
from hamlets.cli.printing import note

# Exit statuses
CHECK_FAILED = 1
BAD_INPUT = 2

_PACKAGES_WITH_KERNELS = ("hamlets", "protocols", "compile_mbqc")


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Wrap a command so that each warning is one line, and each expected error one line and an exit status."""

    @functools.wraps(function)
    def run(**arguments: Any) -> None:
        with warnings.catch_warnings(action="default", category=InputWarning), _compile_notice():
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            try:
                function(**arguments)
            except (InputError, MemoryError) as error:
                _stop(f"error: {_cause(error)}", BAD_INPUT)
            except VerificationError as fault:
                if arguments.get("as_json"):
                    print(json.dumps({"verified": False, "fault": str(fault)}))
                _stop(f"check failed: {fault}", CHECK_FAILED)

    return run


def _cause(error: BaseException) -> str:
    """A `MemoryError` has no text, so neither has an error that passes its text on."""
    link: BaseException | None = error
    while link is not None:
        if isinstance(link, MemoryError):
            traceback.clear_frames(link.__traceback__)  # they hold what filled the memory, and printing needs some
            return "the input needs more memory than this machine has free"
        link = link.__context__
    return str(error)


def _stop(message: str, status: int) -> NoReturn:
    note(message)
    raise typer.Exit(status)


@contextmanager
def _compile_notice() -> Iterator[None]:
    """Say why a first run is slow, once, when Numba starts to compile a kernel of ours."""
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        said = False

        def on_start(self, compiling: Any) -> None:
            if self.said:
                return
            package, _, _ = compiling.data["dispatcher"].__module__.partition(".")
            if package in _PACKAGES_WITH_KERNELS:
                self.said = True
                note("Compiling kernels for this machine; later runs skip this.")

        def on_end(self, compiling: Any) -> None:
            """Numba requires the method; there is nothing to say at the end."""

    with event.install_listener("numba:compile", Notice()):
        yield
