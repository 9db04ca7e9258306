"""One way to call our partitioners and Mt-KaHyPar, with ceil(n / k) villagers in every hamlet."""

import math
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from typing import Any

import hamlets
import protocols

MT_KAHYPAR = "mt-kahypar"
PROTOCOLS = ("vcg", "cut-rank")


def installed(methods: Iterable[str]) -> list[str]:
    """The methods that can run here. It says so if Mt-KaHyPar cannot."""
    if find_spec("mtkahypar"):
        return list(methods)
    print('Mt-KaHyPar is skipped, because it is not installed. To add it: pip install -e ".[benchmarks]"')
    return [method for method in methods if method != MT_KAHYPAR]


def bell_pairs(graph: hamlets.Graph, k: int, method: str, effort: str) -> dict[str, int]:
    """The Bell pairs of a verified plan under each protocol. A method that heeds the protocol runs once for each."""
    options: dict[str, Any] = {"capacity": math.ceil(len(graph) / k)}
    if method == MT_KAHYPAR:
        options["assignment"] = _mt_kahypar(graph, k)  # refused if it overfills a hamlet
    else:
        options.update(method=method, effort=effort)
    return {name: protocols.distribute(graph, k, protocol=name, **options).bell_pairs for name in PROTOCOLS}


def _mt_kahypar(graph: hamlets.Graph, k: int) -> list[int]:
    """Each vertex's hamlet, by hypergraph partitioning with no imbalance.

    There is a net for each closed neighbourhood, so the km1 objective counts, for each vertex, the other hamlets
    that hold a neighbour of it. The deterministic preset gives the same result on any number of threads.
    """
    import mtkahypar

    library = _library()
    context = library.context_from_preset(mtkahypar.PresetType.DETERMINISTIC_QUALITY)
    context.set_partitioning_parameters(k, 0.0, mtkahypar.Objective.KM1)
    context.logging = False
    mtkahypar.set_seed(0)
    nets = [[v, *graph.neighbours(v)] for v in range(len(graph))]
    hypergraph = library.create_hypergraph(context, len(graph), len(nets), nets)
    return list(hypergraph.partition(context).get_partition())


@cache
def _library() -> Any:
    """Mt-KaHyPar may be started only once in a process."""
    import mtkahypar

    threads, print_warnings = 2, False
    return mtkahypar.initialize(threads, print_warnings)
