"""`hamlets.partition`: check the request, resolve the machine, and run the method, static or dynamic."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from hamlets.base.errors import InputError, whole_number
from hamlets.base.paths import PathLike
from hamlets.inputs.vertex_values import vertex_values
from hamlets.model.graph import find_vertices
from hamlets.model.network import Network
from hamlets.partitioners.task import Task
from hamlets.partitioning.dynamic import DynamicRequest, dynamic_partition
from hamlets.partitioning.machine import resolve_machine
from hamlets.partitioning.request import (
    IN_PLACE_PROTOCOLS,
    check_assignment,
    check_options,
    check_protocol_applies,
    is_resident,
    loaded,
    may_disentangle,
    objective_for,
    pins_for,
)
from hamlets.partitioning.result import Partition
from hamlets.partitioning.sizes import partitionable_sizes
from hamlets.partitioning.static import static_partition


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
    inputs: str | None = None,
    vertex_order: str | None = None,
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
        protocol: whose cost to minimise: `auto`, `edges`, `vcg`, `cut-rank`, `relay` or `disentangle`.
        capacity: villagers in every hamlet, or in each. The default is the least equal capacity that will do.
        mayors: communication qubits in every hamlet, or in each. The default is one.
        topology: `complete` (the default), `line`, `ring`, `star` or `grid`.
        network: a `Network`, or a TOML or JSON file, in place of `mayors` and `topology`.
        pinned: vertices that must go to given hamlets, by label. A circuit's qubit, such as `q[0]`, stands for its
            input and its output vertex, and `q[0].input` or `q[0].output` for one of them.
        assignment: a partition to take as it is: a mapping by label, a sequence in the graph's order, or a file.
        refine: search onward from `assignment`. The result never costs more.
        dynamic: `rigid` or `eager`, to make vertices while others are measured and so reuse villagers.
        layers: for a dynamic plan of a bare graph, each vertex's layer, in any form that `assignment` takes.
        vertex_order: for an `assignment` or `layers` without labels: `graph`, or `label` for vertex 0, 1, 2, ...
            The default is `graph`, with a warning if the labels are 0..n-1 or 1..n and the two differ.
        inputs: `lazy` (the default) makes each of a circuit's inputs when it is first needed. `resident` has them all
            there from the start, in any state.
        translation: as for `hamlets.load`. Without one, a dynamic plan may take either; the result's `graph` tells.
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
    check_options(
        method=method,
        protocol=protocol,
        effort=effort,
        time_limit=time_limit,
        seed_vertex=seed_vertex,
        samples=samples,
        has_assignment=assignment is not None,
        refine=refine,
    )
    with partitionable_sizes(method, k, protocol):
        graph, translations = loaded(graph, translation, seed)
    if not len(graph):
        raise InputError("the graph has no vertices")
    check_protocol_applies(protocol, graph, is_dynamic=dynamic is not None)
    given = None if assignment is None else vertex_values(assignment, graph, "hamlet", vertex_order)
    resident = is_resident(graph, inputs)
    request = None
    if dynamic is not None:
        names_vertices = bool(pinned) or given is not None or seed_vertex is not None
        in_place = dynamic == "eager" and method == "auto" and protocol in IN_PLACE_PROTOCOLS and not names_vertices
        request = DynamicRequest(
            graph, dynamic, layers, resident, None if names_vertices else translations, in_place, vertex_order
        )
    elif layers is not None:
        raise InputError("layers are for a dynamic plan; ask for rigid or eager")
    machine = resolve_machine(
        most_alive=request.most_alive if request else len(graph),
        k=k,
        capacity=capacity,
        mayors=mayors,
        topology=topology,
        network=network,
        assignment=given,
    )
    task = Task(
        graph,
        np.minimum(machine.network.capacities, len(graph)),
        pins_for(graph, machine.network, pinned or {}),
        objective_for(protocol, machine.network, is_dynamic=request is not None),
        machine.network.routes,
        seed=whole_number(seed, "the seed"),
        seed_vertex=-1 if seed_vertex is None else find_vertices(graph, [seed_vertex])[0],
        samples=None if samples is None else whole_number(samples, "the sample count", 1),
        effort=effort,
        time_limit=time_limit,
        start=given,
        executor=executor,
        may_disentangle=method == "auto" and may_disentangle(protocol, graph, is_dynamic=request is not None),
    )
    if progress:
        task = replace(task, progress=progress)
    if given is not None:
        check_assignment(task, given)
        method = "auto" if refine else "given"
    if request:
        return dynamic_partition(task, machine, request, method)
    return replace(static_partition(task, machine, method), resident=resident)
