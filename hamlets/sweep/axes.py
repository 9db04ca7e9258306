"""A sweep's axes, and the cases that they combine into.

Every value of an axis meets every value of the others, except among the axes that describe the machine. A network is a
whole machine, so it stands beside the machines that k, topology and mayors make, and is not combined with them.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any, NamedTuple

from hamlets.base.errors import InputError, choose, warn
from hamlets.base.limits import MAX_CASES, check_limit
from hamlets.dynamic.timeline import TIMELINES
from hamlets.model.topologies import TOPOLOGIES
from hamlets.partitioners.registry import PARTITIONERS
from hamlets.partitioners.search.auto import EFFORTS
from hamlets.partitioning.request import OBJECTIVE_OF
from hamlets.sweep.case import COSTS, PLAN, STATIC, Case, Each
from hamlets.sweep.sources import Sources


@dataclass(frozen=True, kw_only=True)
class Axes:
    """The values to combine, beside the inputs and the networks. An axis of the machine is empty if it was not given.

    Attributes:
        plans: whether to build plans even if no axis needs them.
    """

    ks: Sequence[int]
    methods: Sequence[str]
    protocols: Sequence[str]
    seeds: Sequence[int]
    effort: str
    topologies: Sequence[str]
    mayors: Sequence[Each]
    capacities: Sequence[Each]
    dynamic: Sequence[str]
    plans: bool


class _Machine(NamedTuple):
    """The fields of a `Case` that describe its machine."""

    k: int | None
    topology: str | None = None
    network: str | None = None
    mayors: Each | None = None
    capacity: Each | None = None


def builds_plans(axes: Axes, sources: Sources) -> bool:
    """Whether the cases are plans. A partition's costs say nothing of a machine, nor of what `disentangle` needs."""
    names_machine = any((axes.topologies, axes.mayors, axes.capacities, axes.dynamic, sources.networks))
    return axes.plans or names_machine or len(set(axes.protocols)) > 1 or "disentangle" in axes.protocols


def cases_of(axes: Axes, sources: Sources) -> list[Case]:
    """All the cases, with those of one input next to each other."""
    _check_values(axes)
    if builds_plans(axes, sources):
        kind = PLAN
        machines = _named_machines(axes, sources) + _network_machines(axes, sources)
        modes: Sequence[str | None] = axes.dynamic or [STATIC]
        _warn_of_unused(axes, machines)
    else:
        kind = COSTS
        machines = [_Machine(k) for k in axes.ks]
        modes = [None]
    if not (axes.ks or axes.capacities or sources.networks):
        raise InputError("give the numbers of hamlets (k), their capacities or a network")
    combined = _combinations(sources.inputs, machines, modes, axes.protocols, axes.methods, axes.seeds)
    return [
        Case(
            input=name,
            method=method,
            protocol=protocol,
            effort=axes.effort,
            seed=seed,
            kind=kind,
            dynamic=mode,
            read_with=sources.read_with(name),
            fingerprint=sources.fingerprint(name, machine.network, of_files=kind == PLAN),
            **machine._asdict(),
        )
        for name, machine, mode, protocol, method, seed in combined
    ]


def check_not_per_hamlet(values: Sequence[int], ks: Collection[int], what: str, per_hamlet: str) -> None:
    """Guard a plain list, which `distribute` reads as a number for each hamlet and a sweep as one for each machine.

    Args:
        what: the option's name.
        per_hamlet: the same numbers, written as a sweep takes them for the hamlets of one machine.
    """
    advice = f"for one machine with a number for each hamlet, write {per_hamlet}"
    if len(set(values)) < len(values):
        raise InputError(f"{what} lists the machines to compare, but repeats a number; {advice}")
    if len(values) > 1 and set(ks) <= {len(values)}:
        warn(f"{what} was read as {len(values)} machines to compare; {advice}")


def _check_values(axes: Axes) -> None:
    for method in axes.methods:
        choose(PARTITIONERS, method, "method")
    for protocol in axes.protocols:
        choose(OBJECTIVE_OF, protocol, "protocol")
    choose(EFFORTS, axes.effort, "effort")
    for topology in axes.topologies:
        choose(TOPOLOGIES, topology, "topology")
    for mode in axes.dynamic:
        choose(dict.fromkeys([STATIC, *TIMELINES]), mode, "dynamic mode")


def _combinations(*axes: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    check_limit(prod(map(len, axes)), MAX_CASES, "cases")
    return product(*axes)


def _named_machines(axes: Axes, sources: Sources) -> list[_Machine]:
    """Those with a named topology. Beside networks they must be asked for, and without a k they have those sizes."""
    if sources.networks and not (axes.topologies or axes.mayors):
        return []
    sizes = [len(stated.network) for stated in map(sources.network, sources.networks) if stated]
    ks: Sequence[int | None] = axes.ks or list(dict.fromkeys(sizes)) or [None]
    capacities: Sequence[Each | None] = axes.capacities or [None]
    combined = _combinations(ks, axes.topologies or ["complete"], axes.mayors or [1], capacities)
    return [
        _Machine(k, topology=topology, mayors=mayors, capacity=capacity) for k, topology, mayors, capacity in combined
    ]


def _network_machines(axes: Axes, sources: Sources) -> list[_Machine]:
    """A network that states no capacities takes each of those on the axis."""
    machines = []
    for name in sources.networks:
        stated = sources.network(name)
        if stated is None:
            machines.append(_Machine(None, network=name))
        elif stated.has_capacities or not axes.capacities:
            machines.append(_Machine(len(stated.network), network=name))
        else:
            machines += [_Machine(len(stated.network), network=name, capacity=each) for each in axes.capacities]
    return machines


def _warn_of_unused(axes: Axes, machines: list[_Machine]) -> None:
    if any(machine.network and machine.k is None for machine in machines):
        return  # a network could not be read, and its rows say so
    advice = "name a topology to compare it with other machines"
    if unused := sorted(set(axes.ks) - {machine.k for machine in machines}):
        warn(f"k = {', '.join(map(str, unused))} was not used, as a network has its own number of hamlets; {advice}")
    if axes.capacities and all(machine.capacity is None for machine in machines):
        warn(f"the capacity was not used, as the network states its own; {advice}")
