"""Stabilizer states, each as a graph state with a Clifford gate on every qubit."""

__all__ = [
    "codes",  # the logical states of CSS codes
    "graph_form",  # stabilizers to a `Program`
    "objects",  # the stabilizers in Stim's and Qiskit's objects
    "stim_text",  # the stabilizers of the state that a Stim circuit prepares
    "validity",  # the size limit, and whether stabilizers fix one state
]
