"""The two translations from a circuit to a program. Each rewrites the gates, and then lays them out as chains."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from hamlets.circuits.chains import chain_program
from hamlets.circuits.gates import Circuit, Gate
from hamlets.circuits.parities import defer_cx
from hamlets.circuits.single_qubit import merge_single_qubit_gates
from hamlets.model.angles import Angle, parameter_of, quarter_turns
from hamlets.model.program import Program


def plain(circuit: Circuit) -> Program:
    """One vertex for each J gate and one edge for each CZ. A phase joins the next J of its wire."""
    gates, final_wires = _without_swaps(circuit)
    return chain_program(circuit, _j_and_cz(gates), final_wires, {})


def simplified(circuit: Circuit) -> Program:
    """Each H becomes a vertex, so first remove as many as can be."""
    gates, final_wires = _without_swaps(circuit)
    merged = merge_single_qubit_gates(gates, allow_x=True)
    gates = list(merge_single_qubit_gates(defer_cx(merged), allow_x=False))
    gates, cliffords = _split_off_final_cliffords(gates)
    return chain_program(circuit, gates, final_wires, cliffords)


TRANSLATIONS = {"plain": plain, "simplified": simplified}


def _without_swaps(circuit: Circuit) -> tuple[list[Gate], list[int]]:
    """The gates with swaps turned into renaming, and the wire on which each qubit ends."""
    wire_of = list(range(circuit.wires))
    gates = []
    for gate in circuit.gates:
        if gate.name == "swap":
            a, b = gate.wires
            wire_of[a], wire_of[b] = wire_of[b], wire_of[a]
        else:
            gates.append(gate._replace(wires=tuple(wire_of[q] for q in gate.wires)))
    return gates, wire_of


def _split_off_final_cliffords(gates: list[Gate]) -> tuple[list[Gate], dict[int, str]]:
    """The Clifford that ends a wire needs no vertex. Return the other gates, and each wire's word of H and S."""
    cliffords: dict[int, str] = defaultdict(str)
    closed: set[int] = set()
    kept = []
    for gate in reversed(gates):
        wire = gate.wires[0]
        turns = quarter_turns(gate.angle)
        if len(gate.wires) == 1 and wire not in closed and turns is not None:
            word = "H" if gate.name == "h" else "S" * turns
            cliffords[wire] = word + cliffords[wire]
        else:
            closed.update(gate.wires)
            kept.append(gate)
    return kept[::-1], cliffords


def _j_and_cz(gates: Iterable[Gate]) -> Iterator[Gate]:
    """Spell out CX, and add J(a) J(0), which is two H gates, wherever a phase has no J to join."""
    waiting: dict[int, Angle] = {}  # each wire's phase since its last H
    for gate in gates:
        wire = gate.wires[-1]
        h = Gate("h", (wire,))
        if gate.name == "p":
            parameters = {parameter_of(gate.angle), parameter_of(waiting.get(wire, 0))} - {None}
            if len(parameters) > 1:  # one angle cannot hold both
                yield from (h, h)
                del waiting[wire]
            waiting[wire] = waiting.get(wire, 0) + gate.angle
        elif gate.name != "cz":
            waiting.pop(wire, None)
        if gate.name == "cx":
            yield from (h, Gate("cz", gate.wires), h)
        else:
            yield gate
    for wire, angle in waiting.items():
        if quarter_turns(angle) != 0:
            h = Gate("h", (wire,))
            yield from (h, h)
