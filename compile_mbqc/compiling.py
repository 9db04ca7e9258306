"""`compile_mbqc.compile`: check the request, hand it to a back end, and check what comes back."""

import inspect
import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

import hamlets
from compile_mbqc import verifying
from compile_mbqc.dc_mbqc.backend import dc_mbqc
from compile_mbqc.feed_forward.rules import rules_for
from compile_mbqc.feed_forward.shots import Noise, log10_shot_success, noise_of
from compile_mbqc.hardware.machine import grid_of, resource_state_of
from compile_mbqc.mapping.job import Job, job_for, share_of
from compile_mbqc.mapping.request import Planned, Request
from compile_mbqc.oneadapt.backend import oneadapt
from compile_mbqc.oneadapt.percolation import pl_estimate
from compile_mbqc.oneq.backend import oneq
from compile_mbqc.results.compiled import Compiled, Lattice
from compile_mbqc.stmc.backend import stmc
from hamlets.base.errors import InputError, choose, whole_number
from hamlets.base.limits import MAX_COMPILED_SIZE, MAX_QPUS, MAX_SHIFTED_MEASUREMENTS, check_limit, size_check
from hamlets.model.graph import describe


class _Backend(NamedTuple):
    run: Callable[..., Compiled]
    resource_state: str  # the default: its paper's


BACKENDS = {
    "oneq": _Backend(oneq, "line3"),
    "dc-mbqc": _Backend(dc_mbqc, "star5"),
    "oneadapt": _Backend(oneadapt, "star7"),
    "stmc": _Backend(stmc, "star5"),
}


def compile(
    source: object,
    backend: str = "oneq",
    *,
    grid: int | tuple[int, int] | str | None = None,
    resource_state: object = None,
    k_max: int = 4,
    max_link: int | None = None,
    plan: Any = None,
    hamlet: int | None = None,
    fusion_success: float | None = None,
    photon_loss: float | None = None,
    translation: str | None = None,
    seed: int = 0,
    verify: bool = True,
    **options: Any,
) -> Any:
    """Place every resource state and fusion (a `Layout`), or with OneAdapt every logical cell (a `Lattice`).

    Args:
        source: anything that `hamlets.load` takes, or None for the graph of `plan`.
        backend: `oneq`, `dc-mbqc`, `oneadapt` or `stmc`.
        grid: the sites of a layer, such as 7 or (20, 13). The default is the paper's size, or the next that works.
        resource_state: `line3`, `line4`, `star4`, `star5`, `star7`, `ring4`, `ring6`, or any small graph.
        k_max: the most remote links of a QPU in one connection layer.
        max_link: the most layers that a photon may wait for a fusion.
        plan: a `hamlets.Partition` or a `protocols.Plan`. `dc-mbqc` follows its network and its transfers.
        hamlet: compile only this hamlet's share of `plan`.
        fusion_success: the chance that a fusion succeeds; 0.75 if only the loss is given.
        photon_loss: the chance of losing one photon in one layer; 0.0005 if only the success is given. With either,
            and always with `stmc`, the result's `details` have the chance that one shot succeeds.
        translation: as for `hamlets.load`.
        seed: fixes every random choice.
        verify: whether to run the checker.
        options: the back end's own, which its page in docs/ lists. `dc-mbqc` takes `qpus`, and a `topology` or a
            `network` as `hamlets.partition` does.

    >>> compile("bv:16", grid=16).depth
    1
    """
    run, default_state = choose(BACKENDS, backend, "backend")
    options = _checked_options(backend, options)
    chosen_grid = None if grid is None else grid_of(grid)
    state = resource_state_of(default_state if resource_state is None else resource_state)
    k_max = whole_number(k_max, "k_max", 1)
    if max_link is not None:
        max_link = whole_number(max_link, "the longest link", 1)
    seed = whole_number(seed, "the seed")
    noise = noise_of(fusion_success, photon_loss)
    if backend == "stmc":  # the one back end whose layout depends on the noise
        options |= noise._asdict()

    partition = _partition_of(plan)
    job = job_for(_graph(source, partition, translation, seed))
    planned = None
    if hamlet is not None:
        job = _job_of_hamlet(job, partition, hamlet)
    elif partition is not None:
        qpus = len(partition.network)
        if backend != "dc-mbqc" or options.get("qpus", qpus) != qpus:
            raise InputError(f"the plan has {qpus} hamlets: use dc-mbqc with as many QPUs, or pick a hamlet")
        protocol, bell_pairs = (None, None) if plan is partition else (plan.protocol.name, plan.bell_pairs)
        planned = Planned(partition.homes, partition.network, protocol, bell_pairs, partition.dynamic is not None)

    result = run(Request(job, chosen_grid, state, k_max, max_link, planned, seed), **options)
    result = replace(result, rules=rules_for(result), details={"backend": backend, **result.details})
    if backend == "stmc" or fusion_success is not None or photon_loss is not None:
        result = _with_chances(result, noise, seed)
    return replace(result, verified=True, verdict=verifying.verify(result)) if verify else result


