"""Stim circuits, built as text because that is far faster than `Circuit.append`."""

from hamlets.base.arrays import Array
from hamlets.model.network import Network
from hamlets.model.program import is_state
from hamlets.partitioning.result import Partition
from protocols.operations import CONDITIONAL, MEASUREMENTS, Op, Protocol, is_in_place, runs, written_out

_NAMES = {Op.PREPARE: "RX", Op.MZ: "M", Op.IF_X: "CX", Op.IF_Z: "CZ", Op.RENAME: "SWAP"}


def stim_text(protocol: Protocol, split: Partition) -> str:
    """The circuit ends in the graph state, or for a stabilizer state in that state."""
    outputs = split.graph.outputs if is_state(split.graph) else {}
    cliffords = [f"{gate} {v}\n" for v, output in outputs.items() for gate in output.clifford]
    return graph_state_text(protocol, split) + "".join(cliffords)


def graph_state_text(protocol: Protocol, split: Partition, *, noisy: bool = False) -> str:
    """A TICK starts each round. With `noisy`, pairs, local gates and measurements have the network's errors."""
    places = zip(protocol.hamlets.tolist(), protocol.slots.tolist(), strict=True)
    lines = [f"QUBIT_COORDS({hamlet}, {slot}) {q}" for q, (hamlet, slot) in enumerate(places)]
    measured = 0
    all_runs = list(runs(written_out(protocol)))
    in_place = is_in_place(protocol)
    for i, (op, operands) in enumerate(all_runs):
        if op == Op.BELL:
            mayors = _targets(operands)
            lines += ["TICK", f"RX {mayors}", f"CZ {mayors}"]
            if noisy:
                lines += _link_noise(operands, protocol, split.network)
        elif op == Op.MEASURE:  # Stim has no other angles, and without these the circuit ends in the graph state
            lines.append(f"# the program measures {_targets(operands)}")
        elif op == Op.INPUT:
            lines.append(f"RX {_targets(operands[:, 1])}")
        elif op in CONDITIONAL:
            targets = " ".join(f"rec[{outcome - measured}] {q}" for q, outcome in operands.tolist())
            lines.append(f"{_NAMES[op]} {targets}")
        else:
            # In place, the CZ before a measurement of the program is no gate of the machine's.
            is_real = not (in_place and op == Op.CZ and i + 1 < len(all_runs) and all_runs[i + 1][0] == Op.MEASURE)
            if noisy and is_real and op in (Op.CZ, Op.CX, *MEASUREMENTS):
                lines += _with_local_noise(op, operands, protocol, split.network)
            else:
                lines.append(f"{_NAMES.get(op, op.name)} {_targets(operands)}")
            if op in MEASUREMENTS:
                measured += len(operands)
    return "\n".join(lines) + "\n"


def _targets(operands: Array) -> str:
    return " ".join(map(str, operands.ravel().tolist()))


def _with_local_noise(op: Op, operands: Array, protocol: Protocol, network: Network) -> list[str]:
    """Each gate's error must come before the next gate, so they are written one by one."""
    name = _NAMES.get(op, op.name)
    errors = network.measurement_error if op in MEASUREMENTS else network.gate_error
    if not any(errors):
        return [f"{name} {_targets(operands)}"]
    lines = []
    for qubits in operands:
        error = errors[protocol.hamlets[qubits[0]]]
        if op in MEASUREMENTS:
            lines.append(f"{name}({error}) {_targets(qubits)}")
        else:
            lines += [f"{name} {_targets(qubits)}", f"DEPOLARIZE2({error}) {_targets(qubits)}"]
    return lines


def _link_noise(pairs: Array, protocol: Protocol, network: Network) -> list[str]:
    """Depolarising one half of a Bell pair makes it a Werner state."""
    lines = []
    for a, b in pairs.tolist():
        link = network.link(int(protocol.hamlets[a]), int(protocol.hamlets[b]))
        fidelity = link.fidelity if link and link.fidelity else 1
        lines.append(f"DEPOLARIZE1({1 - fidelity}) {a}")
    return lines
