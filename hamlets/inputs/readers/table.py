"""Graphs in tables."""

from hamlets.inputs.readers import edge_list
from hamlets.inputs.readers.builder import Content, FileOptions

FORMATS = ("edge-list",)
SUFFIXES = (".edgelist", ".edges", ".el", ".csv", ".tsv")


def read(text: str, suffix: str, options: FileOptions) -> Content:
    [build] = edge_list.read(text)
    return Content(build(), "edge list")
