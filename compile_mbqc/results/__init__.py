"""What the compilers return, and what can be counted, drawn or written from it."""

__all__ = [
    "compiled",  # the public Layout and Lattice
    "figures",  # depth, fusions and waits
    "json_format",  # the names and the arrays of the saved formats
    "records",  # the plain arrays, and the names of their columns
    "replay",  # fusions and other Pauli measurements, carried out on graphs
    "rules",  # how each vertex is measured, and which parities are the results
    "rules_json",  # the same in a saved file
]
