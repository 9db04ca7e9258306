"""Check what a caller asks of `hamlets.partition`, and put it in terms of vertex numbers."""

import math
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, counted, excerpt, whole_number
from hamlets.dynamic.timeline import TIMELINES, Timeline, layers_of
from hamlets.inputs.loading import load
from hamlets.inputs.vertex_values import vertex_values
from hamlets.model.graph import Graph, find_vertices
from hamlets.model.network import Network
from hamlets.model.program import Program, is_state
from hamlets.partitioners.registry import PARTITIONERS
from hamlets.partitioners.search.auto import EFFORTS
from hamlets.partitioners.task import Task
from hamlets.transfers.counting import PAIRS_SPENT
from hamlets.transfers.disentangling.planning import check_vertices, has_open_inputs

# For each protocol that may be asked for, the one whose cost the search minimises.
OBJECTIVE_OF = {"auto": "cut-rank"} | {name: name for name in (*PAIRS_SPENT, "relay")} | {"disentangle": "cut-rank"}
ANY_TRANSLATION = ("simplified", "plain")
IN_PLACE_PROTOCOLS = ("auto", "cut-rank", "relay")  # the others count their pairs on a graph that is cut once
_INPUTS = {"lazy": False, "resident": True}


class Loaded(NamedTuple):
    """A graph, with the translations of its circuit that a dynamic plan may take in its place."""

    graph: Graph
    translations: tuple[str, ...]


def loaded(source: object, translation: str | None, seed: int) -> Loaded:
    """A program that the caller already holds is meant as it is, and so is a translation that the caller names."""
    if isinstance(source, Loaded):
        return source
    graph = load(source, translation=translation, seed=seed)
    return Loaded(graph, () if isinstance(source, Graph) else translations_for(translation))


def translations_for(translation: str | None) -> tuple[str, ...]:
    return ANY_TRANSLATION if translation is None else (translation,)


def check_options(
    *,
    method: str,
    protocol: str,
    effort: str,
    time_limit: float | None,
    seed_vertex: Hashable,
    samples: int | None,
    has_assignment: bool,
    refine: bool,
) -> None:
    """Refuse what is wrong whatever the graph, before any time goes into reading it."""
    choose(PARTITIONERS, method, "method")
    choose(OBJECTIVE_OF, protocol, "protocol")
    if seed_vertex is not None and method != "bury-seeded":
        raise InputError(f"a seed vertex is for the method bury-seeded, not {method}")
    if samples is not None and method != "random":
        raise InputError(f"a sample count is for the method random, not {method}")
    choose(EFFORTS, effort, "effort")
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
    if refine and not has_assignment:
        raise InputError("refining needs an assignment to start from")
    if has_assignment and method != "auto":
        raise InputError(f"give an assignment or the method {method}, not both")


def check_protocol_applies(protocol: str, graph: Graph, *, is_dynamic: bool) -> None:
    if protocol != "disentangle":
        return
    if is_dynamic:
        raise InputError("the protocol disentangle needs room for the whole state, so it makes no dynamic plan")
    if has_open_inputs(graph):
        raise InputError(
            "the protocol disentangle prepares one fixed state, but this program has inputs that may be in any state; "
            "use the protocol auto"
        )
    check_vertices(len(graph))


def may_disentangle(protocol: str, graph: Graph, *, is_dynamic: bool) -> bool:
    return protocol in ("auto", "disentangle") and not is_dynamic and not has_open_inputs(graph)


def objective_for(protocol: str, network: Network, *, is_dynamic: bool) -> str:
    """The protocol whose cost the search minimises. Spare mayors let a static plan relay."""
    if protocol == "auto" and max(network.mayors) > 1 and not is_dynamic:
        return "relay"
    return OBJECTIVE_OF[protocol]


def is_resident(graph: Graph, inputs: str | None) -> bool:
    resident = choose(_INPUTS, inputs or "lazy", "kind of inputs")
    if resident and not isinstance(graph, Program):
        raise InputError("resident inputs are for a circuit or a pattern; a bare graph has no inputs")
    if resident and is_state(graph):
        raise InputError("resident inputs are for a circuit or a pattern; a stabilizer state has no inputs")
    return resident


def timelines_for(graph: Graph, dynamic: str, layers: object, vertex_order: str | None) -> list[Timeline]:
    """The timelines to choose from, narrowest first."""
    schedule = choose(TIMELINES, dynamic, "dynamic mode")
    given_layers = None if layers is None else vertex_values(layers, graph, "layer", vertex_order)
    return schedule(graph, layers_of(graph, given_layers))


def pins_for(graph: Graph, network: Network, pinned: Mapping[Any, int]) -> Array:
    """For each vertex, the hamlet that it is pinned to, or -1."""
    hamlets = [whole_number(h, "a pinned vertex's hamlet") for h in pinned.values()]
    _check_hamlet_exists(max(hamlets, default=0), len(network), "the pins name")
    pins = np.full(len(graph), -1, np.int32)
    by_vertex: dict[int, int] = {}
    for vertices, hamlet in zip(_pinned_vertices(graph, list(pinned)), hamlets, strict=True):
        for v in vertices:
            if by_vertex.setdefault(v, hamlet) != hamlet:
                raise InputError(f"vertex {excerpt(graph.labels[v])} is pinned to hamlets {by_vertex[v]} and {hamlet}")
    pins[list(by_vertex)] = list(by_vertex.values())
    return pins


def _pinned_vertices(graph: Graph, names: list[Any]) -> list[tuple[int, ...]]:
    """A name is a vertex's label or a circuit's qubit. `q[0]` is both its ends; `q[0].input` and `q[0].output` one."""
    found: dict[Any, tuple[int, ...]] = {}
    if names and isinstance(graph, Program):
        for qubit, ends in graph.qubits.items():
            found[qubit] = ends
            found[f"{qubit}.input"] = (ends.input,)
            found[f"{qubit}.output"] = (ends.output,)
    labels = [name for name in names if name not in found]
    try:
        found.update((label, (v,)) for label, v in zip(labels, find_vertices(graph, labels), strict=True))
    except InputError as error:
        if not found:
            raise
        raise InputError(f"{error}, and the circuit no such qubit; its first is {excerpt(next(iter(found)))}") from None
    return [found[name] for name in names]


def check_assignment(task: Task, assignment: Array) -> None:
    _check_hamlet_exists(assignment.max(), task.k, "the assignment names")
    moved = (task.pinned >= 0) & (task.pinned != assignment)
    if moved.any():
        raise InputError(f"the assignment does not put {excerpt(task.graph.labels[moved.argmax()])} where it is pinned")


def _check_hamlet_exists(highest: int, k: int, what: str) -> None:
    if highest >= k:
        raise InputError(f"{what} hamlet {highest}, but the hamlets are numbered 0 to {k - 1}")


def check_room(task: Task, network: Network) -> None:
    """The hamlets of a static plan must hold the whole graph, and each the vertices that are fixed to it."""
    n = len(task.graph)
    total = sum(network.capacities)
    if total < n:
        raise InputError(
            f"the capacities add up to {total:,}, too few for {n:,} vertices; "
            f"{counted(task.k, 'equal hamlet')} would need {math.ceil(n / task.k):,} each"
        )
    fixed = task.pinned[task.pinned >= 0] if task.start is None else task.start
    how = "pinned" if task.start is None else "assigned"
    sizes = np.bincount(fixed, minlength=task.k).tolist()
    for h, (size, capacity) in enumerate(zip(sizes, network.capacities, strict=True)):
        if size > capacity:
            raise InputError(f"{size:,} vertices are {how} to hamlet {h}, but its capacity is {capacity:,}")
