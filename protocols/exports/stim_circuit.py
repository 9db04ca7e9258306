"""Stim circuits, built as text because that is far faster than `Circuit.append`."""

from protocols.operations import CONDITIONAL, MEASUREMENTS, Op, runs
from protocols.plan import Plan

_NAMES = {Op.PREPARE: "RX", Op.MZ: "M", Op.IF_X: "CX", Op.IF_Z: "CZ"}


def stim_text(plan: Plan, *, noisy: bool = False) -> str:
    """A TICK starts each round. With `noisy`, each Bell pair is a Werner state of its link's fidelity."""
    protocol = plan.protocol
    places = zip(protocol.hamlets.tolist(), protocol.slots.tolist(), strict=True)
    lines = [f"QUBIT_COORDS({hamlet}, {slot}) {q}" for q, (hamlet, slot) in enumerate(places)]
    measured = 0
    for op, operands in runs(protocol):
        if op == Op.BELL:
            mayors = " ".join(map(str, operands.ravel().tolist()))
            lines += "TICK", f"RX {mayors}", f"CZ {mayors}"
            for a, b in operands.tolist() if noisy else ():
                link = plan.partition.network.link(*protocol.hamlets[[a, b]].tolist())
                lines.append(f"DEPOLARIZE1({1 - ((link and link.fidelity) or 1)}) {a}")
            continue
        if op == Op.MEASURE:  # Stim has no other angles, and without these the circuit ends in the graph state
            lines.append(f"# the program measures {' '.join(map(str, operands.ravel().tolist()))}")
            continue
        if op in CONDITIONAL:
            targets = " ".join(f"rec[{outcome - measured}] {q}" for q, outcome in operands.tolist())
        else:
            targets = " ".join(map(str, operands.ravel().tolist()))
        lines.append(f"{_NAMES.get(op, op.name)} {targets}")
        measured += len(operands) if op in MEASUREMENTS else 0
    return "\n".join(lines) + "\n"
