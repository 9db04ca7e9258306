"""Start the worker, wait for it, and say clearly what went wrong."""

import contextlib
import importlib.metadata
import json
import os
import signal
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from hamlets.base.errors import InputError, missing_extra
from julia_bridge import worker

_STDERR = 2
_QUOTED_CHARACTERS = 300  # from the end of a crashed worker's output: a few lines, where the cause usually stands
_MANIFESTS = ("Manifest.toml", "JuliaManifest.toml", "Manifest-v*.toml", "JuliaManifest-v*.toml")
# What PythonCall.jl prints beside a juliacall of another version: the assertion that compares the two, or, if it is
# too old to notice that Python started it, its surprise at finding juliacall there.
_SIGNS_OF_MISMATCH = ("AssertionError: pystr_asstring(jl.__version__)", "'juliacall' module already exists")


class JuliaError(InputError):
    """Julia could not be asked: it is missing, it crashed, or it ran out of time."""


def install() -> str:
    """Download Julia if need be, and QuantumHamlets.jl at the commit that was recorded. Return Julia's version.

    Nothing else in the toolkit downloads anything.
    """
    if _has_own_julia():
        raise JuliaError(f"you have chosen your own Julia, which is left as it is; {_how_to_add_packages()}")
    return str(ask({"install": True}, timeout=None)["version"])


def ask(request: dict[str, Any], timeout: float | None) -> dict[str, Any]:
    """Put a request to a fresh worker and return its answer. `worker` describes both."""
    installing = bool(request.get("install"))
    environment = worker.environment(os.environ, installing)
    if not installing:
        _check_manifests()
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
        printed = log_file.read_text("utf-8", errors="replace")
        try:  # an answer counts even if Julia then crashes on its way out
            answer: dict[str, Any] = json.loads(answer_file.read_text())
        except (OSError, ValueError):
            if status is None:
                message = f"Julia gave no answer within {timeout:g} s and was stopped; raise the timeout"
            else:
                message = _explain_crash(status, printed)
            raise JuliaError(message) from None
    if "failed" in answer:
        raise JuliaError(explain_failure(answer["failed"], answer["cause"], printed))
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
    return any(os.environ.get(name) for name in worker.OWN_JULIA)


def _needed_python_call() -> str:
    """The version that PythonCall.jl must have, which is juliacall's. Importing juliacall to ask would start Julia."""
    try:
        return importlib.metadata.version("juliacall")
    except importlib.metadata.PackageNotFoundError:
        raise JuliaError(explain_failure("extra", "")) from None


def _check_manifests() -> None:
    """Refuse a user's project whose PythonCall.jl is known to be wrong. In doubt, Julia decides."""
    project = os.environ.get("PYTHON_JULIACALL_PROJECT") or os.environ.get("PYTHON_JULIAPKG_PROJECT")
    if not project:
        return
    folder = Path(project).parent if os.path.isfile(project) else Path(project)
    # A project may keep a manifest for each version of Julia, and which one Julia will read is not known yet.
    versions = [_python_call_in(manifest) for pattern in _MANIFESTS for manifest in sorted(folder.glob(pattern))]
    if versions and None not in versions and _needed_python_call() not in versions:
        raise JuliaError(_explain_mismatch(f"the project {project} has version {versions[0]}"))


def _python_call_in(manifest: Path) -> str | None:
    """The version of PythonCall.jl that a manifest fixes, if it can be read and fixes one."""
    try:
        [package] = tomllib.loads(manifest.read_text("utf-8"))["deps"]["PythonCall"]
        return None if "path" in package else str(package["version"])  # a local copy may have changed since
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _how_to_add_packages() -> str:
    if not _has_own_julia():
        return "run `hamlets crosscheck --install`"
    return (
        "in the project that PYTHON_JULIACALL_PROJECT names, run "
        f'`import Pkg; Pkg.add("Graphs"); Pkg.add(url="{worker.URL}", rev="{worker.COMMIT}"); '
        f'Pkg.add(name="PythonCall", version="{_needed_python_call()}")`'
    )


def _explain_mismatch(found: str) -> str:
    needed = _needed_python_call()
    return f"juliacall {needed} needs PythonCall.jl {needed} exactly, but {found}; {_how_to_add_packages()}"


def _explain_crash(status: int, log: str) -> str:
    how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    message = f"the Julia process crashed ({how})"
    last_words = " ".join(log.split())[-_QUOTED_CHARACTERS:]
    if last_words:
        message += f"; it last said: {last_words}"
    return message


def _explain_no_start(cause: str, log: str) -> str:
    if any(sign in cause + log for sign in _SIGNS_OF_MISMATCH):
        return _explain_mismatch("Julia loaded another version")
    # juliacall's exception says only that the start failed. Julia prints the reason.
    errors = [line.removeprefix("ERROR: ") for line in log.splitlines() if line.startswith("ERROR: ")]
    if errors:
        cause += f": {errors[0][:_QUOTED_CHARACTERS]}"
    needed = _needed_python_call()
    settings = f"{' and '.join(worker.OWN_JULIA)} to a Julia 1.11 and a project that holds PythonCall.jl {needed}"
    if _has_own_julia():
        return f"Julia did not start ({cause}); set both {settings}; to add the packages, {_how_to_add_packages()}"
    return f"Julia did not start ({cause}); {_how_to_add_packages()}, or set {settings}"


def explain_failure(stage: str, cause: str, log: str = "") -> str:
    """The message, with its remedy, for a worker that reports a failure at this stage and has printed `log`."""
    if stage == "extra":
        return str(missing_extra("a live cross-check", "julia"))
    if stage == "install":
        return f"installing Julia and QuantumHamlets.jl failed: {cause}"
    if stage == "julia":
        return _explain_no_start(cause, log)
    if stage == "package":
        return f"Julia cannot load QuantumHamlets.jl ({cause}); {_how_to_add_packages()}"
    return f"QuantumHamlets.jl failed ({cause}); the bridge is written for its commit {worker.COMMIT[:7]}"
