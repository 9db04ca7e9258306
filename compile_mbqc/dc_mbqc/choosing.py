"""Which protocols' transfers to map: the plan's own, or without a plan those that might be best."""

from contextlib import suppress
from typing import NamedTuple

from compile_mbqc.dc_mbqc.network import photonic_routes
from compile_mbqc.dc_mbqc.qubits import spread_qubits
from compile_mbqc.dc_mbqc.sends import PROTOCOLS
from compile_mbqc.mapping.job import Job, Qubits
from compile_mbqc.mapping.request import Planned
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, counted, warn
from hamlets.model.routes import Routes

# Mayors add edges to route, so a protocol is only mapped beside a simpler one if it has less than this share of its
# links. Set by trial: closer ones seldom win, and each takes as long again to map.
_CLEAR_SAVING = 0.9


class Candidate(NamedTuple):
    """A partition with one protocol's transfers."""

    protocol: str
    qubits: Qubits

    @property
    def links(self) -> int:
        return len(self.qubits.remote)


def worth_mapping(job: Job, homes: Array, routes: Routes) -> list[Candidate]:
    """The vertex cover, and each further protocol that clearly saves links."""
    kept: list[Candidate] = []
    for protocol, sends_for in PROTOCOLS.items():
        sends = sends_for(job, homes, routes)
        if not kept or len(sends) < _CLEAR_SAVING * kept[-1].links:
            kept.append(Candidate(protocol, spread_qubits(job, homes, sends)))
    return kept


def following(job: Job, plan: Planned) -> Candidate:
    """The plan's own transfers if they take no more links than it has Bell pairs, or else those that take fewest."""
    own = "vcg" if plan.protocol == "edges" else plan.protocol  # a copy serves all its edges for one link
    if own in PROTOCOLS and plan.bell_pairs is not None:
        with suppress(InputError):  # a dynamic plan's mayors may leave a route out
            sends = PROTOCOLS[own](job, plan.homes, plan.network.routes)
            if len(sends) <= plan.bell_pairs:
                return Candidate(own, spread_qubits(job, plan.homes, sends))

    # Without the limits on mayors a route can be cheaper and yet have more hops, so both kinds are tried.
    options = []
    for protocol, sends_for in PROTOCOLS.items():
        for routes in (plan.network.routes, photonic_routes(plan.network)):
            with suppress(InputError):
                options.append((protocol, sends_for(job, plan.homes, routes)))
    protocol, sends = min(options, key=lambda option: len(option[1]))
    return Candidate(protocol, spread_qubits(job, plan.homes, sends))


def warn_if_dearer(candidate: Candidate, plan: Planned) -> None:
    """Give both counts and the reason, if there are more remote links than the plan has Bell pairs."""
    if plan.bell_pairs is None or candidate.links <= plan.bell_pairs:
        return
    if plan.is_dynamic:
        reason = "it saves some by moving qubits or reusing them over time, which has no photonic form"
    else:
        reason = f"its protocol {plan.protocol} has no photonic form with so few"
    warn(
        f"the plan has {counted(plan.bell_pairs, 'Bell pair')}, but {reason}; "
        f"the best photonic protocol is {candidate.protocol}, with {counted(candidate.links, 'remote link')}"
    )
