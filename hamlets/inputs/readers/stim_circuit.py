"""Stim circuits of Clifford gates, each read as the state that it prepares."""

import re

from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.states.graph_form import state_program
from hamlets.inputs.states.stim_text import circuit_stabilizers

# A name with any tag and arguments, and then the line's end or the start of a target.
_INSTRUCTION = re.compile(r"(\w+)(\[[^\]]*\])?(\([^)]*\))?(\s*$|\s+(!?[XYZ]?\d|rec\[|sweep\[))", re.IGNORECASE)


def read(text: str) -> list[Builder]:
    return [lambda: state_program(circuit_stabilizers(text))]


def fits(head: str) -> bool:
    """Whether most lines are Stim's instructions, so that a misspelt one is reported and not read as a table's row.

    One name must be longer than a letter, since `H 0` and `X 1` could as well be edges.
    """
    lines = [line.partition("#")[0].strip() for line in head.split("\n")]
    lines = [line for line in lines if line not in ("", "}")]
    names = [found[1].upper() for found in map(_INSTRUCTION.match, lines) if found and found[1][0].isalpha()]
    if 2 * len(names) <= len(lines):
        return False
    import stim

    known = {alias for gate in stim.gate_data().values() for alias in gate.aliases}
    gates = [name for name in names if name in known]
    return 2 * len(gates) > len(lines) and any(len(name) > 1 for name in gates)
