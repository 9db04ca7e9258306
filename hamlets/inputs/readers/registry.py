"""Graph and circuit files. A reader takes a file's text and returns a way to build each graph in it."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hamlets.base.errors import InputError, choose, located, whole_number
from hamlets.base.paths import PathLike, file_name, file_suffix
from hamlets.inputs.decoding import read_text
from hamlets.inputs.readers import (
    dimacs,
    gml,
    graph6,
    graphml,
    hmetis,
    matrix_market,
    metis,
    node_link,
    pajek,
    qasm,
    stim_circuit,
)
from hamlets.inputs.readers.builder import Builder, Content, FileOptions
from hamlets.inputs.readers.table import choosing as table
from hamlets.inputs.readers.table.size import check_table_size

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
    "stim": Reader(stim_circuit.read, (".stim",)),
    "graph6": Reader(graph6.read, (".g6", ".s6", ".graph6", ".sparse6"), r">>(graph|sparse)6<<"),
    "metis": Reader(metis.read, (".graph", ".metis", ".chaco")),
    "hmetis": Reader(hmetis.read, (".hgr", ".hmetis")),
    "pajek": Reader(pajek.read, (".paj", ".pajek")),  # and .net, which `pajek.fits` judges
}


def read_file(path: PathLike, options: FileOptions) -> Content:
    """Read a file in the format that the options name, or else in the one detected."""
    with located(file_name(path)):
        text = read_text(path)
        suffix = file_suffix(path)
        if options.format:
            choose(dict.fromkeys([*READERS, *table.FORMATS]), options.format, "format")
        name = options.format or _detect(text, suffix)
        if name not in READERS:
            _chosen_graph(1, options.graph_index)
            return table.read(text, suffix, options)
        if options.header is not None or options.columns is not None:
            raise InputError(f"a header and columns are options for a table, but this file's format is {name}")
        builders = READERS[name].read(text)
        build = builders[_chosen_graph(len(builders), options.graph_index)]
        return Content(build(), name)


def _chosen_graph(count: int, index: int | None) -> int:
    """Which of a file's graphs to build."""
    if not count:
        raise InputError("the file holds no graph")
    last = count - 1
    if index is None and count > 1:
        raise InputError(f"the file holds {count} graphs; pick one with --index, 0 to {last}")
    chosen = whole_number(index or 0, "the index")
    if chosen > last:
        raise InputError(f"there is no graph {index}; the file's last is {last}")
    return chosen


def _detect(text: str, suffix: str) -> str:
    """The format by suffix, or else by content. Almost any text passes for a table, so that comes last."""
    head = text.lstrip()[:_HEAD_CHARACTERS]
    if suffix in table.SUFFIXES:
        return "pajek" if pajek.fits(head, suffix) else "table"
    for name, reader in READERS.items():
        if suffix in reader.suffixes:
            return name
    for name, reader in READERS.items():
        if reader.signature and re.match(reader.signature, head, re.IGNORECASE):
            return name
    if stim_circuit.fits(head):
        return "stim"
    if graph6.fits(head):
        return "graph6"
    if pajek.fits(head, suffix):
        return "pajek"
    check_table_size(text)  # a METIS file within the limits passes, and trying one takes much memory
    if metis.fits(text):
        return "metis"
    return "hmetis" if hmetis.fits(text) else "table"
