"""Stim circuits of Clifford gates, each read as the state that it prepares."""

from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.states.graph_form import state_program
from hamlets.inputs.states.stim_text import circuit_stabilizers


def read(text: str) -> list[Builder]:
    return [lambda: state_program(circuit_stabilizers(text))]
