"""What the compilers return, and what can be counted, drawn or written from it."""

__all__ = [
    "compiled",  # the public Layout and Lattice
    "figures",  # depth, fusions and waits
    "json_format",  # the names and the arrays of the saved formats
    "records",  # the plain arrays, and the names of their columns
    "replay",  # a layout's fusions, carried out on graphs
]
