"""STMC: map the program to a small tile, and run many copies of it until one gets through."""

__all__ = [
    "backend",  # `--backend stmc`
]
