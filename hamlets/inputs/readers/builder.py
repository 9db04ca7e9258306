"""What a reader returns for each graph in a file."""

from collections.abc import Callable
from typing import TypeAlias

from hamlets.circuits.gates import Circuit
from hamlets.model.graph import Graph

# A file may hold many graphs. Only the chosen one is built, so the others cost no time and give no warnings.
Builder: TypeAlias = Callable[[], Graph | Circuit]
