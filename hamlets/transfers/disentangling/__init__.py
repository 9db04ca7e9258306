"""Plan a graph state's preparation backwards, by gates between hamlets that leave each with a state of its own."""

__all__ = [
    "core",  # each hamlet reduced to its cut rank
    "paulis",  # Pauli operators on one hamlet, as integers
    "planning",  # `disentangle`, its plan and its limits
]
