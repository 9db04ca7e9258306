"""Turn what users hold, be it a file, a generator's name or another library's object, into the model's types."""

__all__ = [
    "cells",  # cutting a row of text into cells
    "decoding",  # a file's text, and JSON
    "generators",  # graphs and circuits by name, such as `grid:40x40`
    "loading",  # `load`, which takes any source
    "network_file",  # networks as TOML or JSON
    "objects",  # graphs from networkx, scipy and pairs of labels
    "readers",  # one reader for each format, and the options for reading a file
    "saved",  # what the toolkit's own JSON files share
    "saved_circuit",  # a circuit's part of such a file, and angles
    "separators",  # which separator a table has
    "states",  # stabilizer states, from Stim, Qiskit and codes
    "tables",  # rows of text as people and spreadsheets save them
    "vertex_values",  # a number for each vertex: its hamlet or its layer
]
