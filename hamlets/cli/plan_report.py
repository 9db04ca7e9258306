"""A plan as a few lines for people."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hamlets.base.errors import counted

if TYPE_CHECKING:
    from protocols import Plan
    from protocols.exports.fidelity import Fidelity

_MOST_LISTED = 60
_MOST_LINKS = 8


def report(plan: Plan, source: str, fidelity: Fidelity | None) -> dict[str, object]:
    from hamlets.model.graph import describe

    split, costs = plan.partition, plan.partition.costs
    members: dict[int, list[str]] = {}
    if len(split.graph) <= _MOST_LISTED:
        for label, hamlet in split.assignment.items():
            members.setdefault(hamlet, []).append(_word(label))
    return {
        "Graph": f"{source}: {describe(split.graph)}",
        "Hamlets": f"{len(split.network)}, holding {_span(plan.peak)} of {_span(split.network.capacities)} villagers"
        + (f" at the peak of {split.dynamic} generation" if split.dynamic else ""),
        **{f"  {_word(split.network.names[hamlet])}": " ".join(labels) for hamlet, labels in sorted(members.items())},
        "Method": split.method + _proof(split.vcg_bound, costs.vcg),
        "Bell pairs": f"{plan.bell_pairs:,} with the {plan.protocol.name} protocol, "
        f"in {counted(len(plan.protocol), 'operation')}",
        "Static costs"
        if split.dynamic
        else "Costs": f"edges {costs.cut_edges:,}, vcg {costs.vcg:,}, cut-rank {costs.cut_rank:,}; "
        f"lower bound for this partition {costs.lower_bound:,}",
        "Links": _links(plan),
        "Schedule": counted(len(plan.rounds), "round") + ("" if plan.run_time is None else f", {plan.run_time:.3g} s"),
        "Fidelity": fidelity and f"{fidelity.estimate:.4f} +- {fidelity.error:.4f} from {fidelity.shots:,} shots",
        "Verified": "yes, for every measurement outcome" if plan.verified else "no",
    }


def _span(counts: tuple[int, ...]) -> str:
    return f"{min(counts):,}" if min(counts) == max(counts) else f"{min(counts):,} to {max(counts):,}"


def _proof(bound: int | None, vcg: int) -> str:
    if bound is None:
        return ""
    return (
        f": a vcg cost of {vcg} is optimal" if bound == vcg else f": stopped; no partition has a vcg cost below {bound}"
    )


def _word(label: object) -> str:
    return str(label) if str(label).isalnum() else repr(label)


def _links(plan: Plan) -> str:
    loads, names = plan.link_loads, plan.partition.network.names
    weighted = f"; weighted cost {plan.link_cost:g}" if plan.link_cost != plan.bell_pairs else ""
    if len(loads) > _MOST_LINKS:
        return f"{len(loads):,} in use, with {_span(tuple(loads.values()))} pairs each{weighted}"
    return ", ".join(f"{_word(names[a])}-{_word(names[b])}: {load:,}" for (a, b), load in loads.items()) + weighted
