"""Exporters. Each takes a `Plan` and returns a file's content, or for a folder the content of each of its files."""

from collections.abc import Callable
from pathlib import Path

from hamlets.base.errors import choose, located
from hamlets.base.paths import PathLike
from hamlets.base.writing import Content
from protocols.exports.netqasm_app import netqasm_files
from protocols.exports.node_programs import nodes_text
from protocols.exports.openqasm import qasm_text
from protocols.exports.stim_circuit import stim_text
from protocols.plan import Plan

EXPORTERS: dict[str, Callable[[Plan], Content]] = {
    ".stim": stim_text,
    ".qasm": qasm_text,
    ".json": nodes_text,
    ".netqasm": netqasm_files,
}


def exporter_for(path: PathLike) -> Callable[[Plan], Content]:
    with located(str(path)):
        return choose(EXPORTERS, Path(path).suffix.lower(), "suffix")
