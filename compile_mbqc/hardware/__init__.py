"""The photonic machine that every back end compiles for."""

__all__ = [
    "machine",  # resource states, the grid of sites, the limits, and what to do when a grid is too small
]
