"""`hamlets.partition`: check the request, then hand it to a partitioner."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, counted, excerpt, warn, whole_number
from hamlets.base.paths import PathLike
from hamlets.dynamic.planning import place, smallest_capacity
from hamlets.dynamic.timeline import TIMELINES, Timeline, layers_of
from hamlets.inputs.loading import load
from hamlets.inputs.network_file import read_network
from hamlets.inputs.vertex_values import vertex_values
from hamlets.model.graph import Graph, find_vertices
from hamlets.model.network import Network, capacities_for, with_capacities
from hamlets.model.topologies import TOPOLOGIES
from hamlets.partitioners.registry import PARTITIONERS
from hamlets.partitioners.search.auto import EFFORTS
from hamlets.partitioners.task import Task
from hamlets.partitioning.result import Partition
from hamlets.transfers.counting import OBJECTIVES

OBJECTIVE_OF = {"auto": "cut-rank"} | {name: name for name in (*OBJECTIVES, "relay")}


def partition(
    graph: object,
    k: int | None = None,
    *,
    method: str = "auto",
    protocol: str = "auto",
    capacity: int | Iterable[int] | None = None,
    mayors: int | Iterable[int] | None = None,
    topology: str | None = None,
    network: Network | PathLike | None = None,
    pinned: Mapping[Any, int] | None = None,
    assignment: object = None,
    refine: bool = False,
    dynamic: str | None = None,
    layers: object = None,
    translation: str | None = None,
    effort: str = "default",
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
    seed: int = 0,
    seed_vertex: Hashable = None,
    samples: int | None = None,
) -> Partition:
    """Split a graph over `k` hamlets so that making its graph state takes few Bell pairs.

    Args:
        graph: anything that `hamlets.load` takes.
        k: the number of hamlets. It may be left out if `capacity` or `assignment` tells.
        method: `auto`, `bury`, `bury-seeded`, `metis`, `kernighan-lin`, `random`, `saran-vazirani` or `exact`.
        protocol: whose cost to minimise: `auto`, `edges`, `vcg`, `cut-rank` or `relay`.
        capacity: villagers in every hamlet, or in each. The default is the least equal capacity that will do.
        mayors: communication qubits in every hamlet, or in each. The default is one.
        topology: `complete` (the default), `line`, `ring`, `star` or `grid`.
        network: a `Network`, or a TOML or JSON file, in place of `mayors` and `topology`.
        pinned: labels that must go to given hamlets.
        assignment: a partition to take as it is: a mapping by label, a sequence in the graph's order, or a file.
        refine: search onward from `assignment`. The result never costs more.
        dynamic: `rigid` or `eager`, to make vertices while others are measured and so reuse villagers.
        layers: for a dynamic plan of a bare graph, each vertex's layer, in any form that `assignment` takes.
        translation: as for `hamlets.load`.
        effort: `fast`, `default` or `max`. It is counted in steps, so the seed fixes the result on any machine.
        time_limit: seconds after which `auto` and `exact` stop. So does `auto` on Ctrl-C, keeping its best.
        executor: where `auto` runs its searches. The default is a pool of threads, one for each core.
        progress: called now and then with the share of the search that is done.
        seed: fixes every random choice.
        seed_vertex: the label from which `bury-seeded` grows the first hamlet.
        samples: how many partitions `random` draws.

    >>> partition("grid:6x6", 3, method="bury").costs
    Costs(cut_edges=15, vcg=9, cut_rank=9, lower_bound=9)
    """
    partitioner = choose(PARTITIONERS, method, "method")
    objective = choose(OBJECTIVE_OF, protocol, "protocol")
    for name, value, owner in (("a seed vertex", seed_vertex, "bury-seeded"), ("a sample count", samples, "random")):
        if value is not None and method != owner:
            raise InputError(f"{name} is for the method {owner}, not {method}")
    choose(EFFORTS, effort, "effort")
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
    if refine and assignment is None:
        raise InputError("refining needs an assignment to start from")
    if assignment is not None and method != "auto":
        raise InputError(f"give an assignment or the method {method}, not both")
    graph = load(graph, translation=translation, seed=seed)
    if not len(graph):
        raise InputError("the graph has no vertices")
    given = None if assignment is None else vertex_values(assignment, graph, "hamlet")
    timelines = _timelines(graph, dynamic, layers)
    if network is not None:
        network, capacity = _given_network(network, k, capacity, mayors, topology)
        k = len(network)
    if given is not None and k is None and not isinstance(capacity, Iterable):
        k = int(given.max()) + 1
    capacities = capacities_for(int(timelines[0].load().max()) if timelines else len(graph), k, capacity)
    if network is None:
        links = choose(TOPOLOGIES, topology or "complete", "topology")(max(1, len(capacities)))
        network = Network(capacities, mayors=1 if mayors is None else mayors, links=links)
    network = with_capacities(network, capacities)
    if protocol == "auto" and max(network.mayors) > 1 and not timelines:
        objective = "relay"
    task = Task(
        graph,
        np.minimum(network.capacities, len(graph)),
        _pins(graph, network, pinned or {}),
        objective,
        network.routes,
        seed=whole_number(seed, "the seed"),
        seed_vertex=-1 if seed_vertex is None else find_vertices(graph, [seed_vertex])[0],
        samples=None if samples is None else whole_number(samples, "the sample count", 1),
        effort=effort,
        time_limit=time_limit,
        start=given,
        executor=executor,
    )
    task = replace(task, progress=progress or task.progress)
    if given is not None:
        _check_given(task, given)
        method = "auto" if refine else "given"
    if capacity is None:
        least = smallest_capacity(task, timelines) if timelines else _least_static_capacity(task)
        task, network = replace(task, capacities=np.full(task.k, least)), with_capacities(network, [least] * task.k)
    if timelines:
        timeline, homes = place(task, timelines, network, method)
        return Partition(graph, network, homes, method, timeline=timeline)
    _check_room(task, network)
    homes = given if given is not None and not refine else partitioner(task)
    return Partition(graph, network, homes, method, task.proved.get("vcg"))


def _given_network(
    source: Network | PathLike, k: int | None, capacity: Any, mayors: object, topology: object
) -> tuple[Network, Any]:
    """The network and the capacity to use: its own, unless it is a file that gives none."""
    network, sized = (source, True) if isinstance(source, Network) else read_network(source)
    if mayors is not None or topology is not None or (sized and capacity is not None):
        raise InputError("the network already gives the mayors, the links and any capacities; leave those options out")
    if k not in (None, len(network)):
        raise InputError(f"k is {k}, but the network has {counted(len(network), 'hamlet')}")
    return network, network.capacities if sized else capacity


def _timelines(graph: Graph, dynamic: str | None, layers: object) -> list[Timeline]:
    if dynamic is None:
        if layers is not None:
            raise InputError("layers are for a dynamic plan; ask for rigid or eager")
        return []
    schedule = choose(TIMELINES, dynamic, "dynamic mode")
    return schedule(graph, layers_of(graph, None if layers is None else vertex_values(layers, graph, "layer")))


def _check_named(highest: int, k: int, what: str) -> None:
    if highest >= k:
        raise InputError(f"{what} hamlet {highest}, but the hamlets are numbered 0 to {k - 1}")


def _pins(graph: Graph, network: Network, pinned: Mapping[Any, int]) -> Array:
    hamlets = [whole_number(h, "a pinned vertex's hamlet") for h in pinned.values()]
    _check_named(max(hamlets, default=0), len(network), "the pins name")
    pins = np.full(len(graph), -1, np.int32)
    pins[find_vertices(graph, list(pinned))] = hamlets
    return pins


def _check_given(task: Task, given: Array) -> None:
    _check_named(given.max(), task.k, "the assignment names")
    if (moved := (task.pinned >= 0) & (task.pinned != given)).any():
        raise InputError(f"the assignment does not put {excerpt(task.graph.labels[moved.argmax()])} where it is pinned")


def _least_static_capacity(task: Task) -> int:
    even = int(task.capacities[0])
    if task.start is not None and (largest := int(np.bincount(task.start).max())) > even:
        warn(f"the assignment is uneven: hamlets get capacity {largest:,} rather than {even:,}")
        return largest
    return even


def _check_room(task: Task, network: Network) -> None:
    n, total = len(task.graph), sum(network.capacities)
    if total < n:
        raise InputError(
            f"the capacities add up to {total:,}, too few for {n:,} vertices; "
            f"{counted(task.k, 'equal hamlet')} would need {-(-n // task.k):,} each"
        )
    fixed, what = (task.pinned[task.pinned >= 0], "pinned") if task.start is None else (task.start, "assigned")
    sizes = np.bincount(fixed, minlength=task.k)
    for h in np.flatnonzero(sizes > network.capacities)[:1]:
        raise InputError(
            f"{sizes[h]:,} vertices are {what} to hamlet {h}, but its capacity is {network.capacities[h]:,}"
        )
