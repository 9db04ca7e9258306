"""The process that holds Julia: `python worker.py REQUEST ANSWER`, both JSON files.

juliacall hangs off the thread that imported it and can segfault, so it runs only here, on a main thread of its own.
This file imports nothing of the toolkit, which keeps Numba's LLVM out of Julia's process.

Vertices and hamlets count from 0 in both files. A request may hold:
    install: true to download Julia and the package first.
    n, edges, k: the graph, and the number of hamlets.
    homes: our partition by each method, as each vertex's hamlet.
    partition: the methods that Julia runs itself. For the others it costs our partition.

An answer holds Julia's `version` and, under `methods`, what it found for each: `cut_edges`; `vcg`, or else perhaps
under `unanswered` why not; and `homes` and `seconds` if it ran the method. After a failure it holds only the `cause`
and, under `failed`, the stage: `extra`, `install`, `julia`, `package` or `call`.
"""

import importlib.util
import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

COMMIT = "2f132c36626f3ab2ed9381445953cc1eec5bd592"
URL = "https://github.com/QuantumSavory/QuantumHamlets.jl"
_PACKAGES = {
    "QuantumHamlets": {"uuid": "6dd259e6-3040-4cc2-aafd-5578a5416026", "url": URL, "rev": COMMIT},
    "Graphs": {"uuid": "86223c79-3864-5bf0-83f7-82e725a168b6"},
}

OWN_JULIA = ("PYTHON_JULIACALL_EXE", "PYTHON_JULIACALL_PROJECT")  # the variables by which a user chooses a Julia
# Options of juliacall, juliapkg and PythonCall can keep Julia from starting (INIT=no, which PythonCall sets in any
# Python that it starts), stop it (DEPWARN=error) or slow the timed code (OPTIMIZE=0). So only those named below pass.
_OPTION_PREFIXES = ("PYTHON_JULIACALL_", "PYTHON_JULIAPKG_", "JULIA_PYTHONCALL_", "__JULIA_PYTHONCALL_")
_USERS_OPTIONS = (*OWN_JULIA, "PYTHON_JULIAPKG_EXE", "PYTHON_JULIAPKG_PROJECT", "PYTHON_JULIACALL_HEAP_SIZE_HINT")
# These name the files of one particular Julia, so they pass only if the user has chosen the Julia too.
_JULIAS_FILES = ("PYTHON_JULIACALL_BINDIR", "PYTHON_JULIACALL_LIB", "PYTHON_JULIACALL_SYSIMAGE", "JULIA_BINDIR")


def environment(inherited: Mapping[str, str], installing: bool) -> dict[str, str]:
    """The environment variables with which to start a worker, given the caller's."""
    # juliacall and Julia would take an empty variable for an empty path.
    given = {name: value for name, value in inherited.items() if value or "JULIA" not in name}
    has_chosen_julia = any(name in given for name in (*OWN_JULIA, "PYTHON_JULIAPKG_EXE"))
    variables = {}
    for name, value in given.items():
        if name in _JULIAS_FILES:
            passes = has_chosen_julia
        else:
            passes = name in _USERS_OPTIONS or not name.startswith(_OPTION_PREFIXES)
        if passes:
            variables[name] = value
    if "JULIA_LOAD_PATH" in variables:  # it must reach the project, "@", and the standard library
        variables["JULIA_LOAD_PATH"] = os.pathsep.join(["@", variables["JULIA_LOAD_PATH"], "@stdlib"])
    return variables | {
        "PYTHON_JULIACALL_INIT": "yes",
        "PYTHON_JULIACALL_HANDLE_SIGNALS": "yes",  # so that a stack overflow is an exception rather than a segfault
        "PYTHON_JULIACALL_THREADS": "1",  # overrides JULIA_NUM_THREADS; BURY uses one thread
        "PYTHON_JULIAPKG_OFFLINE": "no" if installing else "yes",
        "JULIA_PKG_OFFLINE": "false" if installing else "true",
    }


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__


def _install() -> None:
    import juliapkg

    juliapkg.require_julia("1.11")
    for name, where in _PACKAGES.items():
        juliapkg.add(name, **where)
    juliapkg.resolve()


def _serve(request: dict[str, Any]) -> dict[str, Any]:
    if importlib.util.find_spec("juliacall") is None:
        return {"failed": "extra", "cause": ""}
    stage = "install"
    try:  # juliacall and juliapkg raise plain Exception, ValueError, TypeError and more
        if request.get("install"):
            _install()
        stage = "julia"
        import juliacall

        julia = juliacall.newmodule("HamletsBridge")
        stage = "package"
        julia.seval("import Graphs, QuantumHamlets")
        stage = "call"
        julia.seval(Path(__file__).with_name("bridge.jl").read_text("utf-8"))
        return {"version": str(julia.seval("string(VERSION)")), "methods": _answers(julia, request)}
    except Exception as error:
        return {"failed": stage, "cause": _first_line(error)}


def _answers(julia: Any, request: dict[str, Any]) -> dict[str, dict[str, Any]]:
    import numpy as np

    if not request.get("homes"):
        return {}
    k = request["k"]
    graph = julia.build_graph(request["n"], np.array(request["edges"], np.int64).reshape(-1, 2))
    answers = {}
    for method, our_homes in request["homes"].items():
        if method in request["partition"]:
            seeded = method == "bury-seeded"
            _time_bury(julia, graph, k, seeded)  # Julia compiles on a first call
            found = _time_bury(julia, graph, k, seeded)
            answers[method] = found | _costs(julia, graph, found["homes"], k)
        else:
            answers[method] = _costs(julia, graph, our_homes, k)
    return answers


def _time_bury(julia: Any, graph: Any, k: int, seeded: bool) -> dict[str, Any]:
    import numpy as np

    homes, seconds = julia.time_bury(graph, k, seeded)
    return {"homes": np.array(homes).tolist(), "seconds": float(seconds)}


def _costs(julia: Any, graph: Any, homes: list[int], k: int) -> dict[str, Any]:
    import numpy as np

    home_array = np.array(homes, np.int64)
    costs: dict[str, Any] = {"cut_edges": int(julia.count_cut_edges(graph, home_array, k))}
    if k == 1:  # the package's matching cost fails for a single hamlet
        return costs
    try:
        costs["vcg"] = int(julia.count_matchings(graph, home_array, k))
    except Exception as error:
        if "StackOverflow" not in str(error):
            raise
        costs["unanswered"] = "its matching cost overflows Julia's stack on a cut this long"
    return costs


if __name__ == "__main__":
    _, request_file, answer_file = sys.argv
    answer = _serve(json.loads(Path(request_file).read_text()))
    Path(answer_file).write_text(json.dumps(answer))
