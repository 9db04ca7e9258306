"""The protocol `disentangle`: each hamlet prepares a state of its own, and controlled-Pauli gates entangle them.

`hamlets.transfers.disentangling` plans the gates. For each, two mayors share a pair, each controls its side's Pauli,
both are measured in X, and each outcome applies the other side's Pauli. The plan has no signs, so the gates are
simulated as they are written, and a Z corrects each core vertex whose stabilizer comes out negative.
"""

from collections import defaultdict
from random import Random

from hamlets.model.program import is_state
from hamlets.model.routes import COST_ROUNDING, UNROUTABLE
from hamlets.partitioning.result import Partition
from hamlets.transfers.disentangling.core import spreading_gates
from hamlets.transfers.disentangling.paulis import X, Y, Z, factors, lightened
from hamlets.transfers.disentangling.planning import (
    LARGEST_SPARSE_CORE,
    MAX_VERTICES,
    Disentangling,
    Gate,
    Side,
    disentangle,
    has_open_inputs,
    is_sparse,
    is_within_limit,
)
from protocols.builders.local_states import graph_form
from protocols.builders.pairwise import write_bicliques
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol

_CLEAR_GAIN = 0.97  # of the rival's cost


def build_disentangle(split: Partition, name: str) -> Protocol:
    plan = disentangle(split.graph, split.homes, split.network.routes, split.effort, split.seed)
    return write_disentangling(split, plan)


def disentangling_below(split: Partition, rival: float) -> Disentangling | None:
    """A static plan that costs less than a rival, if the protocol applies and a search is worth its time.

    A sparse graph seldom gains much. It gets no search if its cut is large, and a full one only if a fast one pays.
    """
    graph, routes = split.graph, split.network.routes
    if has_open_inputs(graph) or len(graph) > MAX_VERTICES:
        return None
    costs = split.costs
    if rival == 0 or (routes.uniform and rival <= costs.lower_bound) or not is_within_limit(costs.hamlet_ranks):
        return None
    seldom_gains = not is_state(graph) and is_sparse(graph) and rival < UNROUTABLE
    if seldom_gains and sum(costs.hamlet_ranks) > LARGEST_SPARSE_CORE:
        return None
    plan = disentangle(graph, split.homes, routes, "fast" if seldom_gains else split.effort, split.seed)
    if seldom_gains and split.effort != "fast" and plan.cost <= _CLEAR_GAIN * rival:
        plan = disentangle(graph, split.homes, routes, split.effort, split.seed)
    return plan if plan.gates and plan.cost < min(rival * (1 - COST_ROUNDING), UNROUTABLE) else None


def write_disentangling(split: Partition, plan: Disentangling) -> Protocol:
    writer = Writer(split)
    writer.prepare_all()
    core = _CoreWriter(writer, plan.core.vertices.tolist())
    for hamlet, stabilizers in plan.stabilizers.items():
        core.prepare(hamlet, stabilizers)
    rng = Random(split.seed)
    for gate in plan.gates:
        core.entangle(*_light_sides(gate, plan.stabilizers, rng))
    core.correct_signs(plan.core.edges.tolist())
    for control, target in spreading_gates(plan.dense, split.homes, plan.core):
        writer.apply(Op.CX, [control], target)
    writer.join_within_hamlets()
    write_bicliques(writer, plan.bicliques)
    return writer.finish("disentangle")


def _light_sides(gate: Gate, stabilizers: dict[int, list[int]], rng: Random) -> list[Side]:
    """A side does the same when it is multiplied by a stabilizer that its hamlet has at that time."""
    return [
        Side(hamlet, lightened(pauli, stabilizers[hamlet][:idle], rng))
        for (hamlet, pauli), idle in zip((gate.near, gate.far), gate.idle, strict=True)
    ]


class _CoreWriter:
    """Writes the operations on core vertices, and simulates them for the case that every outcome is 0."""

    def __init__(self, writer: Writer, vertices: list[int]) -> None:
        import stim

        self.writer = writer
        self.members: dict[int, list[int]] = defaultdict(list)  # each hamlet's core vertices
        for v in vertices:
            self.members[writer.homes[v]].append(v)
        self.simulated = {v: qubit for qubit, v in enumerate(vertices)}
        self.simulator = stim.TableauSimulator()
        self.simulator.h(*range(len(vertices)))

    def prepare(self, hamlet: int, stabilizers: list[int]) -> None:
        members = self.members[hamlet]
        form = graph_form(stabilizers)
        for i, j in form.edges:
            self.writer.apply(Op.CZ, [members[i]], members[j])
            self.simulator.cz(self.simulated[members[i]], self.simulated[members[j]])
        for i, j in form.additions:
            self.writer.apply(Op.CX, [members[i]], members[j])
            self.simulator.cx(self.simulated[members[i]], self.simulated[members[j]])
        for op, i in form.gates:
            self._turn(op, members[i])

    def entangle(self, near: Side, far: Side) -> None:
        sides = self._factors(near), self._factors(far)
        mayors = self.writer.pair_along(self.writer.routes.path(near.hamlet, far.hamlet))
        stand_ins = len(self.simulated), len(self.simulated) + 1
        self.simulator.reset_x(*stand_ins)
        self.simulator.cz(*stand_ins)
        for side, mayor, stand_in in zip(sides, mayors, stand_ins, strict=True):
            for v, pauli in side.items():
                self._control(mayor, stand_in, v, pauli)
        self.simulator.postselect_x(stand_ins, desired_value=False)
        for mayor, other_side in zip(mayors, reversed(sides), strict=True):
            outcome = self.writer.measure(mayor)
            self.writer.apply(Op.IF_X, [v for v, pauli in other_side.items() if pauli & X], outcome)
            self.writer.apply(Op.IF_Z, [v for v, pauli in other_side.items() if pauli & Z], outcome)

    def correct_signs(self, edges: list[list[int]]) -> None:
        """Undoing the core's edges leaves each vertex in |+> or |->."""
        self.simulator.cz(*(self.simulated[v] for edge in edges for v in edge))
        self.writer.apply(Op.Z, [v for v, qubit in self.simulated.items() if self.simulator.peek_x(qubit) < 0])

    def _factors(self, side: Side) -> dict[int, int]:
        return {self.members[side.hamlet][i]: pauli for i, pauli in factors(side.pauli)}

    def _control(self, mayor: int, stand_in: int, v: int, pauli: int) -> None:
        """A CX between two S_DAG is a controlled Y and a Z, which changes only signs."""
        if pauli == Z:
            self.writer.apply(Op.CZ, [v], mayor)
            self.simulator.cz(stand_in, self.simulated[v])
            return
        if pauli == Y:
            self._turn(Op.S_DAG, v)
        self.writer.apply(Op.CX, [mayor], v)
        self.simulator.cx(stand_in, self.simulated[v])
        if pauli == Y:
            self._turn(Op.S_DAG, v)

    def _turn(self, op: Op, v: int) -> None:
        self.writer.apply(op, [v])
        simulate = self.simulator.h if op == Op.H else self.simulator.s_dag
        simulate(self.simulated[v])
