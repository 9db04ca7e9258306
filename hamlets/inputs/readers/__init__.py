"""One reader for each format of graph or circuit file."""

__all__ = [
    "registry",  # the table of formats, and reading a file in any of them
]
