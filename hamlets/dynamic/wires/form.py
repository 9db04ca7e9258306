"""Read a program as wires and commuting gates, if it has that form.

A translated circuit does: each wire is a chain of vertices, measured in the plane XY, and each further edge or phase
gadget is a diagonal gate on the vertices that it touches. A vertex is then a segment of its wire. All gates on a
segment commute, and once they are done the wire advances to its next segment by a gate on one qubit.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, offsets
from hamlets.model.graph import Graph
from hamlets.model.program import Program

NO_GADGET = -1


class Wires(NamedTuple):
    """Segments are numbered wire by wire, in order. Gates are numbered in an order in which they can be done."""

    first_segment: Array  # of each wire, and then the number of segments
    vertex: Array  # of each segment
    wire: Array  # of each segment
    gadget: Array  # of each gate: its vertex, or NO_GADGET for an edge
    operand_start: Array  # gate g acts on the segments operands[operand_start[g] : operand_start[g + 1]]
    operands: Array
    use_start: Array  # segment s takes part in the gates uses[use_start[s] : use_start[s + 1]]
    uses: Array


def wires_of(graph: Graph) -> Wires | None:
    """None unless the graph is a program whose feed-forward is exactly that of its chains and gadgets."""
    if not isinstance(graph, Program) or (successor := _successors(graph)) is None:
        return None
    gadgets = [v for v, measurement in graph.measurements.items() if measurement.plane == "YZ"]
    starts = sorted(set(range(len(graph))) - set(gadgets) - set(successor.values()))
    if not set(graph.inputs) <= set(starts) or not _has_plain_feed_forward(graph, successor, set(gadgets)):
        return None
    chains = []
    for start in starts:
        chains.append([start])
        while chains[-1][-1] in successor:
            chains[-1].append(successor[chains[-1][-1]])

    segment = {v: s for s, v in enumerate(v for chain in chains for v in chain)}
    time = {v: t for t, v in enumerate([*graph.measurements, *graph.outputs])}
    gates = [(time[v], v, graph.neighbours(v)) for v in gadgets]
    for u, v in graph.edges.tolist():
        if u in segment and v in segment and successor.get(u) != v and successor.get(v) != u:
            gates.append((min(time[u], time[v]), NO_GADGET, [u, v]))
    gates.sort()
    wires = _indexed(chains, [gadget for _, gadget, _ in gates], [[segment[v] for v in on] for *_, on in gates])
    return wires if _acts_on_different_wires(wires) else None


def _successors(program: Program) -> dict[int, int] | None:
    """For each vertex that is measured in XY, the one neighbour that takes an X from it."""
    x_domains = {v: m.adapt for v, m in program.measurements.items() if m.plane == "XY"}
    on_chains = set(x_domains)
    x_domains |= {v: correction.x for v, correction in program.outputs.items()}
    successor = {domain[0]: v for v, domain in x_domains.items() if len(domain) == 1}
    fits = (
        successor.keys() == on_chains
        and sum(map(len, x_domains.values())) == len(successor)
        and all(v in program.neighbours(u) for u, v in successor.items())
        and all(m.plane != "XZ" for m in program.measurements.values())
    )
    return successor if fits else None


def _has_plain_feed_forward(program: Program, successor: dict[int, int], gadgets: set[int]) -> bool:
    """Each outcome must be undone by one stabilizer: its successor's, or a gadget's own."""
    z_domains: dict[int, set[int]] = defaultdict(set)
    for v in program.measurements:
        for u in program.neighbours(successor.get(v, v)):
            if u != v:
                z_domains[u].add(v)
    for v in gadgets:
        measurement = program.measurements[v]
        neighbours = program.neighbours(v)
        if measurement.flip or set(measurement.adapt) != z_domains[v] or not neighbours or gadgets & set(neighbours):
            return False
    stated = {v: program.measurements[v].flip for v in successor}
    stated |= {v: correction.z for v, correction in program.outputs.items()}
    return all(set(domain) == z_domains[v] for v, domain in stated.items())


def _indexed(chains: list[list[int]], gadgets: list[int], gates: list[list[int]]) -> Wires:
    lengths = [len(chain) for chain in chains]
    operands = np.array([s for gate in gates for s in gate], np.int64)
    gate_of_operand = np.repeat(np.arange(len(gates)), [len(gate) for gate in gates])
    return Wires(
        first_segment=np.cumsum([0, *lengths]),
        vertex=np.array([v for chain in chains for v in chain], np.int64),
        wire=np.repeat(np.arange(len(chains)), lengths),
        gadget=np.array(gadgets, np.int64),
        operand_start=offsets(gate_of_operand, len(gates)),
        operands=operands,
        use_start=offsets(operands, sum(lengths)),
        uses=gate_of_operand[np.argsort(operands, kind="stable")],
    )


def operands_by_gate(wires: Wires) -> list[list[int]]:
    operands = wires.operands.tolist()
    return [operands[start:end] for start, end in pairwise(wires.operand_start.tolist())]


def _acts_on_different_wires(wires: Wires) -> bool:
    wire = wires.wire.tolist()
    return all(len({wire[s] for s in gate}) == len(gate) for gate in operands_by_gate(wires))


def reversed_in_time(wires: Wires) -> Wires:
    """The same wires from their last segments to their first. Gate g becomes gate `gates - 1 - g`."""
    first = wires.first_segment
    mirror = first[wires.wire] + first[wires.wire + 1] - 1 - np.arange(len(wires.wire))
    chains = [wires.vertex[start:end][::-1].tolist() for start, end in pairwise(first.tolist())]
    gates = [mirror[gate].tolist() for gate in reversed(operands_by_gate(wires))]
    return _indexed(chains, wires.gadget[::-1].tolist(), gates)
