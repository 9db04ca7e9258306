"""A plan as a few lines for people."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from hamlets.base.errors import counted, excerpt

if TYPE_CHECKING:
    from hamlets import Partition
    from protocols import Plan
    from protocols.exports.fidelity import Fidelity

# Up to these many, vertices, links, qubits and keys are listed one by one. These round numbers keep the report short.
_MOST_LISTED_VERTICES = 60
_MOST_LISTED_LINKS = 8
_MOST_LISTED_QUBITS = 16
_MOST_LISTED_KEYS = 20


def plan_report(plan: Plan, source: str, fidelity: Fidelity | None) -> dict[str, object]:
    """The lines for `print_fields`, which leaves out the empty ones."""
    from hamlets.model.graph import describe

    split = plan.partition
    operations = counted(len(plan.protocol), "operation")
    costs_heading = "Static costs" if split.dynamic else "Costs"
    return {
        "Graph": f"{source}: {describe(split.graph)}",
        "Hamlets": _hamlets(plan),
        **_members(split),
        "Qubits": _qubits(plan),
        "Method": _method(split),
        "Bell pairs": f"{plan.bell_pairs:,} with the {plan.protocol.name} protocol, in {operations}",
        "Local gates": f"{plan.local_gates:,} on two qubits, in {counted(plan.local_depth, 'layer')}",
        costs_heading: _costs(split),
        "Links": _links(plan),
        "Schedule": _schedule(plan),
        "Fidelity": _fidelity(fidelity),
        "Verified": "yes, for every measurement outcome" if plan.verified else "no",
        "Scope": str(plan.verdict or "").replace("; ", "\n"),
        "Unchecked": _unchecked(plan),
    }


def _unchecked(plan: Plan) -> str:
    keys = plan.verdict.unchecked if plan.verdict else ()
    words = [key if key.replace(".", "_").isidentifier() else excerpt(key) for key in keys[:_MOST_LISTED_KEYS]]
    if len(keys) > len(words):
        words.append(f"and {len(keys) - len(words):,} more, which --json lists")
    return ", ".join(words)


def _hamlets(plan: Plan) -> str:
    split = plan.partition
    text = f"{len(split.network)}, holding {_span(plan.peak)} of {_span(split.network.capacities)} villagers"
    if split.dynamic:
        text += f" at the peak of {split.dynamic} generation"
    if split.resident:
        text += ", with resident inputs"
    return text


def _members(split: Partition) -> dict[str, str]:
    """For a small graph, an indented line with each hamlet's vertices."""
    if len(split.graph) > _MOST_LISTED_VERTICES:
        return {}
    members: dict[int, list[str]] = {}
    for label, hamlet in split.assignment.items():
        members.setdefault(hamlet, []).append(_word(label))
    return {f"  {_word(split.network.names[hamlet])}": " ".join(members[hamlet]) for hamlet in sorted(members)}


def _qubits(plan: Plan) -> str:
    """Where each of a circuit's qubits enters and leaves."""
    from hamlets.model.program import Program
    from protocols.operations import input_hamlets

    split = plan.partition
    qubits = split.graph.qubits if isinstance(split.graph, Program) else {}

    starts = input_hamlets(plan.protocol)

    def place(v: int, hamlet: int) -> str:
        return f"vertex {_word(split.graph.labels[v])} in hamlet {_word(split.network.names[hamlet])}"

    def route(first: int, last: int) -> str:
        return f"from {place(first, starts.get(first, split.homes[first]))} to {place(last, split.homes[last])}"

    lines = [
        f"{name if name.isprintable() else repr(name)}: {route(*ends)}"
        for name, ends in list(qubits.items())[:_MOST_LISTED_QUBITS]
    ]
    if len(qubits) > len(lines):
        lines.append(f'and {len(qubits) - len(lines):,} more, which --json lists under "circuit_qubits"')
    return "\n".join(lines)


def _method(split: Partition) -> str:
    """The method's name, and what it has proved, if anything."""
    name = split.method if split.method.isprintable() else repr(split.method)  # a saved file may hold any text
    if split.vcg_bound is None:
        return name
    if split.vcg_bound == split.costs.vcg:
        return f"{name}: a vcg cost of {split.costs.vcg} is optimal"
    return f"{name}: stopped; no partition has a vcg cost below {split.vcg_bound}"


def _costs(split: Partition) -> str:
    costs = split.costs
    return (
        f"edges {costs.cut_edges:,}, vcg {costs.vcg:,}, cut-rank {costs.cut_rank:,}; "
        f"lower bound for this partition {costs.lower_bound:,}"
    )


def _links(plan: Plan) -> str:
    loads = plan.link_loads
    names = plan.partition.network.names
    if len(loads) > _MOST_LISTED_LINKS:
        text = f"{len(loads):,} in use, with {_span(loads.values())} pairs each"
    else:
        text = ", ".join(f"{_word(names[a])}-{_word(names[b])}: {load:,}" for (a, b), load in loads.items())
    if plan.link_cost != plan.bell_pairs:
        text += f"; weighted cost {plan.link_cost:g}"
    return text


def _schedule(plan: Plan) -> str:
    rounds = counted(len(plan.rounds), "round")
    return rounds if plan.run_time is None else f"{rounds}, {plan.run_time:.3g} s"


def _fidelity(fidelity: Fidelity | None) -> str:
    if fidelity is None:
        return ""
    return f"{fidelity.estimate:.4f} +- {fidelity.error:.4f} from {fidelity.shots:,} shots"


def _span(counts: Collection[int]) -> str:
    return f"{min(counts):,}" if min(counts) == max(counts) else f"{min(counts):,} to {max(counts):,}"


def _word(label: object) -> str:
    """A label or a name, quoted if it would not read as one word."""
    return str(label) if str(label).isalnum() else repr(label)
