"""Split a graph state over hamlets (QPUs) so that making it takes few Bell pairs.

The public interface is what `__all__` lists. The modules behind it may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from hamlets.base.errors import InputError, InputWarning, VerificationError

if TYPE_CHECKING:
    from hamlets.inputs.loading import load
    from hamlets.inputs.states.codes import css_state
    from hamlets.model.costs import Costs
    from hamlets.model.graph import Graph
    from hamlets.model.network import Link, Network
    from hamlets.model.program import Program
    from hamlets.model.verdict import Verdict
    from hamlets.partitioning.entry import partition
    from hamlets.partitioning.result import Partition

__all__ = [
    "Costs",
    "Graph",
    "InputError",
    "InputWarning",
    "Link",
    "Network",
    "Partition",
    "Program",
    "Verdict",
    "VerificationError",
    "css_state",
    "load",
    "partition",
]

# Imported on first use, so that `hamlets --help` does not wait for Numba.
_MODULES = {
    "Costs": "model.costs",
    "Graph": "model.graph",
    "Link": "model.network",
    "Network": "model.network",
    "Partition": "partitioning.result",
    "Program": "model.program",
    "Verdict": "model.verdict",
    "css_state": "inputs.states.codes",
    "load": "inputs.loading",
    "partition": "partitioning.entry",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'hamlets' has no attribute {name!r}")
    return getattr(import_module(f"hamlets.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
