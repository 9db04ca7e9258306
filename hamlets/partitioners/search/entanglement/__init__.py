"""The part of `auto` that looks at the state rather than at its graph, so that local Cliffords cannot mislead it."""

__all__ = [
    "choice",  # the search, and the test of whether it can pay
]
