"""Turn a circuit or a pattern into a `Program`."""

__all__ = [
    "cliffords",  # the 24 Clifford gates on one qubit
    "commands",  # the commands of a pattern, as plain records
    "conditions",  # conditions on measured bits, as branches
    "deferral",  # a source circuit as elementary gates
    "families",  # standard circuits of any size
    "from_graphix",  # Graphix's circuits, patterns and open graphs
    "from_qiskit",  # Qiskit's circuits
    "gates",  # `Circuit`, over a few elementary gates
    "pauli_removal",  # absorbing Pauli measurements into the graph
    "qiskit_synthesis",  # gates for a matrix, a fractional power, or many controls
    "to_graphix",  # commands as a Graphix pattern
    "translate",  # the table of translations from a `Circuit` to a `Program`
]
