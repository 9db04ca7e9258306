"""The part of `auto` that looks at the state rather than at its graph, so that local Cliffords cannot mislead it."""

__all__ = [
    "annealing",  # one run on the hamlets' cut ranks and the light stabilizers
    "runs",  # whether such runs can pay, and which to make
]
