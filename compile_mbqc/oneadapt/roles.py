"""The three ways in which a qubit enters the lattice. Only the last adds to the qubits that stay alive for long.

- A *successor* takes the place of a neighbour that has no other edge left, as the next vertex along a wire does. This
  is the paper's post-processing (section 4.4).
- A *gadget* is measured in the same step in which it is made, as a phase gadget is. It enters once all its neighbours
  are there, and leaves when it is joined to them.
- Any other qubit is a *source*. Sources enter in the job's order, as room allows.
"""

from typing import NamedTuple

from compile_mbqc.mapping.job import Job, Qubits


class Roles(NamedTuple):
    successor: dict[int, int]  # of each qubit that has one
    gadgets: set[int]
    sources: list[int]  # in the job's order


def roles_of(job: Job, qubits: Qubits) -> Roles:
    death = job.death[qubits.timed_as].tolist()
    mayors = {qubit for qubit, v in enumerate(qubits.vertex) if v >= len(job.graph)}
    successor = _successors(qubits, death, inputs=set(getattr(job.graph, "inputs", ())), mayors=mayors)
    successors = set(successor.values())
    remote_ends = {qubit for link in qubits.remote for qubit in link}
    gadgets = _gadgets(qubits, death, excluded=set(successor) | successors | remote_ends)
    sources = [qubit for qubit in qubits.order if qubit not in successors and qubit not in gadgets]
    return Roles(successor, gadgets, sources)


def _successors(qubits: Qubits, death: list[int], inputs: set[int], mayors: set[int]) -> dict[int, int]:
    """Of the neighbours that are first needed when a qubit is measured, the one that lives longest succeeds it."""
    successor = {}
    # A circuit's inputs are there from the start. A mayor has no step of its own at which it is measured.
    taken = inputs | mayors
    for u, near in enumerate(qubits.neighbours):
        candidates = [v for v in near if qubits.birth[v] == death[u] < death[v] and v not in taken]
        if candidates and u not in mayors:
            successor[u] = max(candidates, key=death.__getitem__)
            taken.add(successor[u])
    return successor


def _gadgets(qubits: Qubits, death: list[int], excluded: set[int]) -> set[int]:
    short_lived = {
        qubit
        for qubit, near in enumerate(qubits.neighbours)
        if near and death[qubit] == qubits.birth[qubit] and qubit not in excluded
    }
    # Two gadgets that are neighbours would each wait for the other.
    return {qubit for qubit in short_lived if short_lived.isdisjoint(qubits.neighbours[qubit])}
