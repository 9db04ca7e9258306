"""The process that holds Julia: `python worker.py REQUEST ANSWER`, both JSON files.

juliacall hangs off the thread that imported it and can segfault, so it runs only here, on a main thread of its own.
This file imports nothing of the toolkit, which keeps Numba's LLVM out of Julia's process.
"""

import importlib.util
import json
import sys
import time
from pathlib import Path
from typing import Any

COMMIT = "2f132c36626f3ab2ed9381445953cc1eec5bd592"
URL = "https://github.com/QuantumSavory/QuantumHamlets.jl"
_PACKAGES = {
    "QuantumHamlets": {"uuid": "6dd259e6-3040-4cc2-aafd-5578a5416026", "url": URL, "rev": COMMIT},
    "Graphs": {"uuid": "86223c79-3864-5bf0-83f7-82e725a168b6"},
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
        return {"version": str(julia.seval("string(VERSION)")), "methods": _answer(julia, request)}
    except Exception as error:
        return {"failed": stage, "cause": _first_line(error)}


def _answer(julia: Any, request: dict[str, Any]) -> dict[str, dict[str, Any]]:
    import numpy as np

    if not request.get("homes"):
        return {}
    k = request["k"]
    answers: dict[str, dict[str, Any]] = {}
    graph = julia.build_graph(request["n"], np.array(request["edges"], np.int64).reshape(-1, 2))
    for method, homes in request["homes"].items():
        answers[method] = answer = {}
        if method in request["partition"]:
            seeded = method == "bury-seeded"
            julia.run_bury(julia.build_graph(4, np.array([[0, 1], [1, 2], [2, 3]])), 2, seeded)  # compiles it
            start = time.perf_counter()
            answer["homes"] = homes = np.array(julia.run_bury(graph, k, seeded)).tolist()
            answer["seconds"] = time.perf_counter() - start
        answer["cut_edges"] = int(julia.count_cut_edges(graph, np.array(homes, np.int64), k))
        if k > 1:
            try:
                answer["vcg"] = int(julia.count_matchings(graph, np.array(homes, np.int64), k))
            except Exception as error:
                if "StackOverflow" not in str(error):
                    raise
                answer["unanswered"] = "its matching cost overflows Julia's stack on a cut this long"
    return answers


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(json.dumps(_serve(json.loads(Path(sys.argv[1]).read_text()))))
