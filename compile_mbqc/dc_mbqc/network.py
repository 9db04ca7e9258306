"""The QPUs and their links, from a plan or from whichever of `qpus`, `topology` and `network` were given."""

import os
from itertools import combinations

from compile_mbqc.mapping.request import Request
from hamlets.base.errors import InputError, counted, excerpt
from hamlets.base.limits import MAX_CAPACITY, MAX_QPUS, check_limit
from hamlets.base.paths import PathLike
from hamlets.model.network import Network
from hamlets.model.routes import Routes
from hamlets.partitioning.machine import Machine, resolve_machine

_DEFAULT_QPUS = 4


def machine_for(
    request: Request, qpus: int | None, topology: str | None, network: Network | PathLike | None
) -> Machine:
    """A plan's network may be stated again, but not contradicted."""
    if topology is not None and network is not None:
        raise InputError("the network already gives the links; leave the topology out")
    if not isinstance(network, Network | str | os.PathLike | None):
        raise InputError(f"a network is a hamlets.Network or a file, not {excerpt(network)}")
    plan = request.plan
    default_qpus = len(plan.network) if plan else _DEFAULT_QPUS
    machine = resolve_machine(
        most_alive=len(request.job.graph),
        k=(qpus or default_qpus) if network is None else None,
        capacity=None,
        mayors=None,
        topology=topology,
        network=network,
        assignment=None,
    )
    count = len(machine.network)
    check_limit(count, MAX_QPUS, "QPUs")
    if qpus not in (None, count):
        raise InputError(f"qpus is {qpus}, but the network has {counted(count, 'QPU')}")
    if plan is None:
        return machine
    if (topology is not None or network is not None) and not _have_same_links(machine.network, plan.network):
        given = "network" if topology is None else "topology"
        raise InputError(
            f"the plan was made for other links than this {given} has; leave it out, or make a plan for it"
        )
    return Machine(plan.network, sized=True)


def _have_same_links(a: Network, b: Network) -> bool:
    return len(a) == len(b) and all(a.link(*pair) == b.link(*pair) for pair in combinations(range(len(a)), 2))


def photonic_routes(network: Network) -> Routes:
    """A photonic QPU makes as many mayors as it needs from resource states, so any QPU can forward."""
    return Routes(network.routes.costs, [MAX_CAPACITY] * len(network), network.names)
