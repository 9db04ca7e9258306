"""Dynamic plans, which make vertices while others are measured: when each lives, and where."""

__all__ = [
    "actions",  # the records that a dynamic plan is a list of
    "planning",  # choose a timeline and a placement, or the smallest capacity
    "search",  # the annealing placement, and one that keeps wires together
    "steps",  # the cheapest actions for a placement
    "timeline",  # when each vertex is made and measured
    "wires",  # plans for circuits whose wires advance in place
]
