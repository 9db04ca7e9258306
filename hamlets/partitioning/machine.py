"""Work out the network from whichever of `k`, `capacity`, `mayors`, `topology` and `network` were given."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, counted
from hamlets.base.paths import PathLike
from hamlets.inputs.network_file import StatedNetwork, stated_network
from hamlets.model.network import Network, capacities_for, with_capacities
from hamlets.model.topologies import TOPOLOGIES
from hamlets.partitioners.task import Task


class Machine(NamedTuple):
    """A network. Unless the user `sized` it, its capacities are an even share, which may yet be raised."""

    network: Network
    sized: bool


def resolve_machine(
    *,
    most_alive: int,
    k: int | None,
    capacity: int | Iterable[int] | None,
    mayors: int | Iterable[int] | None,
    topology: str | None,
    network: Network | StatedNetwork | PathLike | None,
    assignment: Array | None,
) -> Machine:
    """`most_alive` is how many vertices the hamlets must hold at once."""
    if network is not None:
        network, has_capacities = stated_network(network)
        if mayors is not None or topology is not None or (has_capacities and capacity is not None):
            raise InputError(
                "the network already gives the mayors, the links and any capacities; leave those options out"
            )
        if k not in (None, len(network)):
            raise InputError(f"k is {k}, but the network has {counted(len(network), 'hamlet')}")
        if has_capacities:
            capacity = network.capacities
        capacities = capacities_for(most_alive, len(network), capacity)
        return Machine(with_capacities(network, capacities), sized=capacity is not None)

    if assignment is not None and k is None and not isinstance(capacity, Iterable):
        k = int(assignment.max()) + 1
    capacities = capacities_for(most_alive, k, capacity)
    links = choose(TOPOLOGIES, topology or "complete", "topology")(max(1, len(capacities)))
    network = Network(capacities, mayors=1 if mayors is None else mayors, links=links)
    return Machine(network, sized=capacity is not None)


def with_equal_capacity(task: Task, network: Network, capacity: int) -> tuple[Task, Network]:
    return replace(task, capacities=np.full(task.k, capacity)), with_capacities(network, [capacity] * task.k)