def _with_chances(result: Compiled, noise: Noise, seed: int) -> Compiled:
    """Add the chance that one shot succeeds, and for a lattice the physical layers that failed fusions cost."""
    details = {**result.details, **noise._asdict()}
    if isinstance(result, Lattice):
        ratio, error = pl_estimate(result, noise.fusion_success, seed=seed)
        details |= {"pl_ratio": ratio, "pl_ratio_error": error, "physical_layers": math.ceil(ratio * result.depth)}
    log10 = log10_shot_success(result, noise, details.get("pl_ratio", 1))
    return replace(result, details=details | {"shot_success": 10**log10, "shot_success_log10": log10})


def _checked_options(backend: str, given: dict[str, Any]) -> dict[str, Any]:
    """The options that the back end takes. Others are refused, unless they ask for what it does anyway."""
    options = dict(given)
    if backend != "dc-mbqc" and options.get("qpus") == 1:
        del options["qpus"]
    if backend == "oneadapt" and options.get("mapper") == "oneadapt":
        del options["mapper"]
    if unknown := set(options) - _options_of(backend):
        option = min(unknown)
        others = " or ".join(other for other in BACKENDS if option in _options_of(other))
        advice = f"; that is an option of {others}" if others else ""
        raise InputError(f"the backend {backend} takes no {option.replace('_', ' ')}{advice}")
    if "qpus" in options:
        check_limit(whole_number(options["qpus"], "the number of QPUs", 1), MAX_QPUS, "QPUs")
    return options


def _options_of(backend: str) -> set[str]:
    _request, *options = inspect.signature(BACKENDS[backend].run).parameters
    return set(options)


def _partition_of(plan: object) -> hamlets.Partition | None:
    partition = getattr(plan, "partition", plan)  # this package does not import `protocols`, so cannot name its Plan
    if partition is not None and not isinstance(partition, hamlets.Partition):
        raise InputError("a plan is a hamlets.Partition or a protocols.Plan; read a saved one with protocols.load_plan")
    return partition


def compilable_sizes() -> AbstractContextManager[None]:
    """A block in which to load a graph, so that one too large to compile is refused before it is built."""

    def check(vertices: int, edges: int) -> None:
        check_limit(vertices + edges, MAX_COMPILED_SIZE, "or more vertices and edges to compile")

    return size_check(check)


def _graph(source: object, partition: hamlets.Partition | None, translation: str | None, seed: int) -> hamlets.Graph:
    if source is None and partition is not None:
        graph = partition.graph
    else:
        with compilable_sizes():
            graph = hamlets.load(source, translation=translation, seed=seed)
    if partition is not None and translation is None and _have_same_circuit(graph, partition.graph):
        graph = partition.graph  # a dynamic plan chooses its own translation
    if partition is not None and not _have_same_edges(graph, partition.graph):
        raise InputError(
            f"the plan is for another graph ({describe(partition.graph)}) than this ({describe(graph)}); "
            "use the same input, translation and seed"
        )
    if not len(graph):
        raise InputError("the graph has no vertices")
    check_limit(len(graph) + len(graph.edges), MAX_COMPILED_SIZE, "vertices and edges to compile")
    if isinstance(graph, hamlets.Program):
        check_limit(len(graph.measurements), MAX_SHIFTED_MEASUREMENTS, "measurements to compile")
    return graph


def _have_same_circuit(a: hamlets.Graph, b: hamlets.Graph) -> bool:
    first, second = (graph.origin if isinstance(graph, hamlets.Program) else None for graph in (a, b))
    return first is not None and second is not None and first.circuit == second.circuit


def _have_same_edges(a: hamlets.Graph, b: hamlets.Graph) -> bool:
    return len(a) == len(b) and np.array_equal(a.edges, b.edges)


def _job_of_hamlet(job: Job, partition: hamlets.Partition | None, hamlet: int) -> Job:
    if partition is None:
        raise InputError(f"there is no plan to take hamlet {hamlet} from; give one")
    if whole_number(hamlet, "the hamlet") not in partition.homes:
        last = len(partition.network) - 1
        raise InputError(f"the plan gives hamlet {hamlet} no vertices; its hamlets are numbered 0 to {last}")
    return share_of(job, partition.homes == hamlet)
