"""Stabilizer states, each as a graph state with a Clifford gate on every qubit."""

__all__ = [
    "graph_form",  # stabilizers to a `Program`
    "stim_text",  # the stabilizers of the state that a Stim circuit prepares
]
