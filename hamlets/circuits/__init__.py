"""Turn a circuit or a pattern into a `Program`."""

__all__ = [
    "commands",  # the commands of a pattern, as plain records
    "families",  # standard circuits of any size
    "from_graphix",  # Graphix's circuits, patterns and open graphs
    "from_qiskit",  # Qiskit's circuits
    "gates",  # `Circuit`, over a few elementary gates
    "pauli_removal",  # absorbing Pauli measurements into the graph
    "to_graphix",  # commands as a Graphix pattern
    "translate",  # the table of translations from a `Circuit` to a `Program`
]
