"""Start the worker, wait for it, and say clearly what went wrong."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hamlets.base.errors import InputError, missing_extra
from julia_bridge import worker

_STDERR = 2
_QUOTED_CHARACTERS = 300  # from the end of a crashed worker's output: a few lines, where the cause usually stands
_OWN_JULIA = ("PYTHON_JULIACALL_EXE", "PYTHON_JULIACALL_PROJECT")  # the variables by which a user chooses a Julia
_ADD_BY_HAND = (
    "in the project that PYTHON_JULIACALL_PROJECT names, run "
    f'`import Pkg; Pkg.add(["Graphs", "PythonCall"]); Pkg.add(url="{worker.URL}", rev="{worker.COMMIT}")`'
)


class JuliaError(InputError):
    """Julia could not be asked: it is missing, it crashed, or it ran out of time."""


def install() -> str:
    """Download Julia if need be, and QuantumHamlets.jl at the commit that was recorded. Return Julia's version.

    Nothing else in the toolkit downloads anything.
    """
    if _has_own_julia():
        raise JuliaError(f"you have chosen your own Julia, which is left as it is; {_ADD_BY_HAND}")
    return str(ask({"install": True}, timeout=None)["version"])


def ask(request: dict[str, Any], timeout: float | None) -> dict[str, Any]:
    """Put a request to a fresh worker and return its answer. `worker` describes both."""
    installing = request.get("install")
    # With Julia handling signals, a stack overflow is an exception rather than a segfault.
    environment = {"PYTHON_JULIACALL_HANDLE_SIGNALS": "yes", **os.environ}
    if not installing:
        environment["PYTHON_JULIAPKG_OFFLINE"] = "yes"
    with tempfile.TemporaryDirectory() as folder:
        request_file = Path(folder, "request.json")
        answer_file = Path(folder, "answer.json")
        log_file = Path(folder, "log")
        request_file.write_text(json.dumps(request))
        # -P keeps the worker's folder off the import path, where our modules could hide a library's.
        command = [sys.executable, "-P", worker.__file__, str(request_file), str(answer_file)]
        with open(log_file, "wb") as log:
            output = _STDERR if installing else log  # an installation is long, so its progress is shown
            status = _run(command, environment, output, timeout)
        try:  # an answer counts even if Julia then crashes on its way out
            answer: dict[str, Any] = json.loads(answer_file.read_text())
        except (OSError, ValueError):
            if status is None:
                message = f"Julia gave no answer within {timeout:g} s and was stopped; raise the timeout"
            else:
                message = _explain_crash(status, log_file.read_text(errors="replace"))
            raise JuliaError(message) from None
    if "failed" in answer:
        raise JuliaError(explain_failure(answer["failed"], answer["cause"]))
    return answer


def _run(command: list[str], environment: dict[str, str], output: Any, timeout: float | None) -> int | None:
    """The exit status, or None after the timeout. Whatever the worker has started goes with it."""
    with subprocess.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
    ) as process:
        try:
            return process.wait(timeout)
        except subprocess.TimeoutExpired:
            return None
        finally:
            if hasattr(os, "killpg"):
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()


def _has_own_julia() -> bool:
    return any(os.environ.get(name) for name in _OWN_JULIA)


def _explain_crash(status: int, log: str) -> str:
    how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    message = f"the Julia process crashed ({how})"
    last_words = " ".join(log.split())[-_QUOTED_CHARACTERS:]
    if last_words:
        message += f"; it last said: {last_words}"
    return message


def explain_failure(stage: str, cause: str) -> str:
    """The message, with its remedy, for a worker that reports a failure at this stage."""
    own_settings = f"{' and '.join(_OWN_JULIA)} to a Julia 1.11 and a project that holds PythonCall"
    if _has_own_julia():
        package_remedy = _ADD_BY_HAND
        julia_remedy = f"set both {own_settings}"
    else:
        package_remedy = "run `hamlets crosscheck --install`"
        julia_remedy = f"{package_remedy}, or set {own_settings}"
    messages = {
        "extra": str(missing_extra("a live cross-check", "julia")),
        "install": f"installing Julia and QuantumHamlets.jl failed: {cause}",
        "julia": f"Julia did not start ({cause}); {julia_remedy}",
        "package": f"Julia cannot load QuantumHamlets.jl ({cause}); {package_remedy}",
        "call": f"QuantumHamlets.jl failed ({cause}); the bridge is written for its commit {worker.COMMIT[:7]}",
    }
    return messages[stage]
