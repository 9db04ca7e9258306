"""`julia_bridge.crosscheck`."""

import time

import hamlets
from hamlets.base.errors import InputError, whole_number
from julia_bridge.comparison import TimedPartition, compare
from julia_bridge.process import ask
from julia_bridge.recordings import recorded_answer
from julia_bridge.report import Report

_BURY_METHODS = ("bury", "bury-seeded")
_LONGEST_TIMEOUT = 1e6  # seconds; a round number beyond any real wait


def crosscheck(
    graph: object, k: int, *, recorded: bool = False, timeout: float = 900, effort: str = "default", seed: int = 0
) -> Report:
    """Run BURY and seeded BURY here and in QuantumHamlets.jl, and have it cost our `auto` partition too.

    Each side runs each of its methods twice and reports the second time, which leaves compilation out.

    Args:
        graph: anything that `hamlets.load` takes.
        k: the number of hamlets.
        recorded: compare with the shipped recordings, without Julia. They cover 52 small cases.
        timeout: the seconds that Julia gets, loading included.
        effort: of `auto`.
        seed: of `auto` and of random generators.

    Raises:
        JuliaError: Julia is missing, crashed or ran out of time.

    >>> crosscheck("grid:6x6", 3, recorded=True).agree
    True
    """
    graph = hamlets.load(graph, seed=seed)
    k = whole_number(k, "the number of hamlets", 1)
    if not 0 < timeout < _LONGEST_TIMEOUT:
        raise InputError(f"the timeout must be above 0 and below a million seconds, not {timeout}")
    methods = _BURY_METHODS if recorded else (*_BURY_METHODS, "auto")
    ours = {}
    for method in methods:
        _time_partition(graph, k, method, effort, seed)  # a first call imports modules and loads or compiles kernels
        ours[method] = _time_partition(graph, k, method, effort, seed)
    if recorded:
        return compare(ours, recorded_answer(graph, k), "recorded")
    julia_can_bury = len(graph) % k == 0
    request = {
        "n": len(graph),
        "k": k,
        "edges": graph.edges.tolist(),
        "partition": _BURY_METHODS if julia_can_bury else (),
        "homes": {method: timed.partition.homes.tolist() for method, timed in ours.items()},
    }
    return compare(ours, ask(request, timeout), "live")


def _time_partition(graph: object, k: int, method: str, effort: str, seed: int) -> TimedPartition:
    """As on Julia's side, the time runs from a built graph to an array of each vertex's hamlet, without the costs."""
    start = time.perf_counter()
    split = hamlets.partition(graph, k, method=method, protocol="vcg", effort=effort, seed=seed)
    return TimedPartition(split, time.perf_counter() - start)
