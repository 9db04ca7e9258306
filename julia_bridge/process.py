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

_OWN_JULIA = ("PYTHON_JULIACALL_EXE", "PYTHON_JULIACALL_PROJECT")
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
    if any(map(os.environ.get, _OWN_JULIA)):
        raise JuliaError(f"you have chosen your own Julia, which is left as it is; {_ADD_BY_HAND}")
    return str(ask({"install": True}, None)["version"])


def ask(request: dict[str, Any], timeout: float | None) -> dict[str, Any]:
    # With Julia handling signals, a stack overflow is an exception rather than a segfault.
    environment = {"PYTHON_JULIACALL_HANDLE_SIGNALS": "yes", **os.environ}
    if not request.get("install"):
        environment["PYTHON_JULIAPKG_OFFLINE"] = "yes"
    with tempfile.TemporaryDirectory() as folder:
        question, answer, log = (Path(folder, name) for name in ("request.json", "answer.json", "log"))
        question.write_text(json.dumps(request))
        with open(log, "wb") as quiet:  # an installation is long, so its progress goes to standard error
            command = [sys.executable, "-P", worker.__file__, str(question), str(answer)]
            status = _run(command, environment, 2 if request.get("install") else quiet, timeout)
        try:  # an answer counts even if Julia then crashes on its way out
            found: dict[str, Any] = json.loads(answer.read_text())
        except (OSError, ValueError):
            if status is None:
                raise JuliaError(
                    f"Julia gave no answer within {timeout:g} s and was stopped; raise the timeout"
                ) from None
            how = f"{signal.strsignal(-status)}" if status < 0 else f"exit status {status}"
            words = " ".join(log.read_text(errors="replace").split())[-300:]
            raise JuliaError(f"the Julia process crashed ({how})" + f"; it last said: {words}" * bool(words)) from None
    if "failed" in found:
        raise JuliaError(_explain(found["failed"], found["cause"]))
    return found


def _run(command: list[str], environment: dict[str, str], output: Any, timeout: float | None) -> int | None:
    """The exit status, or None after the timeout. Whatever the worker has started goes with it."""
    streams: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
    with subprocess.Popen(command, env=environment, start_new_session=True, **streams) as process:
        try:
            return process.wait(timeout)
        except subprocess.TimeoutExpired:
            return None
        finally:
            if hasattr(os, "killpg"):
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()


def _explain(stage: str, cause: str) -> str:
    own = any(map(os.environ.get, _OWN_JULIA))
    remedy = _ADD_BY_HAND if own else "run `hamlets crosscheck --install`"
    both = f"{' and '.join(_OWN_JULIA)} to a Julia 1.11 and a project that holds PythonCall"
    return {
        "extra": str(missing_extra("a live cross-check", "julia")),
        "install": f"installing Julia and QuantumHamlets.jl failed: {cause}",
        "julia": f"Julia did not start ({cause}); " + (f"set both {both}" if own else f"{remedy}, or set {both}"),
        "package": f"Julia cannot load QuantumHamlets.jl ({cause}); {remedy}",
        "call": f"QuantumHamlets.jl failed ({cause}); the bridge is written for its commit {worker.COMMIT[:7]}",
    }[stage]
