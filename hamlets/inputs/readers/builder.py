"""What a reader is asked, and what it returns for each graph in a file."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from hamlets.circuits.gates import Circuit
from hamlets.model.graph import Graph

# A file may hold many graphs. Only the chosen one is built, so the others cost no time and give no warnings.
Builder: TypeAlias = Callable[[], Graph | Circuit]


class FileOptions(NamedTuple):
    """What the user says about a file, as `hamlets.load` describes it. What is None, the file has to tell."""

    format: str | None = None
    graph_index: int | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None


class Content(NamedTuple):
    """What a source holds. For a file, `read_as` says how it was read."""

    found: Graph | Circuit
    read_as: str = ""
