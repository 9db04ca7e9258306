"""Stim circuits, built as text because that is far faster than `Circuit.append`."""

from hamlets.base.arrays import Array
from hamlets.model.network import Network
from hamlets.model.program import is_state
from hamlets.partitioning.result import Partition
from protocols.operations import CONDITIONAL, MEASUREMENTS, Op, Protocol, runs, written_out

_NAMES = {Op.PREPARE: "RX", Op.MZ: "M", Op.IF_X: "CX", Op.IF_Z: "CZ", Op.RENAME: "SWAP"}


def stim_text(protocol: Protocol, split: Partition) -> str:
    """The circuit ends in the graph state, or for a stabilizer state in that state."""
    outputs = split.graph.outputs if is_state(split.graph) else {}
    cliffords = [f"{gate} {v}\n" for v, output in outputs.items() for gate in output.clifford]
    return graph_state_text(protocol, split) + "".join(cliffords)


def graph_state_text(protocol: Protocol, split: Partition, *, noisy: bool = False) -> str:
    """A TICK starts each round. With `noisy`, each Bell pair is a Werner state of its link's fidelity."""
    places = zip(protocol.hamlets.tolist(), protocol.slots.tolist(), strict=True)
    lines = [f"QUBIT_COORDS({hamlet}, {slot}) {q}" for q, (hamlet, slot) in enumerate(places)]
    measured = 0
    for op, operands in runs(written_out(protocol)):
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
            lines.append(f"{_NAMES.get(op, op.name)} {_targets(operands)}")
            if op in MEASUREMENTS:
                measured += len(operands)
    return "\n".join(lines) + "\n"


def _targets(operands: Array) -> str:
    return " ".join(map(str, operands.ravel().tolist()))


def _link_noise(pairs: Array, protocol: Protocol, network: Network) -> list[str]:
    """Depolarising one half of a Bell pair makes it a Werner state."""
    lines = []
    for a, b in pairs.tolist():
        link = network.link(int(protocol.hamlets[a]), int(protocol.hamlets[b]))
        fidelity = link.fidelity if link and link.fidelity else 1
        lines.append(f"DEPOLARIZE1({1 - fidelity}) {a}")
    return lines
