"""Write a protocol and its partition for other tools, and for people."""

__all__ = [
    "fidelity",  # the graph state's fidelity over noisy links, sampled from the Stim export
    "options",  # what a caller may ask of an export
    "pattern",  # a Graphix pattern
    "picture",  # a Matplotlib figure
    "plan_json",  # the saved plan
    "qiskit_circuit",  # a Qiskit circuit
    "registry",  # the table of exporters, by suffix
    "stim_circuit",  # a Stim circuit
]
