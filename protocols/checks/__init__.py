"""Checkers of a protocol, which share no code with the builders or with what counts the costs."""

__all__ = [
    "order",  # a dynamic protocol measures the right vertices in a valid order
    "recount",  # the costs, counted again
    "rules",  # the machine can carry the operations out
    "state",  # they make the graph state
]
