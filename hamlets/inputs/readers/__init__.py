"""One reader for each format of graph or circuit file."""

__all__ = [
    "builder",  # the options for reading a file, and what reading returns
    "registry",  # the table of formats, and reading a file in any of them
]
