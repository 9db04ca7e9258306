"""Graphs in tables: edge lists, adjacency lists and adjacency matrices."""

__all__ = [
    "choosing",  # try each reading of a table, and take the one that fits
    "size",  # the limits on a table
]
