"""Checkers of a protocol, which share no code with the builders or with what counts the costs."""

__all__ = [
    "in_place",  # operations in place are what they stand for, and resident inputs are there from the start
    "mayors",  # no wire rests in a mayor
    "naming",  # the operations are those of the protocol that is named
    "order",  # a dynamic protocol measures the right vertices in a valid order
    "recount",  # the costs, counted again from certificates
    "rules",  # the machine can carry the operations out
    "state",  # they make the graph state
    "timing",  # a dynamic protocol is rigid or eager as it says
]
