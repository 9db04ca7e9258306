"""The exporters. Each returns a file's content, or for a folder the content of each of its files."""

from collections.abc import Callable
from pathlib import Path

from hamlets.base.errors import choose, located
from hamlets.base.paths import PathLike
from hamlets.base.writing import Content
from hamlets.partitioning.result import Partition
from protocols.exports.netqasm_app import netqasm_files
from protocols.exports.node_programs import nodes_text
from protocols.exports.openqasm import qasm_text
from protocols.exports.stim_circuit import stim_text
from protocols.operations import Protocol

EXPORTERS: dict[str, Callable[[Protocol, Partition], Content]] = {
    ".stim": stim_text,
    ".qasm": qasm_text,
    ".json": nodes_text,
    ".netqasm": netqasm_files,
}


def exporter_for(path: PathLike) -> Callable[[Protocol, Partition], Content]:
    with located(str(path)):
        return choose(EXPORTERS, Path(path).suffix.lower(), "suffix")
