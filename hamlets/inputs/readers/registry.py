"""Graph and circuit files. A reader takes a file's text and returns a way to build each graph in it."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hamlets.base.errors import InputError, choose, located, whole_number
from hamlets.base.paths import PathLike, file_name, file_suffix
from hamlets.circuits.gates import Circuit
from hamlets.inputs.decoding import read_text
from hamlets.inputs.readers import dimacs, edge_list, gml, graph6, graphml, matrix_market, metis, node_link, qasm
from hamlets.inputs.readers.builder import Builder
from hamlets.model.graph import Graph

_HEAD_CHARACTERS = 2**16  # searched for a signature; a round number, with room for long comments above it


class Reader(NamedTuple):
    """One format: how to read it, and how to recognise it."""

    read: Callable[[str], Sequence[Builder]]
    suffixes: tuple[str, ...]
    signature: str = ""  # a pattern that only this format starts with


READERS = {
    "graphml": Reader(graphml.read, (".graphml", ".xml"), r"<(\?xml|!--|!doctype|graphml)"),
    "matrix-market": Reader(matrix_market.read, (".mtx", ".mm"), r"%%?MatrixMarket"),
    "gml": Reader(gml.read, (".gml",), r"((#|Creator|Version).*\n\s*)*+graph\s*\["),
    "dimacs": Reader(dimacs.read, (".dimacs", ".col", ".clq", ".gr"), r"(c\b.*\n\s*)*+p\s+[a-z]+\s+\d+\s+\d+"),
    "node-link": Reader(node_link.read, (".json",), r'\{\s*"'),
    "qasm": Reader(qasm.read, (".qasm", ".qasm2", ".qasm3"), r"(//.*\n\s*)*+(OPENQASM\s|include\s*\"|qreg\s|/\*)"),
    "graph6": Reader(graph6.read, (".g6", ".s6", ".graph6", ".sparse6"), r">>(graph|sparse)6<<"),
    "metis": Reader(metis.read, (".graph", ".metis", ".chaco")),
    "edge-list": Reader(edge_list.read, (".edgelist", ".edges", ".el", ".csv", ".tsv")),
}


def read_graph(path: PathLike, format: str | None = None, index: int | None = None) -> Graph | Circuit:
    """Read a file in this format, or in the one detected. `index` picks from a file of several graphs."""
    with located(file_name(path)):
        text = read_text(path)
        reader = choose(READERS, format or _detect(text, file_suffix(path)), "format")
        builders = reader.read(text)
        if not builders:
            raise InputError("the file holds no graph")
        last = len(builders) - 1
        if index is None and len(builders) > 1:
            raise InputError(f"the file holds {len(builders)} graphs; pick one with --index, 0 to {last}")
        chosen = whole_number(index or 0, "the index")
        if chosen > last:
            raise InputError(f"there is no graph {index}; the file's last is {last}")
        build = builders[chosen]
        return build()


def _detect(text: str, suffix: str) -> str:
    """The format by suffix, or else by content. Almost any text passes for an edge list, so that comes last."""
    for name, reader in READERS.items():
        if suffix in reader.suffixes:
            return name
    head = text.lstrip()[:_HEAD_CHARACTERS]
    for name, reader in READERS.items():
        if reader.signature and re.match(reader.signature, head, re.IGNORECASE):
            return name
    if graph6.fits(head):
        return "graph6"
    return "metis" if metis.fits(text) else "edge-list"
