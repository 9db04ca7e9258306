"""The exporters. Each returns a file's content, or for a folder the content of each of its files."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from hamlets.base.errors import choose, located
from hamlets.base.paths import PathLike
from hamlets.base.writing import Content
from hamlets.partitioning.result import Partition
from protocols.exports.netqasm_app import netqasm_files
from protocols.exports.node_programs import nodes_text
from protocols.exports.openqasm import qasm_text
from protocols.exports.options import Options
from protocols.exports.stim_circuit import stim_text
from protocols.operations import Protocol

Exporter: TypeAlias = Callable[[Protocol, Partition, Options], Content]

EXPORTERS: dict[str, Exporter] = {
    ".stim": lambda protocol, split, _: stim_text(protocol, split),  # it takes no options
    ".qasm": qasm_text,
    ".json": nodes_text,
    ".netqasm": netqasm_files,
}


def exporter_for(path: PathLike) -> Exporter:
    with located(str(path)):
        return choose(EXPORTERS, Path(path).suffix.lower(), "suffix")
